package dev.secant.method.krylov.internal;

import dev.secant.method.krylov.Recycling;
import dev.secant.problem.internal.Points;
import dev.secant.run.internal.Figures;
import java.io.Serializable;
import java.util.Locale;

/** The one implementation of {@link Recycling}. */
public record RecyclingPlan(Kind kind, int pairs, double tolerance)
    implements Recycling, Serializable {
  private static final int PAIRS = 100;

  /** How the Krylov space of a solve is reused. */
  public enum Kind {
    NONE("none"),
    LBFGS("L-BFGS"),
    SPECTRAL("spectral"),
    DEFLATION("deflation");

    private final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  public static RecyclingPlan of(Kind kind) {
    return new RecyclingPlan(kind, PAIRS, Double.MAX_VALUE);
  }

  public static RecyclingPlan of(Recycling recycling) {
    if (recycling instanceof RecyclingPlan plan) {
      return plan;
    }
    throw new IllegalArgumentException("Use Recycling.none, lbfgs, spectral or deflation.");
  }

  @Override
  public Recycling memory(int count) {
    return new RecyclingPlan(kind, Points.requirePositive("pairs", count), tolerance);
  }

  @Override
  public Recycling converged(double fraction) {
    if (kind != Kind.SPECTRAL && kind != Kind.DEFLATION) {
      throw new IllegalArgumentException(
          "converged(...) picks Ritz pairs, which only spectral and deflation recycling use.");
    }
    if (!(fraction >= 0)) {
      throw new IllegalArgumentException("The tolerance is " + fraction + "; give 0 or more.");
    }
    return new RecyclingPlan(kind, pairs, fraction);
  }

  @Override
  public String name() {
    return kind.label + (tolerance < Double.MAX_VALUE ? " ≤ " + Figures.exact(tolerance) : "");
  }

  @Override
  public String toString() {
    return "Recycling."
        + kind.name().toLowerCase(Locale.ROOT)
        + "()"
        + (pairs == PAIRS ? "" : ".memory(" + pairs + ")")
        + (tolerance < Double.MAX_VALUE ? ".converged(" + Figures.exact(tolerance) + ")" : "");
  }
}
