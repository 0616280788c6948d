/** Topology, refinement, and the compilation of an energy into a sum of elements. */
@NullMarked
package dev.secant.mesh.internal;

import org.jspecify.annotations.NullMarked;
