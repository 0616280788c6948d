package dev.secant.method.equations.internal;

import java.util.function.Function;

/**
 * A stage's place in a run.
 *
 * @param patience the iterations that it gets to bring its least residual down by {@code gain}
 * @param conclusive whether its failure to find a step shows that rounding may be the cause
 * @param fromStart whether it goes back to the start, not to the best point so far
 */
public record Attempt(
    String name,
    Function<Position, EquationAlgorithm> stage,
    int patience,
    double gain,
    boolean conclusive,
    boolean fromStart) {

  /** A method on its own, which goes on while it gains anything. */
  public static Attempt alone(
      String name, Function<Position, EquationAlgorithm> stage, int patience) {
    return new Attempt(name, stage, patience, 0.999, true, false);
  }

  public Attempt restarted() {
    return new Attempt(name, stage, patience, gain, conclusive, true);
  }
}
