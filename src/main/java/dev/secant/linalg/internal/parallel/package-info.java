/** Loops on all cores, with the same result for any number of threads. */
@NullMarked
package dev.secant.linalg.internal.parallel;

import org.jspecify.annotations.NullMarked;
