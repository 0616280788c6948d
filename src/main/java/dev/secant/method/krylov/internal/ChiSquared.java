package dev.secant.method.krylov.internal;

/** The distribution of a sum of squares of independent standard normal numbers. */
public final class ChiSquared {
  private ChiSquared() {}

  /** P(χ² ≤ x), from the power series of the incomplete gamma function (DLMF 8.7.1). */
  public static double probability(double x, long degrees) {
    double a = degrees / 2.0;
    double half = x / 2;
    if (!(half > 0)) {
      return half == 0 ? 0 : Double.NaN;
    }
    if (half > a + 10 * Math.sqrt(a) + 40) {
      return 1;
    }
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= half / (a + k);
      sum += term;
    }
    return Math.min(1, sum * Math.exp(a * Math.log(half) - half - logGamma(a + 1)));
  }

  /** Stirling's series, after shifting the argument to where it holds to 14 digits. */
  private static double logGamma(double argument) {
    double z = argument;
    double shift = 1;
    for (; z < 20; z++) {
      shift *= z;
    }
    double w = 1 / (z * z);
    double series = (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680))) / z;
    return (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + series - Math.log(shift);
  }
}
