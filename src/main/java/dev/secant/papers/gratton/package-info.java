/**
 * Gratton, "Optimization methods for variational data assimilation" (2006).
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.papers.gratton;

import org.jspecify.annotations.NullMarked;
