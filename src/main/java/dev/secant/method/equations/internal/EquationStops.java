package dev.secant.method.equations.internal;

import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;

/** The test on the scaled residual, and the levels at which a method takes its point for a root. */
public final class EquationStops {
  public static final String STRICT = "scaledResidual";
  public static final double STRICT_TOLERANCE = 1e-14;

  /** Below this, rounding inside F explains a failure to find a step. */
  public static final double LENIENT_TOLERANCE = 1e-9;

  private EquationStops() {}

  public static Stop scaledResidual(double tolerance) {
    return Rules.recorded(STRICT, tolerance);
  }
}
