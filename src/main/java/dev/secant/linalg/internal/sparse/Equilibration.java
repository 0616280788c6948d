package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The diagonals of R and C for a scaled matrix RAC. They are powers of two, so scaling rounds
 * nothing.
 */
public record Equilibration(double[] rows, double[] columns) {
  /** Each pass of Ruiz's method halves the exponents, and those of doubles are below 2¹¹. */
  private static final int RUIZ_PASSES = 12;

  /** Sinkhorn's method converges slowly, but removes a local imbalance of 2 in about one pass. */
  private static final int SINKHORN_PASSES = 100;

  /** Keeps a factor and its inverse normal numbers. */
  private static final int LARGEST_EXPONENT = 1000;

  /** Scales the magnitudes of the diagonal to between 1/2 and 2, and may change all signs. */
  static Equilibration byDiagonal(double[] diagonal, boolean negate) {
    double[] scales = new double[diagonal.length];
    Arrays.setAll(scales, i -> inverseRoot(Math.abs(diagonal[i])));
    return new Equilibration(
        negate ? Arrays.stream(scales).map(s -> -s).toArray() : scales, scales);
  }

  /**
   * Brings the largest entry of each row and column near 1, and keeps symmetry. D. Ruiz, <i>A
   * scaling algorithm to equilibrate both rows and columns norms in matrices</i>, 2001.
   */
  static Equilibration byLargestEntries(DMatrixSparseCSC matrix) {
    double[] rows = ones(matrix.numRows);
    double[] columns = ones(matrix.numCols);
    double[] rowLargest = new double[rows.length];
    boolean changed = true;
    for (int pass = 0; pass < RUIZ_PASSES && changed; pass++) {
      changed = false;
      Arrays.fill(rowLargest, 0);
      for (int j = 0; j < columns.length; j++) {
        double largest = 0;
        for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
          int i = matrix.nz_rows[k];
          double entry = Math.abs(matrix.nz_values[k]) * rows[i] * columns[j];
          largest = entry > largest ? entry : largest;
          rowLargest[i] = entry > rowLargest[i] ? entry : rowLargest[i];
        }
        changed |= rescale(columns, j, largest);
      }
      for (int i = 0; i < rows.length; i++) {
        changed |= rescale(rows, i, rowLargest[i]);
      }
    }
    return new Equilibration(rows, columns);
  }

  /**
   * Evens out the 1-norms of the rows, and those of the columns, by Sinkhorn's iteration. It costs
   * more than {@link #byLargestEntries}, and depends much less on the units that the matrix came
   * in.
   */
  public static Equilibration byNorms(DMatrixSparseCSC matrix) {
    Equilibration first = byLargestEntries(matrix);
    DMatrixSparseCSC scaled = first.apply(matrix);
    double[] rows = ones(matrix.numRows);
    double[] columns = ones(matrix.numCols);
    double[] sums = new double[rows.length];
    double rowSum = (double) columns.length / rows.length;
    boolean changed = true;
    for (int pass = 0; pass < SINKHORN_PASSES && changed; pass++) {
      Arrays.fill(sums, 0);
      for (int j = 0; j < columns.length; j++) {
        double sum = 0;
        for (int k = scaled.col_idx[j]; k < scaled.col_idx[j + 1]; k++) {
          sum += Math.abs(scaled.nz_values[k]) * rows[scaled.nz_rows[k]];
        }
        columns[j] = sum > 0 ? 1 / sum : 1;
        for (int k = scaled.col_idx[j]; k < scaled.col_idx[j + 1]; k++) {
          sums[scaled.nz_rows[k]] += Math.abs(scaled.nz_values[k]) * columns[j];
        }
      }
      changed = false;
      for (int i = 0; i < rows.length; i++) {
        // Without a perfect matching the factors diverge, and would wipe out entries that matter.
        double next = sums[i] > 0 ? Math.max(0x1p-30, Math.min(0x1p30, rowSum / sums[i])) : 1;
        changed |= Math.abs(next - rows[i]) > 0.05 * next;
        rows[i] = next;
      }
    }
    return first.times(rows, columns);
  }

  /** Leaves the rows, and brings the 2-norm of each column to between 1 and 2. */
  public static Equilibration byColumnNorms(DMatrixSparseCSC matrix) {
    double[] columns = new double[matrix.numCols];
    for (int j = 0; j < columns.length; j++) {
      double largest = 0;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        largest = Math.max(largest, Math.abs(matrix.nz_values[k]));
      }
      double unit = inverse(largest);
      double square = 0;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        square += (unit * matrix.nz_values[k]) * (unit * matrix.nz_values[k]);
      }
      columns[j] = unit * inverse(Math.sqrt(square));
    }
    return new Equilibration(ones(matrix.numRows), columns);
  }

  /** This scaling followed by another, which is rounded to powers of two. */
  Equilibration times(double[] rowFactors, double[] columnFactors) {
    return new Equilibration(rounded(rows, rowFactors), rounded(columns, columnFactors));
  }

  /** The matrix RAC, with arrays of its own for the values only. */
  public DMatrixSparseCSC apply(DMatrixSparseCSC matrix) {
    double[] values = new double[matrix.nz_length];
    for (int j = 0; j < columns.length; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        values[k] = matrix.nz_values[k] * rows[matrix.nz_rows[k]] * columns[j];
      }
    }
    return SparsePattern.withValues(matrix, values);
  }

  /** Writes u · scales ∘ b, for the power of two u that makes its norm about 1, and returns u. */
  static double normalize(double[] scales, double[] b, double[] out) {
    double first = inverse(Vectors.maxAbs(b));
    double largest = 0;
    for (int i = 0; i < b.length; i++) {
      out[i] = first * b[i] * scales[i];
      largest = Math.max(largest, Math.abs(out[i]));
    }
    double unit = power(Math.getExponent(first) + Math.getExponent(inverse(largest)));
    Vectors.scale(unit / first, out, out);
    return unit;
  }

  /** Turns the solution for a normalised right-hand side into that of the original system. */
  static void restore(double[] scales, double unit, double[] y) {
    for (int j = 0; j < y.length; j++) {
      y[j] = Math.scalb(y[j], Math.getExponent(scales[j]) - Math.getExponent(unit));
    }
  }

  /** The power of two that brings a positive number to between 1 and 2; 1 for any other. */
  static double inverse(double size) {
    return size > 0 && Double.isFinite(size) ? power(-Math.getExponent(size)) : 1;
  }

  static double[] ones(int length) {
    double[] ones = new double[length];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static double[] rounded(double[] scales, double[] factors) {
    double[] products = new double[scales.length];
    Arrays.setAll(products, i -> power(Math.getExponent(Math.sqrt(2) * scales[i] * factors[i])));
    return products;
  }

  private static boolean rescale(double[] scales, int index, double largest) {
    double factor = inverseRoot(largest);
    scales[index] = power(Math.getExponent(scales[index] * factor));
    return factor != 1;
  }

  private static double inverseRoot(double size) {
    return size > 0 && Double.isFinite(size) ? power(-((Math.getExponent(size) + 1) >> 1)) : 1;
  }

  private static double power(int exponent) {
    long bounded = Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, exponent));
    return Double.longBitsToDouble((bounded + Double.MAX_EXPONENT) << 52);
  }
}
