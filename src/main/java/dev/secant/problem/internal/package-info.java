/** Implementations behind the problem types. Not part of the public API. */
@NullMarked
package dev.secant.problem.internal;

import org.jspecify.annotations.NullMarked;
