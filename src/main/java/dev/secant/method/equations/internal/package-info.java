/** The algorithms behind the methods for equations, and the stepper that runs them in turn. */
@NullMarked
package dev.secant.method.equations.internal;

import org.jspecify.annotations.NullMarked;
