/** Hessians and Jacobians as sparse matrices whose pattern is kept from point to point. */
@NullMarked
package dev.secant.problem.internal.assembly;

import org.jspecify.annotations.NullMarked;
