package dev.secant.linalg.internal.simd;

import java.util.Arrays;
import java.util.List;

/**
 * Arithmetic on runs of entries that start at different places in their arrays. The JIT does not
 * vectorise such loops, so they use the Vector API once that is compiled. Both forms round alike.
 */
public final class Segments {
  private static final int SCRATCH_ARRAYS = 8;
  private static final ThreadLocal<double[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[SCRATCH_ARRAYS][0]);

  private static final double[] IN = new double[VectorLoop.PROBE];
  private static final double[] OUT = new double[VectorLoop.PROBE];
  private static final int[] STARTS = new int[3];
  private static final VectorLoop ADD_SCALED =
      new VectorLoop(n -> VectorSegments.addScaled(1, IN, 0, OUT, 0, n));
  private static final VectorLoop COMBINE =
      new VectorLoop(n -> VectorSegments.combine(IN, IN, STARTS, OUT, 0, n));

  private Segments() {}

  static List<VectorLoop> loops() {
    return List.of(ADD_SCALED, COMBINE);
  }

  /** One of this thread's eight work arrays, of at least the given length, with any contents. */
  public static double[] scratch(int slot, int length) {
    double[][] arrays = SCRATCH.get();
    if (arrays[slot].length < length) {
      arrays[slot] = new double[Math.max(length, 2 * arrays[slot].length)];
    }
    return arrays[slot];
  }

  /** Adds αa to out. */
  public static void addScaled(double alpha, double[] a, int from, double[] out, int to, int n) {
    int done = ADD_SCALED.isReady(n) ? VectorSegments.addScaled(alpha, a, from, out, to, n) : 0;
    addScaled(alpha, a, from, out, to, done, n);
  }

  /** Sets out to the sum of weights[t] times the run of a at from[t], for t below count. */
  public static void combine(
      double[] weights, double[] a, int[] from, int count, double[] out, int to, int n) {
    if (count == 0) {
      Arrays.fill(out, to, to + n, 0);
      return;
    }
    // The first three terms take one pass. Missing ones repeat the first with weight zero.
    double[] w = {weights[0], count > 1 ? weights[1] : 0, count > 2 ? weights[2] : 0};
    int[] at = {from[0], from[count > 1 ? 1 : 0], from[count > 2 ? 2 : 0]};
    int done = COMBINE.isReady(n) ? VectorSegments.combine(w, a, at, out, to, n) : 0;
    combineThree(w, a, at, out, to, done, n);
    for (int t = 3; t < count; t++) {
      addScaled(weights[t], a, from[t], out, to, n);
    }
  }

  private static void addScaled(
      double alpha, double[] a, int from, double[] out, int to, int done, int n) {
    for (int i = done; i < n; i++) {
      out[to + i] += alpha * a[from + i];
    }
  }

  private static void combineThree(
      double[] w, double[] a, int[] at, double[] out, int to, int done, int n) {
    for (int k = done; k < n; k++) {
      out[to + k] = w[0] * a[at[0] + k] + w[1] * a[at[1] + k] + w[2] * a[at[2] + k];
    }
  }
}
