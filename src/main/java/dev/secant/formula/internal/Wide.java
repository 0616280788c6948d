package dev.secant.formula.internal;

/**
 * The number {@code mantissa} × 2^{@code exponent}, which neither overflows nor underflows. Numbers
 * of ordinary size have the exponent 0, and their arithmetic rounds as that of doubles does.
 */
record Wide(double mantissa, double exponent) {
  static final Wide ONE = new Wide(1, 0);
  static final Wide NAN = new Wide(Double.NaN, 0);

  /** Mantissas stay within 2^±RANGE, so that their products are normal doubles. */
  private static final int RANGE = 480;

  /** Exponents beyond this only keep the order of their numbers, as for exp(1/ε). */
  private static final double SATURATED = 1e290;

  /** Beyond this, exp(-|a|) is negligible beside 1. */
  private static final double TAIL = 40;

  private static final double LOG_2 = Math.log(2);

  static Wide of(double value) {
    return of(value, 0);
  }

  static Wide of(double mantissa, double exponent) {
    if (mantissa == 0 || !Double.isFinite(mantissa)) {
      return new Wide(mantissa, 0);
    }
    int own = Math.getExponent(mantissa);
    if (Math.abs(own + exponent) <= RANGE) {
      return new Wide(exponent == 0 ? mantissa : Math.scalb(mantissa, (int) exponent), 0);
    }
    return exponent != 0 && Math.abs(own) <= RANGE
        ? new Wide(mantissa, exponent)
        : new Wide(Math.scalb(mantissa, -own), exponent + own);
  }

  /** The nearest double. */
  double value() {
    return exponent == 0 ? mantissa : scaled(mantissa, exponent);
  }

  /** Math.scalb takes slow steps through subnormal numbers, even to a result that is plainly 0. */
  private static double scaled(double mantissa, double exponent) {
    return exponent < 2 * Double.MIN_EXPONENT ? 0 * mantissa : Math.scalb(mantissa, (int) exponent);
  }

  Wide negate() {
    return new Wide(-mantissa, exponent);
  }

  Wide abs() {
    return new Wide(Math.abs(mantissa), exponent);
  }

  Wide times(Wide other) {
    return of(mantissa * other.mantissa, exponent + other.exponent);
  }

  private Wide over(Wide other) {
    return of(mantissa / other.mantissa, exponent - other.exponent);
  }

  private Wide plus(Wide other) {
    if (mantissa == 0 || other.mantissa == 0) {
      return mantissa == 0 ? other : this;
    }
    return exponent < other.exponent
        ? other.plus(this)
        : of(mantissa + scaled(other.mantissa, other.exponent - exponent), exponent);
  }

  private boolean isTiny() {
    return exponent < 0;
  }

  private double log() {
    return Math.abs(exponent) >= SATURATED ? Double.NaN : Math.log(mantissa) + exponent * LOG_2;
  }

  private Wide exp() {
    double a = value();
    if (!(Math.abs(a) > RANGE) || Double.isInfinite(mantissa)) {
      return of(Math.exp(a));
    }
    if (Math.abs(a) >= SATURATED) {
      return new Wide(1, Math.copySign(SATURATED * abs().log(), a));
    }
    double twos = Math.rint(a / LOG_2);
    double rest = Math.fma(-twos, LOG_2, a);
    return of(Math.abs(rest) < 1 ? Math.exp(rest) : 1, twos);
  }

  private Wide pow(double power) {
    double plain = Math.pow(value(), power);
    if (mantissa == 0 || power == 0 || (exponent == 0 && isNormal(plain))) {
      return of(plain);
    }
    double sign = mantissa > 0 ? 1 : Math.pow(-1, power);
    int own = Math.getExponent(mantissa);
    double twos = (exponent + own) * power;
    double rest = (twos - Math.rint(twos)) * LOG_2;
    Wide size = of(power * Math.log(Math.scalb(Math.abs(mantissa), -own)) + rest).exp();
    return of(sign * size.mantissa, size.exponent + Math.rint(twos));
  }

  private static boolean isNormal(double value) {
    return Double.isFinite(value) && Math.abs(value) >= Double.MIN_NORMAL;
  }

  /** An operation on this number and, if it takes two, on b. */
  Wide apply(Operation operation, Wide b) {
    return switch (operation) {
      case ADD -> plus(b);
      case SUBTRACT -> plus(b.negate());
      case MULTIPLY -> times(b);
      case DIVIDE -> over(b);
      case NEGATE -> negate();
      case ABS -> abs();
      case MIN -> plus(b.negate()).mantissa > 0 || Double.isNaN(b.mantissa) ? b : this;
      case MAX -> plus(b.negate()).mantissa < 0 || Double.isNaN(b.mantissa) ? b : this;
      case POWER -> pow(b.value());
      case SQRT -> exponent == 0 ? of(Math.sqrt(mantissa)) : pow(0.5);
      case CBRT -> abs().pow(1.0 / 3).times(of(Math.signum(mantissa)));
      case HYPOT -> times(this).plus(b.times(b)).pow(0.5);
      case ATAN2 -> of(Math.atan2(over(b.abs()).value(), Math.signum(b.mantissa)));
      case SIGN, STEP -> of(operation.apply(mantissa, 0));
      case EXP -> exp();
      case LOG -> of(log());
      case LOG2 -> of(log() / LOG_2);
      case LOG10 -> of(log() / Math.log(10));
      case SIGMOID -> ONE.over(ONE.plus(negate().exp()));
      default -> isTiny() ? nearZero(operation, b) : inTails(operation, b);
    };
  }

  private Wide nearZero(Operation operation, Wide b) {
    return switch (operation) {
      case SIN, TAN, ASIN, ATAN, SINH, TANH, ASINH, ATANH, EXPM1, LOG1P -> this;
      case ERF -> times(of(2 / Math.sqrt(Math.PI)));
      case GAMMA -> ONE.over(this);
      case DIGAMMA -> ONE.over(negate());
      case LGAMMA -> of(-abs().log());
      default -> of(operation.apply(Math.copySign(Double.MIN_VALUE, mantissa), b.value()));
    };
  }

  /** The plain function, or its asymptotic form where that overflows or underflows. */
  private Wide inTails(Operation operation, Wide b) {
    double a = value();
    double plain = operation.apply(a, b.value());
    if (isNormal(plain) || Math.abs(a) < TAIL / 2) {
      return of(plain);
    }
    return switch (operation) {
      case EXPM1 -> exp();
      case COSH, SINH -> abs().exp().times(of(Math.copySign(0.5, plain)));
      case LOG1P -> of(log());
      case SOFTPLUS -> a < 0 ? exp() : this;
      case GAMMA -> a > 0 ? of(GammaFunctions.lgamma(a)).exp() : NAN;
      case ERFC -> times(negate()).exp().times(of(Functions.scaledErfc(a)));
      case NORMCDF -> times(of(-Math.sqrt(0.5))).inTails(Operation.ERFC, b).times(of(0.5));
      default -> of(plain);
    };
  }
}
