package dev.secant.linalg.internal.simd;

import java.util.Arrays;

/**
 * A sum of products of runs of entries, such as a stencil's terms along a row of nodes: entry i is
 * Σₜ a[t][aStarts[t] + i] b[bStarts[t] + i]. The vector form reads all the runs side by side, so
 * that their memory accesses overlap, and writes once. Both forms add the terms in order.
 */
public final class ProductSum {
  private static final double[] IN = new double[VectorLoop.PROBE];
  private static final double[] OUT = new double[VectorLoop.PROBE];
  private static final ProductSum PROBE =
      new ProductSum(new double[][] {IN, IN, IN}, new int[3], new int[3]);
  static final VectorLoop LOOP = new VectorLoop(n -> PROBE.writeVectors(IN, 0, n, OUT, 0));

  private final double[][] a;
  private final int[] aStarts;
  private final int[] bStarts;

  /** Keeps the arrays, which have one entry for each term. */
  public ProductSum(double[][] a, int[] aStarts, int[] bStarts) {
    this.a = a;
    this.aStarts = aStarts;
    this.bStarts = bStarts;
  }

  /** Writes {@code count} entries, from entry {@code first} on, to an array other than b. */
  public void write(double[] b, int first, int count, double[] out, int at) {
    if (count == 1) {
      out[at] = entry(b, first);
    } else if (count >= Kernels.LANES && LOOP.isReady((long) count * a.length)) {
      writeVectors(b, first, count, out, at);
    } else {
      writePlain(b, first, count, out, at);
    }
  }

  private double entry(double[] b, int i) {
    double sum = 0;
    for (int t = 0; t < a.length; t++) {
      sum += a[t][aStarts[t] + i] * b[bStarts[t] + i];
    }
    return sum;
  }

  void writeVectors(double[] b, int first, int count, double[] out, int at) {
    VectorSegments.productSum(a, aStarts, b, bStarts, first, count, out, at);
  }

  void writePlain(double[] b, int first, int count, double[] out, int at) {
    Arrays.fill(out, at, at + count, 0);
    for (int t = 0; t < a.length; t++) {
      addProduct(a[t], aStarts[t] + first, b, bStarts[t] + first, count, out, at);
    }
  }

  private static void addProduct(
      double[] a, int aFrom, double[] b, int bFrom, int count, double[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] += a[aFrom + i] * b[bFrom + i];
    }
  }
}
