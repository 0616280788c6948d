package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;

/** Discretised elliptic operators for the tests of algebraic multigrid. */
public final class ModelMatrices {
  private ModelMatrices() {}

  /** Finite differences with these weights along the axes, and zero on the boundary. */
  public static DMatrixSparseCSC differences(int side, double... weights) {
    int size = (int) Math.pow(side, weights.length);
    SparseBuilder builder = new SparseBuilder(size, size);
    for (int i = 0; i < size; i++) {
      for (int axis = 0, stride = 1; axis < weights.length; axis++, stride *= side) {
        builder.add(i, i, 2 * weights[axis]);
        if (i / stride % side > 0) {
          builder.add(i, i - stride, -weights[axis]);
          builder.add(i - stride, i, -weights[axis]);
        }
      }
    }
    return builder.build();
  }

  /** −∇·(c∇u) by linear elements on a jittered triangulation of the unit square, all sides free. */
  public static DMatrixSparseCSC neumann(int side, DoubleBinaryOperator coefficient) {
    double[][] points = points(side);
    SparseBuilder builder = new SparseBuilder(side * side, side * side);
    for (int[] corners : triangles(side)) {
      double[][] g = gradients(points, corners);
      double c = coefficient.applyAsDouble(points[0][corners[0]], points[1][corners[0]]);
      for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++) {
          builder.add(corners[a], corners[b], c * (g[a][0] * g[b][0] + g[a][1] * g[b][1]));
        }
      }
    }
    return builder.build();
  }

  /** Plane strain with λ = 2μ on the same triangles, all sides free, numbered node by node. */
  public static DMatrixSparseCSC elasticity(int side) {
    double[][] points = points(side);
    SparseBuilder builder = new SparseBuilder(2 * side * side, 2 * side * side);
    for (int[] corners : triangles(side)) {
      double[][] g = gradients(points, corners);
      for (int row = 0; row < 6; row++) {
        for (int column = 0; column < 6; column++) {
          double[] u = g[row / 2];
          double[] v = g[column / 2];
          int i = row % 2;
          int j = column % 2;
          builder.add(
              2 * corners[row / 2] + i,
              2 * corners[column / 2] + j,
              2 * (u[i] * v[j]) + u[j] * v[i] + (i == j ? u[0] * v[0] + u[1] * v[1] : 0));
        }
      }
    }
    return builder.build();
  }

  /** The two translations and the rotation for {@link #elasticity}. */
  public static double[][] rigidBodyModes(int side) {
    double[][] points = points(side);
    double[][] modes = new double[3][2 * side * side];
    Arrays.setAll(modes[0], i -> 1 - i % 2);
    Arrays.setAll(modes[1], i -> i % 2);
    Arrays.setAll(modes[2], i -> i % 2 == 0 ? -points[1][i / 2] : points[0][i / 2]);
    return modes;
  }

  /** A copy whose first rows and columns are those of the identity. */
  public static DMatrixSparseCSC clamped(DMatrixSparseCSC matrix, int count) {
    return mapped(matrix, (i, j, entry) -> i >= count && j >= count ? entry : i == j ? 1 : 0);
  }

  /** SAS for a diagonal S. */
  public static DMatrixSparseCSC scaled(DMatrixSparseCSC matrix, IntToDoubleFunction s) {
    return mapped(matrix, (i, j, entry) -> entry * (s.applyAsDouble(i) * s.applyAsDouble(j)));
  }

  /** A new value for an entry. */
  public interface EntryMap {
    double of(int row, int column, double entry);
  }

  /** A copy with the same pattern and new values. */
  public static DMatrixSparseCSC mapped(DMatrixSparseCSC matrix, EntryMap map) {
    DMatrixSparseCSC copy = matrix.copy();
    for (int j = 0; j < copy.numCols; j++) {
      for (int k = copy.col_idx[j]; k < copy.col_idx[j + 1]; k++) {
        copy.nz_values[k] = map.of(copy.nz_rows[k], j, copy.nz_values[k]);
      }
    }
    return copy;
  }

  /** The Laplacian of a random graph, plus a small multiple of the identity. */
  public static DMatrixSparseCSC randomGraph(int size, int edgesPerNode, boolean hub) {
    Random random = new Random(1);
    SparseBuilder builder = new SparseBuilder(size, size);
    for (int i = 0; i < size; i++) {
      builder.add(i, i, 1e-3);
      for (int edge = 0; edge < edgesPerNode; edge++) {
        int j = hub && edge == 0 ? 0 : random.nextInt(size);
        builder.add(i, i, 1);
        builder.add(j, j, 1);
        builder.add(i, j, -1);
        builder.add(j, i, -1);
      }
    }
    return builder.build();
  }

  private static double[][] points(int side) {
    Random random = new Random(side);
    double[][] points = new double[2][side * side];
    Arrays.setAll(points[0], i -> (i % side + 0.5 * random.nextDouble()) / side);
    Arrays.setAll(points[1], i -> (Math.floorDiv(i, side) + 0.5 * random.nextDouble()) / side);
    return points;
  }

  private static int[][] triangles(int side) {
    int[][] triangles = new int[2 * (side - 1) * (side - 1)][];
    Arrays.setAll(
        triangles,
        t -> {
          int corner = t / 2 + t / 2 / (side - 1);
          return new int[] {corner, t % 2 == 0 ? corner + 1 : corner + side, corner + side + 1};
        });
    return triangles;
  }

  /** The gradients of the three hat functions, times the root of the triangle's area. */
  private static double[][] gradients(double[][] points, int[] corners) {
    double[][] g = new double[3][];
    for (int a = 0; a < 3; a++) {
      int b = corners[(a + 1) % 3];
      int c = corners[(a + 2) % 3];
      g[a] = new double[] {points[1][b] - points[1][c], points[0][c] - points[0][b]};
    }
    double root = Math.sqrt(2 * Math.abs(g[0][0] * g[1][1] - g[0][1] * g[1][0]));
    for (double[] gradient : g) {
      gradient[0] /= root;
      gradient[1] /= root;
    }
    return g;
  }
}
