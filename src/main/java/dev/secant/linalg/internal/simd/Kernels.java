package dev.secant.linalg.internal.simd;

/**
 * Loops over one block of entries, from {@code from} up to {@code to}. This class is the plain
 * form; {@link #BEST} uses the Vector API where the JVM has it. No kernel fuses a multiply with an
 * add, so every entry is rounded alike, in a loop's body and in its tail.
 */
public class Kernels {
  /** Whether the JVM was started with {@code --add-modules jdk.incubator.vector}. */
  public static final boolean VECTORIZED =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  /** The doubles in a vector, or 1 without the Vector API. */
  public static final int LANES = VECTORIZED ? VectorBodies.lanes() : 1;

  /** The fastest kernels that this JVM can run. */
  public static final Kernels BEST = VECTORIZED ? new VectorKernels() : new Kernels();

  Kernels() {}

  /** Returns Σ aᵢbᵢ. */
  public double dot(double[] a, double[] b, int from, int to) {
    double even = 0;
    double odd = 0;
    int i = from;
    for (; i + 1 < to; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return i < to ? even + odd + a[i] * b[i] : even + odd;
  }

  /** Returns max |aᵢ|, or NaN if an entry is NaN. */
  public double maxAbs(double[] a, int from, int to) {
    double max = 0;
    for (int i = from; i < to; i++) {
      max = Math.max(max, Math.abs(a[i]));
    }
    return max;
  }

  /** Sets out = αa + βb; out may be a or b. */
  public void combine(
      double alpha, double[] a, double beta, double[] b, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = alpha * a[i] + beta * b[i];
    }
  }

  /** Sets out = αa + Σ weights[j] columns[j] over j below count, in that order; out may be a. */
  public void combine(
      double alpha,
      double[] a,
      double[] weights,
      double[][] columns,
      int count,
      double[] out,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] = alpha * a[i];
    }
    for (int j = 0; j < count; j++) {
      double weight = weights[j];
      double[] column = columns[j];
      for (int i = from; i < to; i++) {
        out[i] += weight * column[i];
      }
    }
  }

  /** Adds columns[j]ᵀv to sums[offset + j] for j below count. */
  public void dots(
      double[][] columns, int count, double[] v, int from, int to, double[] sums, int offset) {
    for (int j = 0; j < count; j++) {
      sums[offset + j] += dot(columns[j], v, from, to);
    }
  }

  /** The same for two vectors in one pass, with the sums for w from {@code wOffset} on. */
  public void dots(
      double[][] columns,
      int count,
      double[] v,
      double[] w,
      int from,
      int to,
      double[] sums,
      int vOffset,
      int wOffset) {
    dots(columns, count, v, from, to, sums, vOffset);
    dots(columns, count, w, from, to, sums, wOffset);
  }

  /** Adds a[i + aShift] b[i + bShift] to out[i]. */
  public void addProducts(
      double[] a, int aShift, double[] b, int bShift, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += a[i + aShift] * b[i + bShift];
    }
  }

  /** Sets outᵢ = aᵢbᵢ; out may be a or b. */
  public void multiply(double[] a, double[] b, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a[i] * b[i];
    }
  }
}
