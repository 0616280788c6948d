package dev.secant.linalg.internal.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;

/** Symmetric test matrices, and the backward error of a solution. */
public final class SymmetricMatrices {
  private final List<Map<Integer, Double>> columns = new ArrayList<>();

  public SymmetricMatrices(int size) {
    for (int j = 0; j < size; j++) {
      columns.add(new TreeMap<>());
    }
  }

  /** Adds to an entry and to its mirror image. */
  public SymmetricMatrices add(int i, int j, double value) {
    columns.get(j).merge(i, value, Double::sum);
    if (i != j) {
      columns.get(i).merge(j, value, Double::sum);
    }
    return this;
  }

  /** Adds the positive semidefinite matrix of a spring between two variables. */
  public SymmetricMatrices spring(int i, int j, double stiffness) {
    return i == j ? this : add(i, i, stiffness).add(j, j, stiffness).add(i, j, -stiffness);
  }

  public DMatrixSparseCSC build() {
    int size = columns.size();
    var matrix = new DMatrixSparseCSC(size, size, columns.stream().mapToInt(Map::size).sum());
    for (int j = 0; j < size; j++) {
      for (var entry : columns.get(j).entrySet()) {
        matrix.nz_rows[matrix.nz_length] = entry.getKey();
        matrix.nz_values[matrix.nz_length++] = entry.getValue();
      }
      matrix.col_idx[j + 1] = matrix.nz_length;
    }
    matrix.indicesSorted = true;
    return matrix;
  }

  /** The graph Laplacian of a box of nodes, plus a multiple of the identity. */
  public static DMatrixSparseCSC box(int nx, int ny, int nz, double shift) {
    var matrix = new SymmetricMatrices(nx * ny * nz);
    for (int i = 0; i < nx * ny * nz; i++) {
      matrix.add(i, i, shift);
      matrix.spring(i, i % nx > 0 ? i - 1 : i, 1);
      matrix.spring(i, i / nx % ny > 0 ? i - nx : i, 1);
      matrix.spring(i, i >= nx * ny ? i - nx * ny : i, 1);
    }
    return matrix.build();
  }

  /** A positive definite matrix of random springs, short or long, with a few dense rows. */
  public static DMatrixSparseCSC definite(int size, Random random) {
    var matrix = new SymmetricMatrices(size);
    int span = 1 + random.nextInt(random.nextBoolean() ? size : 8);
    for (int k = random.nextInt(5 * size); k > 0; k--) {
      int i = random.nextInt(size);
      matrix.spring(i, (i + 1 + random.nextInt(span)) % size, random.nextDouble());
    }
    for (int k = random.nextInt(3); k > 0; k--) {
      for (int i = 0, hub = random.nextInt(size); i < size; i++) {
        matrix.spring(i, hub, random.nextDouble());
      }
    }
    for (int i = 0; i < size; i++) {
      matrix.add(i, i, 0.01 + random.nextDouble());
    }
    return matrix.build();
  }

  public static DMatrixRMaj dense(DMatrixSparseCSC matrix) {
    return DConvertMatrixStruct.convert(matrix, (DMatrixRMaj) null);
  }

  public static double[] times(DMatrixSparseCSC matrix, double[] x) {
    double[] product = new double[matrix.numRows];
    for (int j = 0; j < matrix.numCols; j++) {
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        product[matrix.nz_rows[p]] += matrix.nz_values[p] * x[j];
      }
    }
    return product;
  }

  public static double[] solve(SparseFactors factors, double[] b) {
    double[] x = new double[b.length];
    factors.solve(b, x);
    return x;
  }

  /** ‖Ax − b‖ / (‖A‖‖x‖ + ‖b‖) in maximum norms, for a right side in the range of A. */
  public static double backwardError(DMatrixSparseCSC matrix, SparseFactors factors) {
    return backwardError(matrix, factors, 0);
  }

  /** The same after some steps of iterative refinement. */
  public static double backwardError(DMatrixSparseCSC matrix, SparseFactors factors, int steps) {
    double[] b = times(matrix, new Random(1).doubles(matrix.numCols, -1, 1).toArray());
    double[] x = new double[b.length];
    double[] residual = b.clone();
    for (int step = 0; step <= steps; step++) {
      double[] correction = solve(factors, residual);
      Arrays.setAll(x, i -> x[i] + correction[i]);
      double[] product = times(matrix, x);
      Arrays.setAll(residual, i -> b[i] - product[i]);
    }
    return max(residual) / (max(matrix.nz_values) * max(x) + max(b) + Double.MIN_NORMAL);
  }

  private static double max(double[] values) {
    double max = 0;
    for (double value : values) {
      max = Math.max(max, Math.abs(value));
    }
    return max;
  }
}
