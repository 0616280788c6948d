/**
 * Methods for nonlinear least squares, and linear estimation.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.leastsquares;

import org.jspecify.annotations.NullMarked;
