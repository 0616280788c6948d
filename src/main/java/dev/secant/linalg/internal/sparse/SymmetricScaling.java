package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Ruiz's equilibration SAS of a symmetric matrix, after which the largest entry of every row is
 * near 1. The scales are powers of two, so scaling causes no rounding.
 */
final class SymmetricScaling {
  /** Each pass halves the exponents that remain, and those of doubles have 11 bits. */
  private static final int MOST_PASSES = 12;

  private static final int PASSES_BEFORE_MATCHING = 2;

  /**
   * Along a chain of equations a matching's scales can grow geometrically. They are not used if one
   * differs from Ruiz's by more than this power of two.
   */
  private static final int LARGEST_SHIFT = 100;

  final ProductMatching matching;

  /** The diagonal of S. */
  final double[] scales;

  /** The entries of SAS, in the matrix's order. */
  final double[] values;

  /** The magnitudes of the diagonal of SAS. */
  final double[] diagonal;

  private final double[] next;

  SymmetricScaling(DMatrixSparseCSC pattern) {
    scales = new double[pattern.numCols];
    next = new double[pattern.numCols];
    diagonal = new double[pattern.numCols];
    values = new double[pattern.col_idx[pattern.numCols]];
    matching = new ProductMatching(scales.length, values.length);
  }

  /** Scales a matrix with the constructor's pattern. Returns whether its entries are finite. */
  boolean scale(DMatrixSparseCSC matrix, Runnable poll) {
    Arrays.fill(scales, 1);
    equilibrate(matrix, PASSES_BEFORE_MATCHING);
    for (int j = 0; j < scales.length; j++) {
      matching.rowDuals[j] = Math.getExponent(scales[j]);
    }
    matching.match(matrix, poll);
    takeMatchingScales();
    equilibrate(matrix, MOST_PASSES);
    double sum = 0;
    for (int j = 0; j < scales.length; j++) {
      diagonal[j] = 0;
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        int i = matrix.nz_rows[p];
        values[p] = matrix.nz_values[p] * scales[i] * scales[j];
        sum += values[p];
        if (i == j) {
          diagonal[j] = Math.abs(values[p]);
        }
      }
    }
    return Double.isFinite(sum);
  }

  /** The geometric mean of the row and column scales is symmetric, and as good. */
  private void takeMatchingScales() {
    for (int j = 0; j < scales.length; j++) {
      int exponent = (matching.rowDuals[j] + matching.columnDuals[j]) >> 1;
      if (Math.abs(exponent - Math.getExponent(scales[j])) > LARGEST_SHIFT) {
        return;
      }
      next[j] = powerOfTwo(exponent);
    }
    System.arraycopy(next, 0, scales, 0, scales.length);
  }

  private static double powerOfTwo(int exponent) {
    int limited = Math.max(Double.MIN_EXPONENT, Math.min(Double.MAX_EXPONENT, exponent));
    return Double.longBitsToDouble((long) (Double.MAX_EXPONENT + limited) << 52);
  }

  private void equilibrate(DMatrixSparseCSC matrix, int mostPasses) {
    int passes = 0;
    while (passes < mostPasses && improve(matrix)) {
      passes++;
    }
  }

  /** Divides each scale by the root of its row's largest entry. Returns whether one has changed. */
  private boolean improve(DMatrixSparseCSC matrix) {
    int[] rows = matrix.nz_rows;
    double[] entries = matrix.nz_values;
    boolean changed = false;
    for (int j = 0; j < scales.length; j++) {
      double largest = 0;
      for (int p = matrix.col_idx[j], end = matrix.col_idx[j + 1]; p < end; p++) {
        double magnitude = Math.abs(entries[p]) * scales[rows[p]];
        largest = magnitude > largest ? magnitude : largest;
      }
      int exponent = largest == 0 ? 0 : Math.getExponent(largest * scales[j]) / 2;
      next[j] = scales[j] * powerOfTwo(-exponent);
      changed |= exponent != 0;
    }
    System.arraycopy(next, 0, scales, 0, scales.length);
    return changed;
  }
}
