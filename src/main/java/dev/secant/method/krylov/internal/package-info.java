/** The conjugate-gradient loop that other methods share, and its parts. */
@NullMarked
package dev.secant.method.krylov.internal;

import org.jspecify.annotations.NullMarked;
