package dev.secant.run;

import dev.secant.run.internal.Figures;
import java.io.Serializable;

/**
 * A stop beside its measure at the returned point.
 *
 * @param stop the test or budget
 * @param measure its measure; for a budget, the amount spent
 * @param holds whether the test is met or the budget is spent
 */
public record Reading(Stop stop, double measure, boolean holds) implements Serializable {
  @Override
  public String toString() {
    String limit = Figures.exact(stop.limit());
    return switch (stop.outcome()) {
      case CONVERGED ->
          stop.name()
              + ": "
              + Figures.rounded(
                  measure, Math.abs(stop.limit() - measure) < 0.01 * Math.abs(measure) ? 12 : 3)
              + (holds ? " ≤ " : " > ")
              + limit;
      case STOPPED -> stop.name() + ": " + holds;
      default -> stop.name() + ": " + Figures.rounded(measure, 7) + " of " + limit;
    };
  }
}
