/** Levenberg-Marquardt for large problems, on the damped normal equations. */
@NullMarked
package dev.secant.method.leastsquares.internal.sparse;

import org.jspecify.annotations.NullMarked;
