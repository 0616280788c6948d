/**
 * Meshes of triangles and tetrahedra, and energies on them with linear elements.
 *
 * @serial exclude
 */
@NullMarked
package dev.secant.mesh;

import org.jspecify.annotations.NullMarked;
