package dev.secant.linalg.internal;

/**
 * Squares of vectors beyond 1e±154 overflow or vanish. Multiplying by a power of two first avoids
 * that and rounds nothing, so these give the plain formulas' bits wherever those work.
 */
public final class Scales {
  /** Units are powers of 2²⁰⁰, about 1e60, so that the cube of a scaled entry is still in range. */
  private static final int EXPONENT_STEP = 200;

  private Scales() {}

  /** Whether a sum of squares is far from both ends of the range of doubles. */
  public static boolean isOrdinary(double square) {
    return square > 1e-150 && square < 1e150;
  }

  /** A power of two that brings the largest entry within 1e±61; 1 if it is there, 0 or infinite. */
  public static double unit(double[] a) {
    return unit(a, EXPONENT_STEP);
  }

  private static double unit(double[] a, int step) {
    double largest = Vectors.maxAbs(a);
    return largest > 0 && Double.isFinite(largest)
        ? Math.scalb(1.0, -(Math.getExponent(largest) / step * step))
        : 1;
  }

  /** Returns numerator / aᵀb, given aᵀb as {@link Vectors#dot} computes it. */
  public static double over(double numerator, double[] a, double[] b, double product) {
    double unit = isOrdinary(product) ? 1 : unit(a, 1);
    return unit == 1 ? numerator / product : unit * numerator / dot(unit, a, b);
  }

  /** Returns √(aᵀb), the norm of a if b is its product with a positive definite matrix. */
  public static double root(double[] a, double[] b) {
    double product = Vectors.dot(a, b);
    double unit = isOrdinary(product) ? 1 : unit(a, 1);
    return unit == 1 ? Math.sqrt(product) : Math.sqrt(unit * dot(unit, a, b)) / unit;
  }

  private static double dot(double unit, double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += unit * a[i] * b[i];
    }
    return sum;
  }
}
