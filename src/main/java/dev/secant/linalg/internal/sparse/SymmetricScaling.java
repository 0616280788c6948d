package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Ruiz's equilibration SAS of a symmetric matrix, after which the largest entry of every row is
 * near 1. The scales are powers of two, so scaling causes no rounding.
 */
final class SymmetricScaling {
  /** Each pass halves the exponents that remain, and those of doubles have 11 bits. */
  private static final int MOST_PASSES = 12;

  /**
   * The power of two by which a matching may change a scale. Along a chain of equations its scales
   * grow geometrically; this limit still serves KKT matrices with entries from 1e-20 to 1e20.
   */
  private static final int LARGEST_SHIFT = 30;

  /** A matching that changes no scale by more than this power of two confirms the scales. */
  private static final int SMALL_SHIFT = 4;

  /** Beside an entry near 1, a smaller one fails the usual pivot threshold of 0.01. */
  private static final double SMALL_ENTRY = 0.02;

  /** Delaying this many pivots takes milliseconds, and is more accurate than scaling them up. */
  private static final int MOST_OUTWEIGHED = 600;

  /** The entries of dense rows that stay large when the others are scaled down. */
  private static final int OUTLIERS = 256;

  /** The diagonal of S. */
  final double[] scales;

  /** The entries of SAS, in the matrix's order. */
  final double[] values;

  /** The magnitudes of the diagonal of SAS. */
  final double[] diagonal;

  private final double[] next;
  private final boolean[] dense;
  private final int[] denseRows;

  /** How many entries of a dense row have each binary exponent. */
  private final int[] histogram;

  SymmetricScaling(DMatrixSparseCSC pattern, boolean[] dense) {
    this.dense = dense;
    denseRows = IntStream.range(0, dense.length).filter(j -> dense[j]).toArray();
    histogram = new int[denseRows.length > 0 ? 2 * Double.MAX_EXPONENT + 2 : 0];
    scales = new double[pattern.numCols];
    next = new double[pattern.numCols];
    diagonal = new double[pattern.numCols];
    values = new double[pattern.col_idx[pattern.numCols]];
  }

  /** Scales a matrix with the constructor's pattern. Returns whether its entries are finite. */
  boolean scale(DMatrixSparseCSC matrix) {
    Arrays.fill(scales, 1);
    boolean finite = equilibrate(matrix);
    if (finite && denseRows.length > 0 && outweighedRows(matrix) > MOST_OUTWEIGHED) {
      startFromSparseRows(matrix);
      return equilibrate(matrix);
    }
    return finite;
  }

  /** The sparse rows whose only large entries are in dense columns. */
  private int outweighedRows(DMatrixSparseCSC matrix) {
    int count = 0;
    for (int j = 0; j < scales.length; j++) {
      boolean outweighed = !dense[j];
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1] && outweighed; p++) {
        outweighed = dense[matrix.nz_rows[p]] || Math.abs(values[p]) < SMALL_ENTRY;
      }
      count += outweighed ? 1 : 0;
    }
    return count;
  }

  /**
   * Equilibrates without the dense rows, and then fits these to the others. Otherwise a small
   * diagonal beside a dense row of ones would delay every pivot into one full front. A few outlying
   * entries stay large, so that the dense rows have stable pivots of order 2. The price is that of
   * the normal equations: solutions need iterative refinement.
   */
  private void startFromSparseRows(DMatrixSparseCSC matrix) {
    for (int j : denseRows) {
      scales[j] = 0;
    }
    iterate(matrix);
    double[] denseScales =
        Arrays.stream(denseRows).mapToDouble(j -> denseScale(matrix, j)).toArray();
    for (int k = 0; k < denseRows.length; k++) {
      int j = denseRows[k];
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        int i = matrix.nz_rows[p];
        double magnitude = Math.abs(matrix.nz_values[p]) * scales[i] * denseScales[k];
        if (magnitude > 1) {
          scales[i] = Math.scalb(scales[i], -Math.getExponent(magnitude));
        }
      }
    }
    for (int k = 0; k < denseRows.length; k++) {
      scales[denseRows[k]] = denseScales[k];
    }
  }

  /** The scale that takes all but a dense row's outliers, and its diagonal, to about 1 or less. */
  private double denseScale(DMatrixSparseCSC matrix, int j) {
    Arrays.fill(histogram, 0);
    for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
      histogram[
          Double.MAX_EXPONENT
              + Math.getExponent(matrix.nz_values[p] * scales[matrix.nz_rows[p]])]++;
    }
    int count = matrix.col_idx[j + 1] - matrix.col_idx[j] - histogram[0];
    int outliers = Math.min(count / 2, OUTLIERS / denseRows.length);
    int bin = histogram.length - 1;
    for (int above = histogram[bin]; bin > 0 && above <= outliers; above += histogram[bin]) {
      bin--;
    }
    double typical = powerOfTwo(bin - Double.MAX_EXPONENT);
    double size = Math.max(typical, Math.sqrt(Math.abs(matrix.get(j, j))));
    return size == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(size));
  }

  /**
   * Rescales the last matrix so that it has entries near 1 in distinct rows and columns. Ruiz's
   * scaling can leave several rows with their only large entry in one column, and then a
   * nonsingular matrix looks singular.
   *
   * @return false, with nothing changed, if the scales were already about right or no scaling can
   *     help
   */
  boolean rescaleByMatching(DMatrixSparseCSC matrix, Runnable poll) {
    DMatrixSparseCSC scaled = matrix.copy();
    System.arraycopy(values, 0, scaled.nz_values, 0, values.length);
    WeightedMatching matching = new WeightedMatching(scaled, poll);
    if (!matching.isPerfect()) {
      return false;
    }
    double[] rows = matching.rowScales();
    double[] columns = matching.columnScales();
    boolean differs = false;
    for (int j = 0; j < scales.length; j++) {
      // The geometric mean of the row's and the column's scale keeps the symmetry.
      int shift = (Math.getExponent(rows[j]) + Math.getExponent(columns[j])) / 2;
      differs |= Math.abs(shift) > SMALL_SHIFT;
      next[j] = scales[j] * powerOfTwo(Math.max(-LARGEST_SHIFT, Math.min(LARGEST_SHIFT, shift)));
    }
    if (differs) {
      System.arraycopy(next, 0, scales, 0, scales.length);
      equilibrate(matrix);
    }
    return differs;
  }

  private static double powerOfTwo(int exponent) {
    return Double.longBitsToDouble((long) (Double.MAX_EXPONENT + exponent) << 52);
  }

  private void iterate(DMatrixSparseCSC matrix) {
    int passes = 0;
    while (passes < MOST_PASSES && improve(matrix)) {
      passes++;
    }
  }

  private boolean equilibrate(DMatrixSparseCSC matrix) {
    iterate(matrix);
    double sum = 0;
    for (int j = 0; j < scales.length; j++) {
      sum += scaleColumn(matrix, j);
    }
    return Double.isFinite(sum);
  }

  /** Returns the sum of the scaled entries. */
  private double scaleColumn(DMatrixSparseCSC matrix, int j) {
    double sum = 0;
    diagonal[j] = 0;
    for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
      int i = matrix.nz_rows[p];
      values[p] = matrix.nz_values[p] * scales[i] * scales[j];
      sum += values[p];
      if (i == j) {
        diagonal[j] = Math.abs(values[p]);
      }
    }
    return sum;
  }

  /** Divides each scale by the root of its row's largest entry. Returns whether one has changed. */
  private boolean improve(DMatrixSparseCSC matrix) {
    int changes = 0;
    for (int j = 0; j < scales.length; j++) {
      double largest = largestInColumn(matrix, j) * scales[j];
      int exponent = largest == 0 ? 0 : Math.getExponent(largest) / 2;
      next[j] = scales[j] * powerOfTwo(-exponent);
      changes |= exponent;
    }
    System.arraycopy(next, 0, scales, 0, scales.length);
    return changes != 0;
  }

  private double largestInColumn(DMatrixSparseCSC matrix, int j) {
    double largest = 0;
    for (int p = matrix.col_idx[j], end = matrix.col_idx[j + 1]; p < end; p++) {
      double magnitude = Math.abs(matrix.nz_values[p]) * scales[matrix.nz_rows[p]];
      largest = magnitude > largest ? magnitude : largest;
    }
    return largest;
  }
}
