/** The problems of Gratton (2006). */
@NullMarked
package dev.secant.papers.gratton.internal;

import org.jspecify.annotations.NullMarked;
