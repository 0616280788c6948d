/** Blocks of constraints from any source, and their stack. */
@NullMarked
package dev.secant.problem.internal.constraints;

import org.jspecify.annotations.NullMarked;
