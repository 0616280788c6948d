/** Reads the MSH files of Gmsh. */
@NullMarked
package dev.secant.mesh.internal.gmsh;

import org.jspecify.annotations.NullMarked;
