/** Vector kernels and the threads that run them. Not part of the public API. */
@NullMarked
package dev.secant.linalg.internal;

import org.jspecify.annotations.NullMarked;
