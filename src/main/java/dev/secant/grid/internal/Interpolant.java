package dev.secant.grid.internal;

import java.io.Serializable;

/** Values at the nodes of a grid or a mesh, with linear elements between. Its text names those. */
public sealed interface Interpolant extends Serializable permits GridInterpolant, MeshInterpolant {
  int dimension();

  /** The values, which nobody changes. */
  double[] values();

  /** One coordinate of every node. */
  double[] points(int axis);

  boolean contains(double x, double y, double z);

  /** The value at a point, which is refused unless {@link #contains} holds. */
  double at(double x, double y, double z);

  double integral();

  /** The values where one of two or three coordinates is held fixed. */
  Interpolant slice(int axis, double coordinate);
}
