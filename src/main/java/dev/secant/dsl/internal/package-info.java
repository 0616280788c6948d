/** Default methods and stops. Not part of the public API. */
@NullMarked
package dev.secant.dsl.internal;

import org.jspecify.annotations.NullMarked;
