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

  /** Adds the entrywise product of a and b to out. */
  public static void addProduct(double[] a, int i, double[] b, int j, double[] out, int to, int n) {
    for (int k = WIDE ? WideRows.addProduct(a, i, b, j, out, to, n) : 0; k < n; k++) {
      out[to + k] += a[i + k] * b[j + k];
    }
  }
}
