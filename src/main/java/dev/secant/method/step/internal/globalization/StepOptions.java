package dev.secant.method.step.internal.globalization;

import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.subproblem.Steps;
import dev.secant.run.internal.Copyable;
import dev.secant.run.internal.Figures;
import org.jspecify.annotations.Nullable;

/** How a {@link ModelStepper} steps. */
public final class StepOptions extends Copyable<StepOptions> {
  /** The accuracy that follows the progress of the run. */
  public static final double ADAPTIVE = 0;

  /** Nothing chosen. */
  public static final StepOptions STANDARD = new StepOptions();

  /** A line search that replaces the trust region. */
  public @Nullable LineSearch search;

  /** The first radius, or infinity to take it from the first step. */
  public double radius = Double.POSITIVE_INFINITY;

  /** The factor by which an inner solve lowers rᵀM⁻¹r, or {@link #ADAPTIVE}. */
  public double accuracy = ADAPTIVE;

  /** Whether the preconditioner is the diagonal, whatever else the problem offers. */
  public boolean diagonal;

  public boolean earlyExit;

  public StepOptions withSearch(LineSearch given) {
    return with(next -> next.search = given).checked();
  }

  public StepOptions withRadius(double first) {
    Steps.requireRadius(first);
    return with(next -> next.radius = first).checked();
  }

  public StepOptions withAccuracy(double factor) {
    if (!(factor > 1 && Double.isFinite(factor))) {
      throw new IllegalArgumentException(
          "The accuracy is " + factor + "; give a factor above 1 for the residual, such as 100.");
    }
    return with(next -> next.accuracy = factor);
  }

  public StepOptions withDiagonal() {
    return with(next -> next.diagonal = true);
  }

  public StepOptions withEarlyExit() {
    return with(next -> next.earlyExit = true);
  }

  public boolean hasTrustRegion() {
    return search == null;
  }

  private StepOptions checked() {
    if (search != null && Double.isFinite(radius)) {
      throw new IllegalArgumentException(
          "lineSearch(...) replaces the trust region, so radius(...) cannot go with it. Drop one.");
    }
    return this;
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
