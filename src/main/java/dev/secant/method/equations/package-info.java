/**
 * Methods for nonlinear equations: adjoint Broyden, Newton, and the default that joins them.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.equations;

import org.jspecify.annotations.NullMarked;
