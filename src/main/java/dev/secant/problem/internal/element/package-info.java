/** Sums of element functions: kinds, index lists, nullspaces and Hessians. */
@NullMarked
package dev.secant.problem.internal.element;

import org.jspecify.annotations.NullMarked;
