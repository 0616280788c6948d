/** Scalable test problems of the CUTEst collection, as element sums. */
@NullMarked
package dev.secant.papers.cutest;

import org.jspecify.annotations.NullMarked;
