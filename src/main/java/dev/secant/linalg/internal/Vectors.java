package dev.secant.linalg.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/** Whole-vector operations on all cores. An output may be one of the inputs. */
public final class Vectors {
  private Vectors() {}

  /** Returns aᵀb. */
  public static double dot(double[] a, double[] b) {
    return Parallel.sum(a.length, (from, to) -> BEST.dot(a, b, from, to));
  }

  /** The 2-norm, also where its square overflows or underflows. */
  public static double norm(double[] a) {
    return norm(a, dot(a, a));
  }

  /** The 2-norm of a vector whose sum of squares is already known. */
  public static double norm(double[] a, double square) {
    if ((square > 1e-280 && square < Double.POSITIVE_INFINITY) || Double.isNaN(square)) {
      return Math.sqrt(square);
    }
    double largest = maxAbs(a);
    if (largest == 0 || Double.isInfinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double entry : a) {
      sum += (entry / largest) * (entry / largest);
    }
    return largest * Math.sqrt(sum);
  }

  /** Returns max |aᵢ|, or NaN if an entry is NaN. */
  public static double maxAbs(double[] a) {
    return Parallel.max(a.length, (from, to) -> BEST.maxAbs(a, from, to));
  }

  /** The index of the first NaN or infinite entry, or -1. */
  public static int firstNonFinite(double[] a) {
    for (int i = 0; i < a.length; i++) {
      if (!Double.isFinite(a[i])) {
        return i;
      }
    }
    return -1;
  }

  /** Sets every entry to 0. */
  public static void clear(double[] a) {
    Parallel.blocks(a.length, (from, to) -> Arrays.fill(a, from, to, 0));
  }

  /** Sets out = a. */
  public static void copy(double[] a, double[] out) {
    Parallel.blocks(a.length, (from, to) -> System.arraycopy(a, from, out, from, to - from));
  }

  /** Sets out = αa. */
  public static void scale(double alpha, double[] a, double[] out) {
    Parallel.blocks(
        a.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = alpha * a[i];
          }
        });
  }

  /** Adds αa to out. */
  public static void addScaled(double alpha, double[] a, double[] out) {
    combine(1, out, alpha, a, out);
  }

  /** Sets out = αa + βb. */
  public static void combine(double alpha, double[] a, double beta, double[] b, double[] out) {
    Parallel.blocks(a.length, (from, to) -> BEST.combine(alpha, a, beta, b, out, from, to));
  }

  /** Sets out = αa + Σ weights[j] columns[j] over j below count, in one pass. */
  public static void combine(
      double alpha, double[] a, double[] weights, double[][] columns, int count, double[] out) {
    Parallel.blocks(
        a.length, (from, to) -> BEST.combine(alpha, a, weights, columns, count, out, from, to));
  }

  /** Returns columns[j]ᵀv for j below count, in one pass. */
  public static double[] dots(double[][] columns, int count, double[] v) {
    return Parallel.sums(
        v.length,
        count,
        (from, to, sums, offset) -> BEST.dots(columns, count, v, from, to, sums, offset));
  }

  /** Sets outᵢ = aᵢbᵢ. */
  public static void multiply(double[] a, double[] b, double[] out) {
    Parallel.blocks(a.length, (from, to) -> BEST.multiply(a, b, out, from, to));
  }
}
