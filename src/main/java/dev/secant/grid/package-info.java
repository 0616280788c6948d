/**
 * Boxes of nodes, the energies and fields that live on them, and hierarchies of coarser levels.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.grid;

import org.jspecify.annotations.NullMarked;
