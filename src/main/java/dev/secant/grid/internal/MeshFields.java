package dev.secant.grid.internal;

import dev.secant.problem.Structure;
import java.util.List;

/** How the unknowns of a problem on a mesh give the values of its fields at the nodes. */
public interface MeshFields extends Structure {
  Simplices simplices();

  List<String> fieldNames();

  /**
   * A field at every node, the fixed ones included.
   *
   * @throws IllegalArgumentException if there is no such field, or x has the wrong length
   */
  double[] values(String field, double[] x);
}
