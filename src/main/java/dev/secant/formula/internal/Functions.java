package dev.secant.formula.internal;

/** The functions of formulas that {@link Math} lacks. Compiled code calls them by name. */
final class Functions {
  private static final double LOG_2 = Math.log(2);
  private static final double ROOT_PI = Math.sqrt(Math.PI);

  /** Beyond this, 1 + x² rounds to x². */
  private static final double LARGE = 0x1p28;

  private static final double ERFC_UNDERFLOW = 28;

  private Functions() {}

  static double sign(double x) {
    return Math.signum(x);
  }

  static double step(double x) {
    return x > 0 ? 1 : x <= 0 ? 0 : Double.NaN;
  }

  static double when(double condition, double value) {
    return condition == 0 ? 0 : value;
  }

  static double less(double a, double b) {
    return a < b ? 1 : 0;
  }

  static double lessOrEqual(double a, double b) {
    return a <= b ? 1 : 0;
  }

  static double equal(double a, double b) {
    return a == b ? 1 : 0;
  }

  static double mod(double a, double b) {
    return a - b * Math.floor(a / b);
  }

  static double sigmoid(double x) {
    double decay = Math.exp(-Math.abs(x));
    return (x < 0 ? decay : 1) / (1 + decay);
  }

  static double softplus(double x) {
    return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  }

  /** In the lower tail, x is squared before it is divided by √2, which would round it. */
  static double normcdf(double x) {
    double scaled = -x / Math.sqrt(2);
    if (!(scaled >= 1 && scaled <= ERFC_UNDERFLOW)) {
      return erfc(scaled) / 2;
    }
    double root = gaussian(x / 2);
    return scaledErfc(scaled) / 2 * root * root;
  }

  /** Exact at powers of two. */
  static double log2(double x) {
    int exponent = x > 0.5 && x < 2 ? 0 : Math.getExponent(x);
    return exponent + Math.log(Math.scalb(x, -exponent)) / LOG_2;
  }

  static double asinh(double x) {
    double a = Math.abs(x);
    return Math.copySign(
        a > LARGE ? Math.log(a) + LOG_2 : Math.log1p(a + a * a / (1 + Math.sqrt(1 + a * a))), x);
  }

  static double acosh(double x) {
    if (x < 1) {
      return Double.NaN;
    }
    return x > LARGE ? Math.log(x) + LOG_2 : Math.log1p(x - 1 + Math.sqrt((x - 1) * (x + 1)));
  }

  static double atanh(double x) {
    double a = Math.abs(x);
    return Math.copySign(0.5 * Math.log1p(2 * a / (1 - a)), x);
  }

  static double erf(double x) {
    double a = Math.abs(x);
    if (!(a < 2)) {
      return Math.copySign(1 - erfc(a), x);
    }
    // erf x = (2/√π) exp(-x²) Σ x (2x²)ⁿ / (2n + 1)!!, whose terms have one sign.
    double term = a;
    double sum = a;
    for (int odd = 3; term > 0x1p-55 * sum; odd += 2) {
      term *= 2 * a * a / odd;
      sum += term;
    }
    return Math.copySign(2 / ROOT_PI * gaussian(a) * sum, x);
  }

  static double erfc(double x) {
    if (x < 1) {
      return 1 - erf(x);
    }
    return x > ERFC_UNDERFLOW ? 0 : scaledErfc(x) * gaussian(x);
  }

  /** exp(x²) erfc(x) for x ≥ 1, by the even part of Laplace's continued fraction. */
  static double scaledErfc(double x) {
    double twice = 2 * x * x;
    double tail = 0;
    for (int n = 6 + (int) (220 / twice); n > 0; n--) {
      tail = (2.0 * n - 1) * (2 * n) / (twice + 4 * n + 1 - tail);
    }
    return 2 * x / ROOT_PI / (twice + 1 - tail);
  }

  /** exp(-x²), split so that the rounding of x² is not magnified. */
  private static double gaussian(double x) {
    double head = (float) x;
    return Math.exp(-head * head) * Math.exp((head - x) * (head + x));
  }
}
