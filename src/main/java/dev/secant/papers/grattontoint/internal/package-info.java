/** The problems, experiment and printed tables of Gratton and Toint (2009). */
@NullMarked
package dev.secant.papers.grattontoint.internal;

import org.jspecify.annotations.NullMarked;
