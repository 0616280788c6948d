package dev.secant.method.step.internal.bounds;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Bounds;

/** How far a point can move within bounds. */
public final class FeasibleStep {
  private FeasibleStep() {}

  /** The largest t for which x + t · direction is within the bounds; it may be infinite. */
  public static double longest(Bounds bounds, double[] x, double[] direction) {
    return 1
        / Parallel.max(
            x.length,
            (from, to) -> {
              double most = 0;
              for (int i = from; i < to; i++) {
                double bound = direction[i] > 0 ? bounds.upper(i) : bounds.lower(i);
                // On a bound the gap is a zero of either sign.
                double fraction = Math.abs(direction[i] / (bound - x[i]));
                most = fraction > most ? fraction : most;
              }
              return most;
            });
  }
}
