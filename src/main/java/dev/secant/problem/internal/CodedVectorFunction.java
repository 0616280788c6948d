package dev.secant.problem.internal;

import dev.secant.problem.VectorFunction;

/** A vector function whose values come from a user's code. */
public record CodedVectorFunction(String name, int size, int outputs, Code code)
    implements VectorFunction {
  public CodedVectorFunction {
    Points.requirePositive("variables", size);
    Points.requirePositive("outputs", outputs);
  }

  @Override
  public void evaluate(double[] x, double[] values) {
    Points.requireValues(this, x, values);
    code.evaluate(x, values);
  }

  @Override
  public String toString() {
    return name + " (" + size + " variables, " + outputs + " outputs)";
  }
}
