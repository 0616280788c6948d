/** Inner loops, each in a plain form and on the Vector API. */
@NullMarked
package dev.secant.linalg.internal.simd;

import org.jspecify.annotations.NullMarked;
