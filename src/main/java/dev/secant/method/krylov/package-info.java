/**
 * Krylov solvers for linear systems and linear least squares, and their preconditioners.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.krylov;

import org.jspecify.annotations.NullMarked;
