/**
 * Quasi-Newton methods: a memory of pairs, an initial matrix and a line search.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.quasinewton;

import org.jspecify.annotations.NullMarked;
