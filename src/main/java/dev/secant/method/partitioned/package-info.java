/**
 * Methods that keep a small matrix for each element function, and sparse updates beside them.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.method.partitioned;

import org.jspecify.annotations.NullMarked;
