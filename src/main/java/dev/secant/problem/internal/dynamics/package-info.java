/** Time stepping with tangent and adjoint, and the cost of an assimilation window. */
@NullMarked
package dev.secant.problem.internal.dynamics;

import org.jspecify.annotations.NullMarked;
