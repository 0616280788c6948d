/** The one driver and its settings. Not part of the public API. */
@NullMarked
package dev.secant.run.internal;

import org.jspecify.annotations.NullMarked;
