package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;

/** Checks a user's matrix and near-null vectors, and builds their V-cycle. */
final class MultigridPreconditioner {
  /** Mirrored entries may differ by this fraction of √|aᵢᵢaⱼⱼ|, as after printing to 7 digits. */
  private static final double ASYMMETRY = 1e-6;

  private MultigridPreconditioner() {}

  static LinearOperator of(DMatrix matrix, double[][] nearNullVectors) {
    int size = matrix.getNumRows();
    if (size != matrix.getNumCols()) {
      throw new IllegalArgumentException(
          "algebraicMultigrid(matrix) needs a square matrix, not one of %s × %s. For least squares, give it AᵀA."
              .formatted(size, matrix.getNumCols()));
    }
    double[][] vectors = Preconditioners.checked(nearNullVectors, size);
    for (int j = 0; j < vectors.length; j++) {
      normalize(vectors[j], j);
    }
    DMatrixSparseCSC a =
        matrix instanceof DMatrixSparseCSC sparse && SparseBuilder.isCompressed(sparse)
            ? sparse
            : SparseBuilder.copyOf(matrix);
    Heap.reserve(
        "Algebraic multigrid", AlgebraicMultigrid.doubles(size, a.nz_length, vectors.length));
    requireSymmetric(a);
    return AlgebraicMultigrid.of(new NearNullSpace(vectors, null))
        .cycle(a, null, MultigridPreconditioner::poll);
  }

  private static void normalize(double[] vector, int index) {
    double largest = Arrays.stream(vector).map(Math::abs).max().orElse(1);
    if (largest == 0) {
      throw new IllegalArgumentException("Near-null vector " + index + " is zero; leave it out.");
    }
    Arrays.setAll(vector, i -> vector[i] / largest);
  }

  private static void poll() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The set-up of algebraic multigrid was interrupted.");
    }
  }

  private static void requireSymmetric(DMatrixSparseCSC a) {
    double[] roots = new double[a.numCols];
    boolean positive = false;
    boolean negative = false;
    for (int i = 0; i < roots.length; i++) {
      double diagonal = entry(a, i, i);
      positive |= diagonal > 0;
      negative |= diagonal < 0;
      roots[i] = Math.sqrt(Math.abs(diagonal));
    }
    if (negative && !positive) {
      throw new IllegalArgumentException(
          "algebraicMultigrid(matrix) needs a positive definite matrix, but this one's diagonal is"
              + " negative. Negate the matrix and the right side.");
    }
    if (Parallel.max(roots.length, (from, to) -> firstInvalidEntry(a, roots, from, to)) < 0) {
      return;
    }
    int k = firstInvalidEntry(a, roots, 0, roots.length);
    int column = 0;
    while (a.col_idx[column + 1] <= k) {
      column++;
    }
    int row = a.nz_rows[k];
    double mirrored = entry(a, column, row);
    throw new IllegalArgumentException(
        "algebraicMultigrid(matrix) needs a finite, symmetric matrix, but entry (%s, %s) is %s"
                .formatted(row, column, a.nz_values[k])
            + (Double.isFinite(a.nz_values[k])
                ? " and entry (%s, %s) is %s. Store both triangles, or give the symmetric part (A + Aᵀ)/2."
                    .formatted(column, row, mirrored)
                : "."));
  }

  /** The first stored entry in these columns that is not finite or not symmetric, or -1. */
  private static int firstInvalidEntry(DMatrixSparseCSC a, double[] roots, int from, int to) {
    for (int j = from; j < to; j++) {
      for (int k = a.col_idx[j]; k < a.col_idx[j + 1]; k++) {
        int i = a.nz_rows[k];
        double value = a.nz_values[k];
        double difference = Math.abs(value - entry(a, j, i));
        if (!Double.isFinite(value)
            || difference > ASYMMETRY * (roots[i] * roots[j] + Math.abs(value))) {
          return k;
        }
      }
    }
    return -1;
  }

  private static double entry(DMatrixSparseCSC a, int row, int column) {
    int k = Arrays.binarySearch(a.nz_rows, a.col_idx[column], a.col_idx[column + 1], row);
    return k < 0 ? 0 : a.nz_values[k];
  }
}
