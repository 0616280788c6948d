/**
 * What can be solved: objectives, element sums and vector functions.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.problem;

import org.jspecify.annotations.NullMarked;
