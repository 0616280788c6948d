package dev.secant.method.step.internal.globalization;

import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.subproblem.Steps;
import dev.secant.run.internal.Figures;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link ModelStepper} steps.
 *
 * @param search a line search that replaces the trust region
 * @param radius the first radius, or infinity to take it from the first step
 * @param accuracy the factor by which an inner solve lowers rᵀM⁻¹r, or {@link #ADAPTIVE}
 * @param diagonal whether the preconditioner leaves out the problem's levels and inner product
 */
public record StepOptions(
    @Nullable LineSearch search,
    double radius,
    double accuracy,
    boolean diagonal,
    boolean earlyExit)
    implements Serializable {
  /** The accuracy that follows the progress of the run. */
  public static final double ADAPTIVE = 0;

  /** Nothing chosen. */
  public static final StepOptions STANDARD =
      new StepOptions(null, Double.POSITIVE_INFINITY, ADAPTIVE, false, false);

  public StepOptions {
    if (search != null && Double.isFinite(radius)) {
      throw new IllegalArgumentException(
          "lineSearch(...) replaces the trust region, so radius(...) cannot go with it. Drop one.");
    }
  }

  public StepOptions withSearch(LineSearch given) {
    return new StepOptions(given, radius, accuracy, diagonal, earlyExit);
  }

  public StepOptions withRadius(double first) {
    Steps.requireRadius(first);
    return new StepOptions(search, first, accuracy, diagonal, earlyExit);
  }

  public StepOptions withoutRadius() {
    return new StepOptions(search, STANDARD.radius, accuracy, diagonal, earlyExit);
  }

  public StepOptions withAccuracy(double factor) {
    if (!(factor > 1 && Double.isFinite(factor))) {
      throw new IllegalArgumentException(
          "The accuracy is " + factor + "; give a factor above 1 for the residual, such as 100.");
    }
    return new StepOptions(search, radius, factor, diagonal, earlyExit);
  }

  public StepOptions withDiagonal() {
    return new StepOptions(search, radius, accuracy, true, earlyExit);
  }

  public StepOptions withEarlyExit() {
    return new StepOptions(search, radius, accuracy, diagonal, true);
  }

  public boolean hasTrustRegion() {
    return search == null;
  }

  /** The calls that choose these options. */
  @Override
  public String toString() {
    return (search == null ? "" : ".lineSearch(" + search + ")")
        + (Double.isFinite(radius) ? ".radius(" + Figures.exact(radius) + ")" : "")
        + (accuracy == ADAPTIVE ? "" : ".accuracy(" + Figures.exact(accuracy) + ")")
        + (diagonal ? ".diagonalPreconditioner()" : "")
        + (earlyExit ? ".earlyExit()" : "");
  }
}
