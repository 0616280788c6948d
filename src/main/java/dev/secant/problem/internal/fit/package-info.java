/** The residuals of a model on the rows of a table. */
@NullMarked
package dev.secant.problem.internal.fit;

import org.jspecify.annotations.NullMarked;
