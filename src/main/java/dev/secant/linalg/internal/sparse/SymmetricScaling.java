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
  }

  /** Scales a matrix with the constructor's pattern. Returns whether its entries are finite. */
  boolean scale(DMatrixSparseCSC matrix) {
    Arrays.fill(scales, 1);
    int passes = 0;
    while (passes < MOST_PASSES && improve(matrix)) {
      passes++;
    }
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
      next[j] = scales[j] * Double.longBitsToDouble((long) (Double.MAX_EXPONENT - exponent) << 52);
      changed |= exponent != 0;
    }
    System.arraycopy(next, 0, scales, 0, scales.length);
    return changed;
  }
}
