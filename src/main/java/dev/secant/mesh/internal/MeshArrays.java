package dev.secant.mesh.internal;

import dev.secant.grid.internal.Simplices;
import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/** A mesh from a user's arrays. */
public final class MeshArrays {
  private MeshArrays() {}

  /** Copies and checks the points and the cells. */
  public static Geometry read(double[][] points, int[][] cells) {
    if (points.length == 0 || cells.length == 0) {
      throw new IllegalArgumentException("A mesh needs points and at least one cell.");
    }
    int given = points[0] == null ? 0 : points[0].length;
    int width = cells[0] == null ? 0 : cells[0].length;
    if (given < 2 || given > 3) {
      throw new IllegalArgumentException(
          "Point 0 has " + given + " coordinates; give one row of 2 or 3 for each point.");
    }
    if (width != 3 && width != given + 1) {
      throw new IllegalArgumentException(
          ("Cell 0 has %s corners, and a point has %s coordinates. Give triangles of 3 corners in"
                  + " the plane, or tetrahedra of 4 in space.")
              .formatted(width, given));
    }
    Topology.reserve(cells.length, width - 1);
    double[][] coordinates = coordinates(points, given);
    int[] corners = corners(cells, width, points.length);
    Simplices simplices =
        Topology.checked(
            width == 3 ? plane(coordinates) : coordinates,
            corners,
            cell -> "Cell " + cell + ", on the points " + Arrays.toString(cells[cell]) + ",");
    BitSet used = new BitSet();
    Arrays.stream(corners).forEach(used::set);
    int unused = points.length - used.cardinality();
    List<String> notes =
        unused == 0
            ? List.of()
            : List.of(
                "Points in no cell: %s, from point %s on. They are not unknowns, and fields are 0 there."
                    .formatted(unused, used.nextClearBit(0)));
    return new Geometry(simplices, Map.of(), Map.of(), Map.of(), notes, null).withBoxSides();
  }

  /** The x and y of points whose z, if they have one, is the same up to rounding. */
  public static double[][] plane(double[][] coordinates) {
    if (coordinates.length == 3
        && width(coordinates[2]) > 1e-12 * Math.max(width(coordinates[0]), width(coordinates[1]))) {
      throw new IllegalArgumentException(
          "The triangles do not lie in one plane z = constant. Surfaces in space are not supported;"
              + " give a plane mesh in x and y, or fill the volume with tetrahedra.");
    }
    return Arrays.copyOf(coordinates, 2);
  }

  private static double width(double[] position) {
    var range = Arrays.stream(position).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private static double[][] coordinates(double[][] points, int dimension) {
    double[][] coordinates = new double[dimension][points.length];
    for (int i = 0; i < points.length; i++) {
      double[] point = points[i];
      if (point == null || point.length != dimension || Vectors.firstNonFinite(point) >= 0) {
        throw new IllegalArgumentException(
            "Point %s is %s; give %s finite coordinates for every point."
                .formatted(i, Arrays.toString(point), dimension));
      }
      for (int axis = 0; axis < dimension; axis++) {
        coordinates[axis][i] = point[axis];
      }
    }
    return coordinates;
  }

  private static int[] corners(int[][] cells, int width, int points) {
    int[] corners = new int[cells.length * width];
    for (int cell = 0; cell < cells.length; cell++) {
      boolean valid = cells[cell] != null && cells[cell].length == width;
      for (int k = 0; valid && k < width; k++) {
        corners[cell * width + k] = cells[cell][k];
        valid = cells[cell][k] >= 0 && cells[cell][k] < points;
      }
      if (!valid) {
        throw new IllegalArgumentException(
            "Cell %s is %s; give %s points for every cell, counted from 0 to %s."
                .formatted(cell, Arrays.toString(cells[cell]), width, points - 1));
      }
    }
    return corners;
  }
}
