/** What all families of methods share. Not part of the public API. */
@NullMarked
package dev.secant.method.internal;

import org.jspecify.annotations.NullMarked;
