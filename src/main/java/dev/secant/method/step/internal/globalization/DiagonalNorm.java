package dev.secant.method.step.internal.globalization;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.step.internal.subproblem.NewtonSystem;

/**
 * The weights D of a trust region ‖s‖² = Σ Dᵢsᵢ² ≤ Δ² that does not depend on the units of the
 * variables or of f. Dᵢ is |Hᵢᵢ|, but at least gᵢ²/2F, where F is the larger of |f| and the
 * decrease so far. That is the curvature of a parabola with slope gᵢ that falls by F, and it stops
 * a variable at an inflection point from taking a huge step.
 */
final class DiagonalNorm {
  private final double[] weights;

  /** The value at the start of the first run. */
  double firstValue;

  DiagonalNorm(int size, double firstValue) {
    weights = new double[size];
    this.firstValue = firstValue;
  }

  /** The weights at a point, all positive and finite, in an array that the next call reuses. */
  double[] weights(NewtonSystem system, double[] x, double[] gradient, double value) {
    double decrease = Math.max(Math.abs(value), firstValue - value);
    double factor = decrease >= Double.MIN_NORMAL ? 0.5 / decrease : 0;
    Parallel.blocks(
        weights.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double curvature = Math.abs(system.diagonal(i));
            double least = factor * gradient[i] * gradient[i];
            double weight = curvature > least ? curvature : least;
            weights[i] = isUsable(weight) ? weight : withoutCurvature(x[i], gradient[i]);
          }
        });
    return weights;
  }

  /** Nothing shows the unit, so a Jacobi step is as long as the variable is large. */
  private static double withoutCurvature(double x, double derivative) {
    double weight = Math.abs(derivative / (x == 0 ? 1 : x));
    return isUsable(weight) ? weight : Double.MIN_NORMAL;
  }

  private static boolean isUsable(double weight) {
    return weight >= Double.MIN_NORMAL && weight < Double.POSITIVE_INFINITY;
  }
}
