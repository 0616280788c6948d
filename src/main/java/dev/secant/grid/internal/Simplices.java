package dev.secant.grid.internal;

import java.io.Serializable;

/**
 * The triangles or tetrahedra of a mesh, in the user's numbering. Nobody changes the arrays. A cell
 * may have either orientation.
 *
 * @param coordinates one array for each of the two or three axes, with an entry for each node
 * @param corners corner k of cell c is node {@code corners[c * (dimension + 1) + k]}
 * @param boundary the edges or triangles that belong to one cell only, {@code dimension} nodes each
 */
@SuppressWarnings("ArrayRecordComponent")
public record Simplices(double[][] coordinates, int[] corners, int[] boundary)
    implements Serializable {
  public int dimension() {
    return coordinates.length;
  }

  public int nodes() {
    return coordinates[0].length;
  }

  public int cells() {
    return corners.length / (dimension() + 1);
  }

  public int corner(int cell, int k) {
    return corners[cell * (dimension() + 1) + k];
  }
}
