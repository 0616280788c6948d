/** Energies and elements on the cells of a grid, and their compiled kernels. */
@NullMarked
package dev.secant.grid.internal.cell;

import org.jspecify.annotations.NullMarked;
