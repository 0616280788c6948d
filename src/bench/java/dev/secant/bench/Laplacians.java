package dev.secant.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;

/** The positive definite matrices of the sparse solvers' benchmarks, with both triangles. */
public final class Laplacians {
  /** The most that a node moves from its place on the grid, as a fraction of the spacing. */
  private static final double JITTER = 0.25;

  private Laplacians() {}

  /** The benchmarks' "cube" of 50³ unknowns, or their "triangles" of 700². */
  static DMatrixSparseCSC named(String name) {
    return name.equals("cube") ? sevenPoint(50) : triangulation(700);
  }

  /** The seven-point Laplacian on side³ unknowns, with zero boundary values. */
  public static DMatrixSparseCSC sevenPoint(int side) {
    int size = side * side * side;
    var matrix = new DMatrixSparseCSC(size, size, 7 * size);
    int[] strides = {side * side, side, 1};
    for (int j = 0; j < size; j++) {
      for (int stride : strides) {
        if (j / stride % side > 0) {
          append(matrix, j, j - stride, -1);
        }
      }
      append(matrix, j, j, 6);
      for (int axis = 2; axis >= 0; axis--) {
        if (j / strides[axis] % side < side - 1) {
          append(matrix, j, j + strides[axis], -1);
        }
      }
    }
    matrix.indicesSorted = true;
    return matrix;
  }

  /**
   * The Laplacian of linear elements on side² unknowns, with zero boundary values. The nodes of a
   * square grid are jittered, and each cell is cut along its shorter diagonal.
   */
  public static DMatrixSparseCSC triangulation(int side) {
    int width = side + 2;
    Random random = new Random(1);
    double[] x = new double[width * width];
    double[] y = new double[width * width];
    for (int node = 0; node < x.length; node++) {
      int row = node / width;
      x[node] = node % width + JITTER * (2 * random.nextDouble() - 1);
      y[node] = row + JITTER * (2 * random.nextDouble() - 1);
    }
    double[] stencils = new double[9 * x.length];
    for (int a = 0; a + width + 1 < x.length; a++) {
      int b = a + 1;
      int c = a + width + 1;
      int d = a + width;
      if (b % width > 0) {
        boolean ac = Math.hypot(x[a] - x[c], y[a] - y[c]) < Math.hypot(x[b] - x[d], y[b] - y[d]);
        addTriangle(stencils, width, x, y, a, b, ac ? c : d);
        addTriangle(stencils, width, x, y, c, d, ac ? a : b);
      }
    }
    var matrix = new DMatrixSparseCSC(side * side, side * side, 9 * side * side);
    for (int j = 0; j < side * side; j++) {
      for (int k = 0; k < 9; k++) {
        int column = j % side + k % 3 - 1;
        int row = j / side + k / 3 - 1;
        double value = stencils[9 * ((j / side + 1) * width + j % side + 1) + k];
        if (value != 0 && Math.min(row, column) >= 0 && Math.max(row, column) < side) {
          append(matrix, j, row * side + column, value);
        }
      }
    }
    matrix.indicesSorted = true;
    return matrix;
  }

  /** Writes the lower triangle as a symmetric Matrix Market file, for the peers. */
  public static Path write(DMatrixSparseCSC matrix, Path file) throws IOException {
    int size = matrix.numCols;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("%%MatrixMarket matrix coordinate real symmetric\n");
      out.write(size + " " + size + " " + (matrix.nz_length + size) / 2 + "\n");
      for (int j = 0; j < size; j++) {
        for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
          if (matrix.nz_rows[p] >= j) {
            out.write((matrix.nz_rows[p] + 1) + " " + (j + 1) + " " + matrix.nz_values[p] + "\n");
          }
        }
      }
    }
    return file;
  }

  /** An entry is the product of the two opposite edges, over four times the area. */
  private static void addTriangle(
      double[] stencils, int width, double[] x, double[] y, int... corners) {
    double[] dx = new double[3];
    double[] dy = new double[3];
    for (int k = 0; k < 3; k++) {
      dx[k] = x[corners[(k + 2) % 3]] - x[corners[(k + 1) % 3]];
      dy[k] = y[corners[(k + 2) % 3]] - y[corners[(k + 1) % 3]];
    }
    double area = Math.abs(dx[0] * dy[1] - dx[1] * dy[0]) / 2;
    for (int k = 0; k < 3; k++) {
      for (int m = 0; m < 3; m++) {
        int up = corners[m] / width - corners[k] / width;
        int right = corners[m] % width - corners[k] % width;
        stencils[9 * corners[k] + 3 * up + right + 4] +=
            (dx[k] * dx[m] + dy[k] * dy[m]) / (4 * area);
      }
    }
  }

  private static void append(DMatrixSparseCSC matrix, int column, int row, double value) {
    matrix.nz_rows[matrix.nz_length] = row;
    matrix.nz_values[matrix.nz_length++] = value;
    matrix.col_idx[column + 1] = matrix.nz_length;
  }
}
