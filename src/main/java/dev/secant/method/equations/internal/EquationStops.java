package dev.secant.method.equations.internal;

import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import java.util.List;

/** The tests on the scaled residual, with the tolerances that the methods are built around. */
public final class EquationStops {
  public static final String STRICT = "scaledResidual";
  public static final double STRICT_TOLERANCE = 1e-14;

  /** Measured only when no Newton step lowers the residual. */
  public static final String LENIENT = "scaledResidualAtStall";

  /** Below this, rounding inside F explains a failure to find a step. */
  public static final double LENIENT_TOLERANCE = 1e-9;

  private EquationStops() {}

  public static Stop scaledResidual(double tolerance) {
    return Rules.recorded(STRICT, tolerance);
  }

  /** The stops of a sentence that names none. */
  public static List<Stop> defaults() {
    return List.of(
        scaledResidual(STRICT_TOLERANCE),
        Rules.recorded(LENIENT, LENIENT_TOLERANCE),
        Rules.iterations(100_000));
  }
}
