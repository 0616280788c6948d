/** Triangulates polygons and discs by Delaunay refinement. */
@NullMarked
package dev.secant.mesh.internal.generation;

import org.jspecify.annotations.NullMarked;
