/**
 * Scalable test problems of the CUTEst collection, as element sums.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.papers.cutest;

import org.jspecify.annotations.NullMarked;
