/** The working state of quasi-Newton methods. Not part of the public API. */
@NullMarked
package dev.secant.method.quasinewton.internal;

import org.jspecify.annotations.NullMarked;
