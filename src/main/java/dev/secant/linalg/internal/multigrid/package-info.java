/** The multigrid V-cycle and its parts. */
@NullMarked
package dev.secant.linalg.internal.multigrid;

import org.jspecify.annotations.NullMarked;
