/**
 * Linear operators and inner products.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.linalg;

import org.jspecify.annotations.NullMarked;
