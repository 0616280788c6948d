/** The loops and inner solvers that methods share. Not part of the public API. */
@NullMarked
package dev.secant.method.step.internal;

import org.jspecify.annotations.NullMarked;
