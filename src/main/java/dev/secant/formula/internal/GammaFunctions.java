package dev.secant.formula.internal;

import java.util.stream.IntStream;

/**
 * The gamma function, its logarithm and its logarithmic derivatives on the whole real line.
 * Equation numbers are those of Abramowitz and Stegun.
 */
final class GammaFunctions {
  /** B₂, B₄, ..., B₁₆. */
  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };

  /** From here on, the asymptotic series with those Bernoulli numbers are exact to rounding. */
  private static final double ASYMPTOTIC = 12;

  /** Γ(172) and 171! overflow. */
  private static final int OVERFLOW = 172;

  private static final double EULER = 0.5772156649015329;
  private static final double LOG_ROOT_TWO_PI = 0.9189385332046728;

  /** (ζ(k) - 1)/k for k ≥ 2. At |t| = 1/2, term k of 6.1.33 is about 4⁻ᵏ/k. */
  private static final double[] TAYLOR =
      IntStream.range(2, 28).mapToDouble(k -> hurwitzZeta(k, 2) / k).toArray();

  private GammaFunctions() {}

  /** log |Γ(x)|, which is +∞ at the poles. */
  static double lgamma(double x) {
    if (x >= ASYMPTOTIC) {
      double series = 0;
      for (int k = BERNOULLI.length; k > 0; k--) {
        series = series / (x * x) + BERNOULLI[k - 1] / (2 * k * (2 * k - 1));
      }
      return (x - 0.5) * (Math.log(x) - 1) + (LOG_ROOT_TWO_PI - 0.5) + series / x; // 6.1.40
    }
    if (x < -0.5) {
      return Math.log(Math.PI / Math.abs(x * sinPi(x))) - lgamma(-x); // 6.1.17
    }
    if (x < 0.5) {
      return nearTwo(x) - Math.log1p(x) - Math.log(Math.abs(x));
    }
    if (x < 1.5) {
      return nearTwo(x - 1) - Math.log(x);
    }
    return nearTwo(x - Math.rint(x)) + (x < 2.5 ? 0 : Math.log(factorsDownToTwo(x)));
  }

  /** Γ(x), exact for small whole x, and NaN at the negative poles. */
  static double gamma(double x) {
    if (x < -0.5) {
      return x == Math.rint(x) ? Double.NaN : -Math.PI / (x * sinPi(x)) / gamma(-x);
    }
    if (x >= OVERFLOW) {
      return Double.POSITIVE_INFINITY;
    }
    double whole = Math.rint(x);
    double nearTwo = Math.exp(nearTwo(x - whole));
    return whole >= 2 ? nearTwo * factorsDownToTwo(x) : nearTwo / (whole == 1 ? x : x * (x + 1));
  }

  /** ψ(x) = Γ'(x)/Γ(x). */
  static double digamma(double x) {
    if (x < 0) {
      double fraction = x - Math.rint(x);
      return fraction == 0 ? Double.NaN : digamma(1 - x) - Math.PI / Math.tan(Math.PI * fraction);
    }
    double shifted = x;
    double skipped = 0;
    while (shifted < ASYMPTOTIC) {
      skipped += 1 / shifted;
      shifted++;
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = (series + BERNOULLI[k - 1] / (2 * k)) / (shifted * shifted);
    }
    return Math.log(shifted) - 0.5 / shifted - series - skipped; // 6.3.18
  }

  /** The derivative of ψ of a whole order, by 6.4.10; NaN for any other order. */
  static double polygamma(double order, double x) {
    if (order == 0) {
      return digamma(x);
    }
    if (!(order > 0 && order < OVERFLOW - 1) || order != Math.rint(order)) {
      return Double.NaN;
    }
    int s = (int) order + 1;
    double sign = s % 2 == 0 ? 1 : -1;
    if (!(x < 0)) {
      return sign * gamma(s) * hurwitzZeta(s, x);
    }
    // The sum of (x + k)⁻ˢ over all whole k has period 1; take away its part for k < 0.
    double fraction = x - Math.rint(x);
    double periodic = hurwitzZeta(s, fraction) + sign * hurwitzZeta(s, 1 - fraction);
    return sign * gamma(s) * (periodic - sign * hurwitzZeta(s, 1 - x));
  }

  /** Σ (x + k)⁻ˢ over k ≥ 0 for x > -1, by the Euler-Maclaurin formula. */
  private static double hurwitzZeta(int s, double x) {
    int direct = (int) Math.max(0, Math.ceil(ASYMPTOTIC + s - x));
    double shifted = x + direct;
    double series = 0.5;
    double factor = s / (2 * shifted);
    for (int k = 1; k <= BERNOULLI.length; k++) {
      series += BERNOULLI[k - 1] * factor;
      factor *= (s + 2.0 * k - 1) * (s + 2 * k) / ((2 * k + 1) * (2 * k + 2) * shifted * shifted);
    }
    double sum = Math.pow(shifted, 1 - s) * (1.0 / (s - 1) + series / shifted);
    for (int k = direct - 1; k >= 0; k--) {
      sum += s == 2 ? 1 / ((x + k) * (x + k)) : Math.pow(x + k, -s);
    }
    return sum;
  }

  /** log Γ(2 + t) for |t| ≤ 1/2, by 6.1.33. */
  private static double nearTwo(double t) {
    double series = 0;
    for (int k = TAYLOR.length - 1; k >= 0; k--) {
      series = TAYLOR[k] - t * series;
    }
    return t * (1 - EULER + t * series);
  }

  /** Γ(x)/Γ(2 + t), where t is x less the nearest whole number. */
  private static double factorsDownToTwo(double x) {
    double product = 1;
    for (int k = (int) Math.rint(x) - 2; k > 0; k--) {
      product *= x - k;
    }
    return product;
  }

  private static double sinPi(double x) {
    double whole = Math.rint(x);
    return (whole % 2 == 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
  }
}
