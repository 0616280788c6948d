/** What the papers have in common. */
@NullMarked
package dev.secant.papers.internal;

import org.jspecify.annotations.NullMarked;
