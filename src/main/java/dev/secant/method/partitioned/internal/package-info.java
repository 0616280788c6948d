/** The sampling of elements that Newton's method shares. Not part of the public API. */
@NullMarked
package dev.secant.method.partitioned.internal;

import org.jspecify.annotations.NullMarked;
