package dev.secant.method.equations.internal;

import java.util.function.Function;

/**
 * One algorithm of a run, with the rule that ends its turn.
 *
 * @param maxIdleSteps the iterations within which its least ‖F‖ must fall by the factor {@code
 *     reduction}
 * @param conclusive whether its failure to find a step shows that rounding may be the cause
 * @param fromStart whether it begins at the start, not at the best point so far
 */
public record Attempt(
    String name,
    Function<Position, EquationAlgorithm> algorithm,
    int maxIdleSteps,
    double reduction,
    boolean conclusive,
    boolean fromStart) {

  /** A method on its own, which goes on while ‖F‖ falls by a thousandth. */
  public static Attempt alone(
      String name, Function<Position, EquationAlgorithm> algorithm, int maxIdleSteps) {
    return new Attempt(name, algorithm, maxIdleSteps, 0.999, true, false);
  }

  public Attempt restarted() {
    return new Attempt(name, algorithm, maxIdleSteps, reduction, conclusive, true);
  }
}
