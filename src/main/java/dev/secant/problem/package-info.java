/** What can be solved: objectives, element sums and vector functions. */
@NullMarked
package dev.secant.problem;

import org.jspecify.annotations.NullMarked;
