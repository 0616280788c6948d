package dev.secant.linalg.internal.simd;

import java.util.Arrays;

/**
 * exp and log on runs of entries, within one unit in the last place. The Vector API's own functions
 * change their bits once they are compiled. These are series in operations that IEEE 754 defines
 * exactly, so the plain and the vector form agree. The source and the target must not overlap.
 */
public final class Exponentials {
  /** log 2 as a sum, whose first part has an exact product with any exponent. */
  static final double LOG_2_HIGH = 0x1.62e42feep-1;

  static final double LOG_2_LOW = 0x1.a39ef35793c76p-33;
  static final double INVERSE_LOG_2 = 1.4426950408889634;

  /**
   * Adding this rounds to a whole number k, and leaves the exponent field of 2ᵏ in the low bits.
   */
  static final double ROUNDER = 0x1.8p52 + 1023;

  static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
  static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

  /** Up to this size of the argument, exp is a normal number. */
  private static final double EXP_RANGE = 708;

  /** An entry takes about as long as this many of a loop that only adds. */
  private static final int COST = 16;

  private static final double[] IN = new double[VectorLoop.PROBE];
  private static final double[] OUT = new double[VectorLoop.PROBE];
  static final VectorLoop EXP = new VectorLoop(n -> VectorExponentials.exp(IN, 0, OUT, 0, n));
  static final VectorLoop LOG = new VectorLoop(n -> VectorExponentials.log(IN, 0, OUT, 0, n));

  static {
    Arrays.fill(IN, 0.75);
  }

  private Exponentials() {}

  /** Sets the n entries of out from {@code to} on to exp of those of a from {@code from} on. */
  public static void exp(double[] a, int from, double[] out, int to, int n) {
    int done = EXP.isReady((long) COST * n) ? VectorExponentials.exp(a, from, out, to, n) : 0;
    plainExp(a, from, out, to, done, n);
    for (int i = 0; i < n; i++) {
      if (!(Math.abs(a[from + i]) <= EXP_RANGE)) {
        out[to + i] = Math.exp(a[from + i]);
      }
    }
  }

  /** The same for the natural logarithm. */
  public static void log(double[] a, int from, double[] out, int to, int n) {
    int done = LOG.isReady((long) COST * n) ? VectorExponentials.log(a, from, out, to, n) : 0;
    plainLog(a, from, out, to, done, n);
    for (int i = 0; i < n; i++) {
      if (!(a[from + i] >= Double.MIN_NORMAL && a[from + i] <= Double.MAX_VALUE)) {
        out[to + i] = Math.log(a[from + i]);
      }
    }
  }

  /** exp x = 2ᵏ exp r with |r| ≤ ½ log 2, where Taylor's series may end at r¹³. */
  static void plainExp(double[] a, int from, double[] out, int to, int done, int n) {
    for (int i = done; i < n; i++) {
      double x = a[from + i];
      double rounded = x * INVERSE_LOG_2 + ROUNDER;
      double k = rounded - ROUNDER;
      double high = x - k * LOG_2_HIGH;
      double low = k * LOG_2_LOW;
      double r = high - low;
      double z = r * r;
      double even = z * (1.0 / 479001600) + 1.0 / 3628800;
      even = (((even * z + 1.0 / 40320) * z + 1.0 / 720) * z + 1.0 / 24) * z + 0.5;
      double odd = z * (1.0 / 6227020800L) + 1.0 / 39916800;
      odd = (((odd * z + 1.0 / 362880) * z + 1.0 / 5040) * z + 1.0 / 120) * z + 1.0 / 6;
      double power = Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
      out[to + i] = ((odd * r + even) * z - low + high + 1) * power;
    }
  }

  /**
   * For x = 2ᵏ(1 + f) with 1 + f between √½ and √2, log x = k log 2 + 2 atanh s, where s = f/(2 +
   * f). Since 2s = f − f²/2 + s·f²/2, the rounding of s reaches only the small terms.
   */
  static void plainLog(double[] a, int from, double[] out, int to, int done, int n) {
    for (int i = done; i < n; i++) {
      long bits = Double.doubleToRawLongBits(a[from + i]);
      long exponent = (bits - ROOT_HALF_BITS) >> 52;
      double k = Double.longBitsToDouble(exponent + ROUNDER_BITS) - ROUNDER;
      double f = Double.longBitsToDouble(bits - (exponent << 52)) - 1;
      double s = f / (f + 2);
      double z = s * s;
      double w = z * z;
      double odd = (((w * (2.0 / 19) + 2.0 / 15) * w + 2.0 / 11) * w + 2.0 / 7) * w + 2.0 / 3;
      double even = (((w * (2.0 / 21) + 2.0 / 17) * w + 2.0 / 13) * w + 2.0 / 9) * w + 2.0 / 5;
      double half = f * f * 0.5;
      double small = ((even * z + odd) * z + half) * s + k * LOG_2_LOW;
      out[to + i] = small - half + f + k * LOG_2_HIGH;
    }
  }
}
