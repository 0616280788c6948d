/** Quadratic models, and the solvers that compute a step from them. */
@NullMarked
package dev.secant.method.step.internal.subproblem;

import org.jspecify.annotations.NullMarked;
