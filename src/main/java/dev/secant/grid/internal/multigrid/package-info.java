/** Multigrid levels made of stencils: coarsening, Galerkin products and line smoothers. */
@NullMarked
package dev.secant.grid.internal.multigrid;

import org.jspecify.annotations.NullMarked;
