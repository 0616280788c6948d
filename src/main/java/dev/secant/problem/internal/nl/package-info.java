/** AMPL's .nl models and .sol solutions, as in Gay, "Writing .nl Files" (2005). */
@NullMarked
package dev.secant.problem.internal.nl;

import org.jspecify.annotations.NullMarked;
