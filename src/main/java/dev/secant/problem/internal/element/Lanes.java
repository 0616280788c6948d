package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.simd.Kernels;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Arithmetic on the rows of a chunk, one lane for each use. Each loop reads and writes the same
 * index of all its arrays, which is the shape that the JIT compiler vectorises.
 */
public final class Lanes {
  /** The most lanes of any chunk. */
  static final int MOST = 256;

  private static final double[] ONES = DoubleStream.generate(() -> 1).limit(MOST).toArray();

  private Lanes() {}

  /** Zeroes the first rows. */
  public static void clear(double[][] rows, int height, int count) {
    for (int k = 0; k < height; k++) {
      Arrays.fill(rows[k], 0, count, 0);
    }
  }

  /** Adds αa to out. */
  public static void addScaled(double alpha, double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] += alpha * a[i];
    }
  }

  /** Multiplies a row by α. */
  public static void scale(double alpha, double[] row, int count) {
    for (int i = 0; i < count; i++) {
      row[i] *= alpha;
    }
  }

  /** Sets out = a - b. */
  public static void subtract(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] - b[i];
    }
  }

  /** Takes aᵢbᵢ from outᵢ. */
  public static void subtractProduct(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] -= a[i] * b[i];
    }
  }

  /** Sets outᵢ to the sum of a[k][i] b[k][i] over the first rows. */
  public static void dots(double[][] a, double[][] b, int height, double[] out, int count) {
    Arrays.fill(out, 0, count, 0);
    for (int k = 0; k < height; k++) {
      addProduct(a[k], b[k], out, count);
    }
  }

  /** Sets outᵢ = aᵢbᵢ. */
  public static void multiply(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** Adds aᵢbᵢ to outᵢ. */
  public static void addProduct(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] += a[i] * b[i];
    }
  }

  /** The sum of a row. */
  public static double sum(double[] a, int count) {
    double sum = Kernels.BEST.dot(a, ONES, 0, Math.min(count, MOST));
    for (int i = MOST; i < count; i++) {
      sum += a[i];
    }
    return sum;
  }

  /** One use's entries in a new array. */
  public static double[] column(double[][] rows, int use) {
    double[] column = new double[rows.length];
    Arrays.setAll(column, k -> rows[k][use]);
    return column;
  }

  /** The row that holds entry (a, b) of a symmetric matrix packed by its lower triangle. */
  public static int packed(int a, int b) {
    return a >= b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a;
  }

  /** The number of rows that a packed matrix of this order takes. */
  public static int packedRows(int order) {
    return packed(order, 0);
  }

  /** Sets out = B in for each use, with B packed. */
  public static void multiplySymmetric(
      double[][] matrix, int order, double[][] in, double[][] out, int count) {
    for (int a = 0; a < order; a++) {
      multiply(matrix[packed(a, 0)], in[0], out[a], count);
      for (int b = 1; b < order; b++) {
        addProduct(matrix[packed(a, b)], in[b], out[a], count);
      }
    }
  }
}
