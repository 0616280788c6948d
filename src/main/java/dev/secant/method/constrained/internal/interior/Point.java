package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import java.util.List;

/**
 * A primal-dual iterate of a standard form, with its function values.
 *
 * <p>The distances to the bounds are kept beside the variables. Near a bound of 100 they can then
 * fall below the spacing of doubles there, so no bound is ever relaxed or moved. A missing bound
 * has an infinite distance and a multiplier of 0.
 */
final class Point {
  /**
   * κ_d: a variable with one bound pays this times μ for its distance, so it cannot drift (3.7).
   */
  private static final double DAMPING = 1e-5;

  /** κ_Σ: how far a bound's multiplier may stray from μ/distance (16). */
  private static final double MULTIPLIER_SPREAD = 1e10;

  /** Below this fraction of a bound, the distance is more accurate than the variable. */
  private static final double NEAR = 1e-3;

  final double[] v;
  final double[] toLower;
  final double[] toUpper;
  final double[] y;
  final double[] zLower;
  final double[] zUpper;
  final double[] residuals;
  final double[] gradient;

  /** ∇f - Jᵀy. */
  final double[] lagrangian;

  double value;

  /** θ, the 1-norm of the residuals. */
  double infeasibility;

  private final StandardForm form;

  /** The barrier terms are μ times this. */
  private double barrier;

  Point(StandardForm form) {
    this.form = form;
    int size = form.size();
    v = new double[size];
    toLower = new double[size];
    toUpper = new double[size];
    zLower = new double[size];
    zUpper = new double[size];
    gradient = new double[size];
    lagrangian = new double[size];
    y = new double[form.core().rows.length];
    residuals = new double[y.length];
  }

  /** The arrays that determine the point. */
  List<double[]> state() {
    return List.of(v, toLower, toUpper, y, zLower, zUpper);
  }

  /** Copies the state of another point, as far as both have the same variables. */
  void copyState(Point other) {
    for (int k = 0; k < state().size(); k++) {
      double[] from = other.state().get(k);
      double[] to = state().get(k);
      System.arraycopy(from, 0, to, 0, Math.min(from.length, to.length));
    }
    findBarrier();
  }

  /** The number nearest to a value that is inside the bounds by a margin κ (3.6). */
  static double pushInside(double value, double lower, double upper, double margin, double unit) {
    double width = upper - lower;
    double least =
        Double.isFinite(lower)
            ? lower + margin * Math.min(width, Math.max(unit, Math.abs(lower)))
            : lower;
    double most =
        Double.isFinite(upper)
            ? upper - margin * Math.min(width, Math.max(unit, Math.abs(upper)))
            : upper;
    return Math.max(least, Math.min(most, value));
  }

  /** Places a variable inside its bounds, and gives each bound the multiplier 1. */
  void place(int j, double value, double margin) {
    double lower = form.lower[j];
    double upper = form.upper[j];
    v[j] = pushInside(value, lower, upper, margin, 1);
    double least = Math.min(0.5 * (upper - lower), Math.ulp(v[j]));
    toLower[j] = Math.max(least, v[j] - lower);
    toUpper[j] = Math.max(least, upper - v[j]);
    zLower[j] = Double.isFinite(lower) ? 1 : 0;
    zUpper[j] = Double.isFinite(upper) ? 1 : 0;
  }

  /** Sets the variables to those of another point plus α times a step. */
  void move(Point from, double alpha, double[] step) {
    for (int j = 0; j < v.length; j++) {
      double lower = form.lower[j];
      double upper = form.upper[j];
      double change = alpha * step[j];
      double below = from.toLower[j] + change;
      double above = from.toUpper[j] - change;
      double moved = from.v[j] + change;
      boolean nearLower = below < NEAR * Math.abs(lower);
      boolean nearUpper = above < NEAR * Math.abs(upper);
      if (nearLower || nearUpper) {
        moved = below <= above ? lower + below : upper - above;
      }
      v[j] = Math.max(lower, Math.min(upper, moved));
      toLower[j] = nearLower ? below : v[j] - lower;
      toUpper[j] = nearUpper ? above : upper - v[j];
    }
    findBarrier();
  }

  /** Sets the multipliers to those of another point plus multiples of a step. */
  void moveMultipliers(Point from, double alpha, double boundAlpha, Direction step, double mu) {
    for (int i = 0; i < y.length; i++) {
      y[i] = from.y[i] + alpha * step.y[i];
    }
    for (int j = 0; j < v.length; j++) {
      zLower[j] = nearCentral(from.zLower[j] + boundAlpha * step.zLower[j], mu / toLower[j]);
      zUpper[j] = nearCentral(from.zUpper[j] + boundAlpha * step.zUpper[j], mu / toUpper[j]);
    }
  }

  private static double nearCentral(double multiplier, double central) {
    return central == 0
        ? 0
        : Math.max(central / MULTIPLIER_SPREAD, Math.min(central * MULTIPLIER_SPREAD, multiplier));
  }

  void findBarrier() {
    double sum = 0;
    for (int j = 0; j < v.length; j++) {
      double below = toLower[j];
      double above = toUpper[j];
      if (below < Double.POSITIVE_INFINITY && above < Double.POSITIVE_INFINITY) {
        sum -= Math.log(below * above);
      } else if (below < Double.POSITIVE_INFINITY || above < Double.POSITIVE_INFINITY) {
        double distance = Math.min(below, above);
        sum += DAMPING * distance - Math.log(distance);
      }
    }
    barrier = sum;
  }

  /** φ, the barrier function (3a). */
  double merit(double mu) {
    return value + mu * barrier;
  }

  /** The derivative of the barrier terms by one variable, for μ = 1. */
  double barrierGradient(int j) {
    return 1 / toUpper[j] - 1 / toLower[j] + dampingGradient(j);
  }

  private double dampingGradient(int j) {
    return (toLower[j] < Double.POSITIVE_INFINITY ? DAMPING : 0)
        - (toUpper[j] < Double.POSITIVE_INFINITY ? DAMPING : 0);
  }

  /** Σ, the primal-dual Hessian of the barrier terms (11). */
  double barrierCurvature(int j) {
    return zLower[j] / toLower[j] + zUpper[j] / toUpper[j];
  }

  /** The residual of stationarity in one variable (4a). */
  double dualResidual(int j, double mu) {
    return lagrangian[j] - zLower[j] + zUpper[j] + mu * dampingGradient(j);
  }

  /** The residuals of complementarity at one variable's bounds (4c), added in magnitude. */
  double complementarityResidual(int j, double mu) {
    return (zLower[j] > 0 ? Math.abs(zLower[j] * toLower[j] - mu) : 0)
        + (zUpper[j] > 0 ? Math.abs(zUpper[j] * toUpper[j] - mu) : 0);
  }

  /** The 1-norm of all the primal-dual equations (4). */
  double primalDualError(double mu) {
    double sum = infeasibility;
    for (int j = 0; j < v.length; j++) {
      sum += Math.abs(dualResidual(j, mu)) + complementarityResidual(j, mu);
    }
    return sum;
  }

  /**
   * E_μ, the scaled optimality error of the barrier problem (5).
   *
   * @param noise primal and dual residuals up to this size are ignored
   */
  double error(double mu, double noise) {
    double dual = 0;
    double complementarity = 0;
    double boundSum = 0;
    int bounds = 0;
    for (int j = 0; j < v.length; j++) {
      dual = Math.max(dual, Math.abs(dualResidual(j, mu)));
      complementarity = Math.max(complementarity, complementarityResidual(j, mu));
      boundSum += zLower[j] + zUpper[j];
      bounds += (zLower[j] > 0 ? 1 : 0) + (zUpper[j] > 0 ? 1 : 0);
    }
    double rowSum = 0;
    for (double multiplier : y) {
      rowSum += Math.abs(multiplier);
    }
    double residual =
        Math.max(dual / largeMean(rowSum + boundSum, y.length + bounds), Vectors.maxAbs(residuals));
    return Math.max(
        residual <= noise ? 0 : residual, complementarity / largeMean(boundSum, bounds));
  }

  /** The factor s_d or s_c by which a mean multiplier exceeds 100. */
  private static double largeMean(double sum, int count) {
    return Math.max(1, sum / (100.0 * Math.max(1, count)));
  }
}
