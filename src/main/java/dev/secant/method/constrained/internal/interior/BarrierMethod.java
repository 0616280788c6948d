package dev.secant.method.constrained.internal.interior;

import dev.secant.method.constrained.internal.interior.FilterLineSearch.Reference;
import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm A on one standard form, without the restoration phase. Between iterations, the form's
 * derivatives are those of the current point.
 */
final class BarrierMethod {
  /** κ_ε: a barrier problem is solved when its error is at most this times μ. */
  private static final double BARRIER_TOLERANCE = 10;

  /** Scaled residuals below this do not hold μ back, since rounding may keep them there. */
  private static final double RESIDUAL_NOISE = 1e-9;

  /** A step this short is taken without a line search (3.9). */
  private static final double TINY_STEP = 10 * Math.ulp(1.0);

  /** After this many shortened steps in a row, the watchdog tries some full ones (3.2). */
  private static final int WATCHDOG_TRIGGER = 10;

  private static final int WATCHDOG_STEPS = 3;

  /** κ_F, and the most steps in a row that only reduce the primal-dual error (3.3). */
  private static final double ERROR_DECREASE = 0.9999;

  private static final int MOST_ERROR_STEPS = 10;

  /** After this many very short steps in a row at infeasible points, restoration does better. */
  private static final int MOST_CRAWLED = 20;

  /**
   * After this many iterations, the variables' own sizes are better units than the first scaling.
   */
  private static final int ABSOLUTE_SHIFTS = 50;

  final StandardForm form;
  final KktSystem system;
  final FilterLineSearch search;

  /** The last Newton step. */
  final Direction step;

  Point point;

  /** Working memory. */
  Point trial;

  double mu;

  /** μ is not reduced below this. */
  double leastMu = 1e-40;

  /** The length of the last step, as a fraction of the Newton step. */
  double alpha;

  /** The number of tiny steps in a row. */
  int tinySteps;

  int iterations;

  private int shortened;
  private int crawled;
  private int errorSteps;
  private @Nullable Point watched;
  private @Nullable Reference watchedReference;
  private double watchedLength;
  private int watchedSteps;

  BarrierMethod(StandardForm form, KktMatrix matrix, Point start, double mu) {
    this.form = form;
    this.mu = mu;
    system = new KktSystem(form, matrix);
    search = new FilterLineSearch(form, system);
    step = new Direction(form);
    point = start;
    trial = new Point(form);
    search.typicalInfeasibility = Math.max(1, start.infeasibility);
  }

  /** Evaluates everything at the current point, after it or the model has been changed. */
  boolean refresh() {
    point.findBarrier();
    if (!form.evaluate(point) || !form.differentiate(point)) {
      return false;
    }
    finishDerivatives();
    return true;
  }

  /** The same, with least-squares estimates for y. */
  boolean begin() {
    point.findBarrier();
    if (!form.evaluate(point) || !form.differentiate(point)) {
      return false;
    }
    system.estimateMultipliers(point, step);
    finishDerivatives();
    return true;
  }

  /** The curvature along the last Newton step: about twice what the step was worth. */
  double stepEnergy() {
    DMatrixSparseCSC hessian = form.core().hessian;
    double sum = 0;
    for (int j = 0; j < hessian.numCols; j++) {
      for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
        sum += step.v[j] * hessian.nz_values[k] * step.v[hessian.nz_rows[k]];
      }
    }
    double barrier = 0;
    for (int j = 0; j < step.v.length; j++) {
      barrier =
          Math.max(
              barrier,
              (point.barrierCurvature(j) + system.shiftOf(point, j)) * step.v[j] * step.v[j]);
    }
    return Math.abs(sum) + barrier;
  }

  private void finishDerivatives() {
    form.assembleHessian(point);
    form.findLagrangianGradient(point);
  }

  /** Whether the current point is only on trial by the watchdog. */
  boolean isTentative() {
    return watchedReference != null;
  }

  /** Takes one step. Returns false, at the same point, if none is acceptable. */
  boolean iterate() {
    if (!isTentative()) {
      reduceBarrier();
    }
    system.relativeShifts = ++iterations > ABSOLUTE_SHIFTS;
    boolean found = system.findStep(point, mu, step);
    double longest = step.longestPrimal(point, tau());
    if (found
        && !isTentative()
        && step.relativeLength(point) < TINY_STEP
        && point.infeasibility <= 1e-4
        && tryStep(longest)) {
      tinySteps++;
      return accept(step, longest, step.longestDual(point, tau()));
    }
    tinySteps = 0;
    if (found && !isTentative() && shortened >= WATCHDOG_TRIGGER) {
      startWatchdog(longest);
    }
    if (isTentative()) {
      if (found && watchdogStep(longest)) {
        return true;
      }
      stopWatchdog();
      found = system.findStep(point, mu, step);
      longest = step.longestPrimal(point, tau()) / 2;
    }
    if (!found || (crawled >= MOST_CRAWLED && point.infeasibility > 1e-4 && form == form.core())) {
      crawled = 0;
      return false;
    }
    Direction taken = search.search(point, step, longest, mu, tau(), trial);
    if (taken == null) {
      return reduceError();
    }
    errorSteps = 0;
    crawled =
        trial.infeasibility > 0.99 * point.infeasibility && search.alpha < 1e-2 ? crawled + 1 : 0;
    shortened = search.backtracks == 0 ? 0 : shortened + 1;
    return accept(taken, search.alpha, taken.longestDual(point, tau()));
  }

  /** The fraction of the distance to a bound that a step may use (8), short of rounding to 1. */
  double tau() {
    return Math.max(0.99, 1 - Math.max(mu, 1e-12));
  }

  /** Step A-3, with the update (7). */
  private void reduceBarrier() {
    boolean forced = tinySteps > 0;
    while (mu > leastMu && (forced || point.error(mu, RESIDUAL_NOISE) <= BARRIER_TOLERANCE * mu)) {
      forced = false;
      setBarrier(Math.max(leastMu, Math.min(0.2 * mu, mu * Math.sqrt(mu))));
    }
  }

  void setBarrier(double value) {
    mu = value;
    search.filter.clear();
    shortened = 0;
    watchedReference = null;
    if (form.setBarrier(mu)) {
      refresh();
    }
  }

  /**
   * Forgets multipliers that have grown huge because the feasible set has no interior. Near the
   * solution, and with μ below every distance to a bound, the next steps find moderate ones.
   */
  void resetMultipliers() {
    double nearest = mu;
    for (int j = 0; j < point.v.length; j++) {
      nearest = Math.min(nearest, Math.min(point.toLower[j], point.toUpper[j]));
      point.zLower[j] = Math.min(1, point.zLower[j]);
      point.zUpper[j] = Math.min(1, point.zUpper[j]);
    }
    Arrays.fill(point.y, 0);
    setBarrier(Math.max(1e-40, nearest));
    tinySteps = 0;
    refresh();
  }

  private boolean tryStep(double length) {
    trial.move(point, length, step.v);
    return form.evaluate(trial) && Double.isFinite(trial.merit(mu)) && form.differentiate(trial);
  }

  private boolean accept(Direction taken, double length, double boundLength) {
    trial.moveMultipliers(point, length, boundLength, taken, mu);
    if (system.wasInconsistent(point, taken)) {
      system.estimateMultipliers(trial, search.corrected);
    }
    form.assembleHessian(trial);
    form.findLagrangianGradient(trial);
    Point before = point;
    point = trial;
    trial = before;
    alpha = length;
    return true;
  }

  private void startWatchdog(double longest) {
    if (watched == null) {
      watched = new Point(form);
    }
    watched.copyState(point);
    watchedReference = new Reference(point.infeasibility, point.merit(mu), step.slope(point, mu));
    watchedLength = longest;
    watchedSteps = 0;
    shortened = 0;
  }

  /** A full step, which ends the watchdog if it improves on the point where that began. */
  private boolean watchdogStep(double longest) {
    Reference from = Objects.requireNonNull(watchedReference);
    if (!tryStep(longest)) {
      return false;
    }
    if (search.accepts(from, watchedLength, trial, mu)) {
      search.record(from, watchedLength, trial, mu);
      watchedReference = null;
    } else if (++watchedSteps > WATCHDOG_STEPS) {
      return false;
    }
    return accept(step, longest, step.longestDual(point, tau()));
  }

  /** Goes back to the last point that the filter accepted. */
  void stopWatchdog() {
    if (isTentative()) {
      point.copyState(Objects.requireNonNull(watched));
      watchedReference = null;
      refresh();
    }
  }

  /** Takes the longest step if it reduces the primal-dual error, whatever the filter says. */
  private boolean reduceError() {
    double length = Math.min(step.longestPrimal(point, tau()), step.longestDual(point, tau()));
    if (errorSteps++ < MOST_ERROR_STEPS && tryStep(length)) {
      trial.moveMultipliers(point, length, length, step, mu);
      form.findLagrangianGradient(trial);
      if (trial.primalDualError(mu) <= ERROR_DECREASE * point.primalDualError(mu)) {
        return accept(step, length, length);
      }
    }
    errorSteps = 0;
    refresh();
    return false;
  }
}
