package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Backtracking with a filter (2.3) and second-order corrections (2.4). */
final class FilterLineSearch {
  /** s_θ and s_φ of the switching condition (19). */
  private static final double THETA_POWER = 1.1;

  private static final double PHI_POWER = 2.3;
  private static final double ARMIJO = 1e-8;
  private static final int MOST_CORRECTIONS = 4;
  private static final double CORRECTION_DECREASE = 0.99;

  /** The barrier function may not grow by more than this factor in a step. */
  private static final double LARGEST_INCREASE = 1e5;

  /** The filter is cleared when it alone has shortened this many steps in a row, as often (3.2). */
  private static final int RESET_AFTER = 5;

  /** The point that trials are measured against, and the slope of its step. */
  record Reference(double theta, double phi, double slope) {}

  final Filter filter = new Filter();

  /** θ_min and θ_max are 1e-4 and 1e4 times this. */
  double typicalInfeasibility = 1;

  /** The length of the accepted step, and the number of trials before it. */
  double alpha;

  int backtracks;

  private final StandardForm form;
  private final KktSystem system;
  private final double[] residuals;
  final Direction corrected;
  private boolean blockedByFilter;
  private int blockedInARow;
  private int resets;

  FilterLineSearch(StandardForm form, KktSystem system) {
    this.form = form;
    this.system = system;
    residuals = new double[form.core().rows.length];
    corrected = new Direction(form);
  }

  /**
   * Looks for an acceptable point, and leaves it in {@code trial} with its first derivatives.
   *
   * @param first the first step length to try, at most the longest that the bounds allow
   * @return the direction that led there, or null if the steps became too short
   */
  @Nullable Direction search(
      Point at, Direction step, double first, double mu, double tau, Point trial) {
    Reference from = new Reference(at.infeasibility, at.merit(mu), step.slope(at, mu));
    double least = Math.max(shortestStep(from), Math.ulp(1.0) / step.relativeLength(at));
    blockedByFilter = false;
    backtracks = 0;
    for (alpha = first; alpha > least || backtracks == 0; alpha /= 2, backtracks++) {
      trial.move(at, alpha, step.v);
      if (!form.evaluate(trial)) {
        continue;
      }
      double tested = alpha;
      Direction taken = accepts(from, tested, trial, mu) ? step : null;
      if (taken == null
          && backtracks == 0
          && trial.infeasibility >= from.theta
          && trial.infeasibility > 0) {
        taken = correct(at, from, mu, tau, trial) ? corrected : null;
      }
      if (taken != null && form.differentiate(trial)) {
        record(from, tested, trial, mu);
        return taken;
      }
      alpha = tested;
    }
    return null;
  }

  /**
   * Steps: aims at the constraints' values at the trial point, with the same
   * factors.
   */
  private boolean correct(Point at, Reference from, double mu, double tau, Point trial) {
    double length = alpha;
    Vectors.copy(at.residuals, residuals);
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
      double before = trial.infeasibility;
      Vectors.combine(length, residuals, 1, trial.residuals, residuals);
      if (!system.solve(at, mu, residuals, corrected)) {
        return false;
      }
      length = corrected.longestPrimal(at, tau);
      trial.move(at, length, corrected.v);
      if (!form.evaluate(trial)) {
        return false;
      }
      if (accepts(from, alpha, trial, mu)) {
        alpha = length;
        return true;
      }
      if (trial.infeasibility > CORRECTION_DECREASE * before) {
        return false;
      }
    }
    return false;
  }

  /** Step. */
  boolean accepts(Reference from, double length, Point trial, double mu) {
    double theta = trial.infeasibility;
    double phi = trial.merit(mu);
    boolean nearlyFeasible = from.theta <= 1e-4 * typicalInfeasibility;
    boolean decreases =
        nearlyFeasible && switches(from, length)
            ? holdsArmijo(from, length, phi)
            : improves(from, theta, phi)
                && phi - from.phi <= LARGEST_INCREASE * Math.max(10, Math.abs(from.phi));
    if (!decreases || !(theta <= 1e4 * typicalInfeasibility) || !Double.isFinite(phi)) {
      blockedByFilter = false;
      return false;
    }
    boolean accepted = filter.accepts(theta, phi);
    blockedByFilter |= !accepted;
    return accepted;
  }

  /** Sufficient decrease of either measure (18). */
  static boolean improves(Reference from, double theta, double phi) {
    return (from.theta > 0 && theta <= (1 - Filter.THETA_MARGIN) * from.theta)
        || Filter.atMost(phi, from.phi - Filter.PHI_MARGIN * from.theta, from.phi);
  }

  /** Step A-7, for an accepted point. */
  void record(Reference from, double length, Point trial, double mu) {
    blockedInARow = blockedByFilter ? blockedInARow + 1 : 0;
    if (blockedInARow >= RESET_AFTER && resets < RESET_AFTER) {
      filter.clear();
      blockedInARow = 0;
      resets++;
    }
    if (!switches(from, length) || !holdsArmijo(from, length, trial.merit(mu))) {
      filter.add(from.theta, from.phi);
    }
  }

  private static boolean switches(Reference from, double length) {
    return from.slope < 0
        && length * Math.pow(-from.slope, PHI_POWER) > Math.pow(from.theta, THETA_POWER);
  }

  private static boolean holdsArmijo(Reference from, double length, double phi) {
    return Filter.atMost(phi - from.phi, ARMIJO * length * from.slope, from.phi);
  }

  /** α_min (23). */
  private double shortestStep(Reference from) {
    double least = Filter.THETA_MARGIN;
    if (from.slope < 0) {
      least = Math.min(least, Filter.PHI_MARGIN * from.theta / -from.slope);
      if (from.theta <= 1e-4 * typicalInfeasibility) {
        least =
            Math.min(least, Math.pow(from.theta, THETA_POWER) / Math.pow(-from.slope, PHI_POWER));
      }
    }
    return 0.05 * least;
  }
}
