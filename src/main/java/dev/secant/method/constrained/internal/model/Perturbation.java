package dev.secant.method.constrained.internal.model;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;

/** Seeded moves away from a start that is symmetric, undefined or a dead end. */
public final class Perturbation {
  /**
   * The violated constraints set a variable's size only where they disagree with it by this factor.
   */
  private static final double DISAGREEMENT = 1e3;

  private Perturbation() {}

  /**
   * A point in the bounds that differs from x by up to a fraction of each variable's size.
   *
   * @param upwards whether every variable grows, as the domains of roots and logarithms ask
   */
  public static double[] of(
      LiftedModel model, double[] x, double fraction, int seed, boolean upwards) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] sizes = Scaling.ofVariables(model, x);
    double[] suggested = sizesFromViolation(model, x);
    double[] moved = x.clone();
    for (int j = 0; j < x.length; j++) {
      double ratio = suggested[j] / sizes[j];
      boolean disagrees =
          Double.isFinite(ratio) && ratio > 0 && (ratio > DISAGREEMENT || ratio < 1 / DISAGREEMENT);
      double size = Math.max(Math.abs(x[j]), disagrees && x[j] == 0 ? suggested[j] : sizes[j]);
      double change =
          fraction * Math.min(model.upper[j] - model.lower[j], size) * random.nextDouble(0.3, 1);
      moved[j] += upwards || random.nextBoolean() ? change : -change;
      moved[j] = Math.max(model.lower[j], Math.min(model.upper[j], moved[j]));
    }
    return moved;
  }

  /**
   * How far each variable must move, to first or second order, to matter to a violated constraint.
   */
  private static double[] sizesFromViolation(LiftedModel model, double[] x) {
    double[] sizes = new double[x.length];
    if (!Double.isFinite(model.evaluate(Arrays.copyOf(x, model.size))) || !model.differentiate()) {
      return sizes;
    }
    double[] weights = new double[model.rows];
    for (int i = 0; i < model.constraints; i++) {
      double excess =
          model.values[i]
              - Math.max(model.lowerSides[i], Math.min(model.upperSides[i], model.values[i]));
      weights[i] = excess == 0 ? 0 : 1 / excess;
    }
    model.completeMultipliers(0, weights);
    model.approximation().reset(Scaling.ofVariables(model, x), 0);
    model.assembleHessian(0, weights);
    DMatrixSparseCSC jacobian = model.jacobian;
    for (int j = 0; j < x.length; j++) {
      double rate = Math.sqrt(Math.abs(model.hessian().unsafe_get(j, j)));
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        rate = Math.max(rate, Math.abs(jacobian.nz_values[k] * weights[jacobian.nz_rows[k]]));
      }
      sizes[j] = 1 / rate;
    }
    return sizes;
  }
}
