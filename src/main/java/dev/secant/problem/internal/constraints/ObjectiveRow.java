package dev.secant.problem.internal.constraints;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import java.util.List;
import java.util.Optional;

/** An objective as a vector function with one output. */
public record ObjectiveRow(Objective objective) implements VectorFunction {
  @Override
  public int size() {
    return objective.size();
  }

  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public String name() {
    return objective.name();
  }

  @Override
  public List<String> variables() {
    return objective.variables();
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    outputs[0] = objective.value(x);
  }

  @Override
  public boolean hasTangent() {
    return true;
  }

  @Override
  public boolean hasAdjoint() {
    return true;
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    double[] gradient = new double[size()];
    objective.evaluate(x, gradient);
    product[0] = Vectors.dot(gradient, vector);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    objective.evaluate(x, product);
    Vectors.scale(vector[0], product, product);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return objective.diagnose(x);
  }
}
