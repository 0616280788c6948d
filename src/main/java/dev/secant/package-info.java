/** The facade, {@link dev.secant.Secant}. */
@NullMarked
package dev.secant;

import org.jspecify.annotations.NullMarked;
