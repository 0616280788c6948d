/** Methods for nonlinear least squares, and linear estimation. */
@NullMarked
package dev.secant.method.leastsquares;

import org.jspecify.annotations.NullMarked;
