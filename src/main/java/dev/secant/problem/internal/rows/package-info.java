/** Vector functions whose rows are element functions. */
@NullMarked
package dev.secant.problem.internal.rows;

import org.jspecify.annotations.NullMarked;
