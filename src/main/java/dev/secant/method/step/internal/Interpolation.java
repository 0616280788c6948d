package dev.secant.method.step.internal;

import dev.secant.method.step.LineSearch.Trial;

/** The minimiser of a polynomial through two trials; NaN if the polynomial has none. */
public final class Interpolation {
  private Interpolation() {}

  /** From both values and both slopes. */
  public static double cubic(Trial a, Trial b) {
    double width = b.step() - a.step();
    double z = a.slope() + b.slope() - 3 * (b.value() - a.value()) / width;
    double scale = Math.max(Math.abs(z), Math.max(Math.abs(a.slope()), Math.abs(b.slope())));
    double square = (z / scale) * (z / scale) - (a.slope() / scale) * (b.slope() / scale);
    double root = Math.copySign(scale * Math.sqrt(square), width);
    return b.step() - width * (b.slope() + root - z) / (b.slope() - a.slope() + 2 * root);
  }

  /** From both values and the first slope. */
  public static double quadratic(Trial a, Trial b) {
    double width = b.step() - a.step();
    double curvature = b.value() - a.value() - a.slope() * width;
    return curvature > 0 ? a.step() - a.slope() * width / (2 * curvature) * width : Double.NaN;
  }

  /** From the slopes alone, for values that rounding has made useless. */
  public static double secant(Trial a, Trial b) {
    double curvature = (b.slope() - a.slope()) / (b.step() - a.step());
    return curvature > 0 ? a.step() - a.slope() / curvature : Double.NaN;
  }

  /** The nearest number in [low, high], or the fallback for NaN. */
  public static double clip(double step, double low, double high, double fallback) {
    return Double.isNaN(step) ? fallback : Math.max(low, Math.min(high, step));
  }
}
