/** The Hessian models of Newton's method. */
@NullMarked
package dev.secant.method.newton.internal;

import org.jspecify.annotations.NullMarked;
