package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Dense Cholesky factors with diagonal pivoting, which reveal the rank. Null vectors, as of a
 * Neumann problem, get a unit pivot so that rounding errors are not amplified, and an indefinite
 * matrix is shifted. The inverse is therefore always positive definite.
 */
final class CoarsestSolver implements Level, Serializable {
  /** A level with at most this many unknowns is solved directly, in about a million operations. */
  static final int MAX_SIZE = 150;

  private static final double SHIFT_GROWTH = 4;

  private final int size;
  private final double[] scales;

  /** The unknown of each pivot. */
  private final int[] order;

  /** Row k is the column of the factor that pivot k gives, indexed by unknown. */
  private final double[][] factor;

  CoarsestSolver(LevelMatrix matrix) {
    size = matrix.size();
    scales = new double[size];
    Arrays.setAll(scales, i -> 1 / Math.sqrt(Math.max(matrix.magnitudes()[i], matrix.diagonal(i))));
    order = new int[size];
    factor = new double[size][size];
    double shift = 0;
    while (!factorize(matrix.entries(), shift) && shift < Double.POSITIVE_INFINITY) {
      shift = Math.max(SHIFT_GROWTH * shift, tolerance());
    }
    if (shift > 0) {
      // Twice a sufficient shift keeps the smallest eigenvalue away from zero.
      factorize(matrix.entries(), 2 * shift);
    }
  }

  private double tolerance() {
    return LevelMatrix.NOISE * size;
  }

  private boolean factorize(DMatrixSparseCSC a, double shift) {
    double[][] schur = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
        schur[i][a.nz_rows[k]] = scales[i] * a.nz_values[k] * scales[a.nz_rows[k]];
      }
      schur[i][i] += shift;
      order[i] = i;
      Arrays.fill(factor[i], 0);
    }
    for (int k = 0; k < size; k++) {
      int pivot = choosePivot(schur, k);
      if (schur[pivot][pivot] > tolerance()) {
        eliminate(schur, k);
      } else if (isNegligible(schur[pivot], k)) {
        factor[k][pivot] = 1;
      } else {
        return false;
      }
    }
    return true;
  }

  private int choosePivot(double[][] schur, int k) {
    int best = k;
    for (int m = k + 1; m < size; m++) {
      best = schur[order[m]][order[m]] > schur[order[best]][order[best]] ? m : best;
    }
    int pivot = order[best];
    order[best] = order[k];
    order[k] = pivot;
    return pivot;
  }

  private boolean isNegligible(double[] row, int k) {
    return Arrays.stream(order, k, size).allMatch(j -> Math.abs(row[j]) <= tolerance());
  }

  private void eliminate(double[][] schur, int k) {
    double[] pivotRow = schur[order[k]];
    double root = Math.sqrt(pivotRow[order[k]]);
    for (int m = k; m < size; m++) {
      factor[k][order[m]] = pivotRow[order[m]] / root;
    }
    for (int m = k + 1; m < size; m++) {
      subtract(factor[k][order[m]], factor[k], schur[order[m]]);
    }
  }

  private static void subtract(double multiple, double[] column, double[] from) {
    for (int j = 0; j < from.length; j++) {
      from[j] -= multiple * column[j];
    }
  }

  @Override
  public void presmooth(double[] b, double[] x) {
    Vectors.multiply(scales, b, x);
    for (int k = 0; k < size; k++) {
      double solved = x[order[k]] / factor[k][order[k]];
      subtract(solved, factor[k], x);
      x[order[k]] = solved;
    }
    for (int k = size - 1; k >= 0; k--) {
      double sum = x[order[k]];
      for (int m = k + 1; m < size; m++) {
        sum -= factor[k][order[m]] * x[order[m]];
      }
      x[order[k]] = sum / factor[k][order[k]];
    }
    Vectors.multiply(scales, x, x);
  }

  @Override
  public @Nullable CoarseCorrection coarse() {
    return null;
  }
}
