package dev.secant.problem.internal;

import dev.secant.problem.Objective;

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
    Points.requireLength(this, "point", x, size);
    Points.requireLength(this, "gradient", gradient, size);
    return code.evaluate(x, gradient);
  }

  @Override
  public String toString() {
    return "objective (" + size + " variables)";
  }
}
