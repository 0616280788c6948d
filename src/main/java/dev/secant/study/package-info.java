/** Comparisons of methods, and sweeps over problems and settings. */
@NullMarked
package dev.secant.study;

import org.jspecify.annotations.NullMarked;
