/** The log-likelihood of a table, from the log density of one row. */
@NullMarked
package dev.secant.problem.internal.likelihood;

import org.jspecify.annotations.NullMarked;
