/** Nested iteration: each level starts from the solution of the one below. */
@NullMarked
package dev.secant.method.multilevel.internal.refinement;

import org.jspecify.annotations.NullMarked;
