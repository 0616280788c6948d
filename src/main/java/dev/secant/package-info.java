/**
 * The facade, {@link dev.secant.Secant}.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant;

import org.jspecify.annotations.NullMarked;
