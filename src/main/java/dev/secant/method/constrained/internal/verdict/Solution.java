package dev.secant.method.constrained.internal.verdict;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.problem.internal.constraints.Constraints;

/** The last accepted point of a constrained method, in the arrays that its stepper shows. */
public final class Solution {
  public final double[] x;
  public final double[] gradient;
  public final double[] multipliers;
  public final double[] constraints;
  public double value = Double.NaN;

  /** As {@link KktError#infeasibility}, or NaN if it has not been measured. */
  public double infeasibility = Double.NaN;

  public Solution(LiftedModel model) {
    x = new double[model.variables];
    gradient = new double[model.variables];
    multipliers = new double[model.constraints];
    constraints = new double[model.constraints];
  }

  /** Takes the point at which the model was last evaluated and differentiated, and completes y. */
  public void set(LiftedModel model, double[] z, double objective, double[] y) {
    System.arraycopy(z, 0, x, 0, x.length);
    System.arraycopy(y, 0, multipliers, 0, multipliers.length);
    System.arraycopy(model.values, 0, constraints, 0, constraints.length);
    model.completeMultipliers(1, y);
    model.lagrangianGradient(y, gradient);
    value = objective;
  }

  public void copy(Solution other) {
    Vectors.copy(other.x, x);
    Vectors.copy(other.gradient, gradient);
    Vectors.copy(other.multipliers, multipliers);
    Vectors.copy(other.constraints, constraints);
    value = other.value;
    infeasibility = other.infeasibility;
  }

  /** Feasible points compare by value, and any others by their largest violation. */
  public boolean isBetterThan(Solution other, Constraints all) {
    boolean feasible = infeasibility <= KktError.TOLERANCE;
    if (Double.isNaN(other.value) || feasible != (other.infeasibility <= KktError.TOLERANCE)) {
      return feasible || Double.isNaN(other.value);
    }
    return feasible
        ? value < other.value
        : all.violation(constraints) < all.violation(other.constraints);
  }
}
