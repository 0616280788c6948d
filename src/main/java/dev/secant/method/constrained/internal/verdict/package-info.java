/** The default convergence test of a constrained problem. */
@NullMarked
package dev.secant.method.constrained.internal.verdict;

import org.jspecify.annotations.NullMarked;
