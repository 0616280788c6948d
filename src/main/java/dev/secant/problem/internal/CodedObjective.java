package dev.secant.problem.internal;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Objective;
import java.util.Arrays;

/** An objective whose value and gradient come from a user's code. */
public record CodedObjective(int size, Code code) implements Objective {
  public CodedObjective {
    Points.requirePositive("variables", size);
  }

  @Override
  public String name() {
    return "objective";
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    Points.requireGradient(this, x, gradient);
    // Cleared, so that code may add to the entries or skip those that are 0.
    Parallel.blocks(size, (from, to) -> Arrays.fill(gradient, from, to, 0));
    return code.evaluate(x, gradient);
  }

  @Override
  public String toString() {
    return "objective (" + size + " variables)";
  }
}
