package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.internal.Simplices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fields of one 2D or 3D domain on a mesh to draw. A grid becomes triangles, or in 3D only its
 * boundary faces, with no more nodes than a picture shows.
 */
record Sampled(Simplices mesh, List<double[]> values) {
  private static final int MAX_PLANE_NODES = 401;
  private static final int MAX_SOLID_NODES = 65;

  static Sampled of(List<Field> fields) {
    if (!fields.get(0).hasGrid()) {
      return new Sampled(
          Meshes.of(fields.get(0)).simplices(), fields.stream().map(Field::values).toList());
    }
    Grid grid = fields.get(0).grid();
    int dimension = grid.dimension();
    int[] counts = new int[dimension];
    int[] strides = new int[dimension + 1];
    strides[0] = 1;
    for (int a = 0; a < dimension; a++) {
      counts[a] = Math.min(grid.nodes(a), dimension == 2 ? MAX_PLANE_NODES : MAX_SOLID_NODES);
      strides[a + 1] = strides[a] * counts[a];
    }
    double[][] points = new double[3][strides[dimension]];
    for (int a = 0; a < dimension; a++) {
      for (int node = 0; node < points[a].length; node++) {
        long index = node / strides[a] % counts[a];
        points[a][node] = grid.coordinate(a, (int) (index * (grid.nodes(a) - 1) / (counts[a] - 1)));
      }
    }
    IntStream.Builder cells = IntStream.builder();
    IntStream.Builder boundary = IntStream.builder();
    if (dimension == 2) {
      addTriangles(cells, 0, counts, strides, 0, 1);
    }
    for (int a = 0; a < dimension; a++) {
      int along = (a + 1) % dimension;
      for (int origin : new int[] {0, strides[a + 1] - strides[a]}) {
        if (dimension == 3) {
          addTriangles(boundary, origin, counts, strides, along, (a + 2) % 3);
        }
        for (int i = 1; dimension == 2 && i < counts[along]; i++) {
          boundary.add(origin + (i - 1) * strides[along]).add(origin + i * strides[along]);
        }
      }
    }
    return new Sampled(
        new Simplices(
            Arrays.copyOf(points, dimension), cells.build().toArray(), boundary.build().toArray()),
        fields.stream().map(field -> at(field, points)).toList());
  }

  private static double[] at(Field field, double[][] points) {
    double[] values = new double[points[0].length];
    Arrays.setAll(values, node -> field.at(points[0][node], points[1][node], points[2][node]));
    return values;
  }

  /** Cuts each rectangle of a plane along axes a and b from its corner 10 to its corner 01. */
  private static void addTriangles(
      IntStream.Builder corners, int origin, int[] counts, int[] strides, int a, int b) {
    for (int j = 0; j + 1 < counts[b]; j++) {
      for (int i = 0; i + 1 < counts[a]; i++) {
        int node = origin + i * strides[a] + j * strides[b];
        corners.add(node).add(node + strides[a]).add(node + strides[b]);
        corners.add(node + strides[a]).add(node + strides[a] + strides[b]).add(node + strides[b]);
      }
    }
  }
}
