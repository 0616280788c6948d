package dev.secant.run.internal;

import dev.secant.run.Reading;
import java.io.Serializable;

/** The one implementation of {@link Reading}. */
record Measurement(Rule stop, double measure) implements Reading, Serializable {
  /** NaN never ends a run. */
  @Override
  public boolean holds() {
    return stop.isTest() ? measure <= stop.limit() : measure >= stop.limit();
  }

  @Override
  public String toString() {
    String limit = Figures.exact(stop.limit());
    int digits = Math.abs(stop.limit() - measure) < 0.01 * Math.abs(measure) ? 12 : 3;
    return stop.name()
        + ": "
        + switch (stop.outcome()) {
          case CONVERGED -> Figures.rounded(measure, digits) + (holds() ? " ≤ " : " > ") + limit;
          case STOPPED -> holds();
          default -> Figures.rounded(measure, 7) + " of " + limit;
        };
  }
}
