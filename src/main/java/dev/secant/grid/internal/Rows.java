package dev.secant.grid.internal;

import dev.secant.linalg.internal.Kernels;

/**
 * Arithmetic on runs of entries that start at different places in their arrays. The JIT does not
 * vectorise such loops, so they use the Vector API where it is present. Both forms round alike.
 */
public final class Rows {
  private static final boolean WIDE = Kernels.VECTORIZED;

  private static final ThreadLocal<double[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[8][0]);

  private Rows() {}

  /** One of this thread's eight work arrays, at least so long, with any content. */
  public static double[] scratch(int slot, int length) {
    double[][] arrays = SCRATCH.get();
    if (arrays[slot].length < length) {
      arrays[slot] = new double[Math.max(length, 2 * arrays[slot].length)];
    }
    return arrays[slot];
  }

  /** Adds αa to out. */
  public static void addScaled(double alpha, double[] a, int from, double[] out, int to, int n) {
    for (int i = WIDE ? WideRows.addScaled(alpha, a, from, out, to, n) : 0; i < n; i++) {
      out[to + i] += alpha * a[from + i];
    }
  }

  /** Sets out = αa + βb. */
  public static void combine(
      double alpha, double[] a, int i, double beta, double[] b, int j, double[] out, int n) {
    for (int k = WIDE ? WideRows.combine(alpha, a, i, beta, b, j, out, n) : 0; k < n; k++) {
      out[k] = alpha * a[i + k] + beta * b[j + k];
    }
  }

  /** Adds the entrywise product of a and b to out. */
  public static void addProduct(double[] a, int i, double[] b, int j, double[] out, int to, int n) {
    for (int k = WIDE ? WideRows.addProduct(a, i, b, j, out, to, n) : 0; k < n; k++) {
      out[to + k] += a[i + k] * b[j + k];
    }
  }

  /** The sum of the first n entries. */
  public static double sum(double[] a, int n) {
    double[] lanes = {0, 0, 0, 0};
    int i = 0;
    for (; i + 3 < n; i += 4) {
      lanes[0] += a[i];
      lanes[1] += a[i + 1];
      lanes[2] += a[i + 2];
      lanes[3] += a[i + 3];
    }
    for (; i < n; i++) {
      lanes[0] += a[i];
    }
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
  }
}
