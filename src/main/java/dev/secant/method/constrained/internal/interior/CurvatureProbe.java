package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import java.util.SplittableRandom;

/**
 * Looks beside a KKT point for a lower feasible one, which a saddle, a maximum or an inflection
 * has. It follows the direction of least curvature along the constraints, found by inverse
 * iteration with the last factors, and then returns to the constraints by chord steps.
 */
final class CurvatureProbe {
  private static final int INVERSE_ITERATIONS = 8;
  private static final int MOST_CORRECTIONS = 12;

  /** The lengths of the trial steps, relative to 1 + the size of each scaled variable. */
  private static final double[] LENGTHS = {1e-1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-9};

  /** A step that changes nothing is lengthened up to this, since the scaling may be far off. */
  private static final double LONGEST = 1e12;

  /** The scaled residual, relative to the length, at which a trial point counts as feasible. */
  private static final double FEASIBLE = 1e-8;

  private final BarrierMethod method;
  private final Point at;
  private final Direction work;
  private final double[] total;
  private final double[] zeros;

  CurvatureProbe(BarrierMethod method) {
    this.method = method;
    at = method.point;
    work = new Direction(method.form);
    total = new double[at.v.length];
    zeros = new double[Math.max(at.v.length, at.y.length)];
  }

  /**
   * Leaves the point that it finds as the last evaluated.
   *
   * @param scale the size of the objective's terms, in the user's units
   * @return the decrease, or 0 if there is no lower point
   */
  double search(double scale) {
    double noise =
        1e-9 * scale * method.form.core().scaling.objective()
            + 1e-12 * Math.abs(at.value)
            + 10 * (scale == 0 ? 0 : method.mu) * at.v.length;
    double[] direction = leastCurvature();
    for (int sign = 1; direction.length > 0 && sign >= -1; sign -= 2) {
      for (double length : LENGTHS) {
        double decrease = decrease(direction, sign * length, noise);
        for (double longer = 10 * length;
            length == LENGTHS[0] && Math.abs(decrease) <= noise && longer < LONGEST;
            longer *= 10) {
          decrease = decrease(direction, sign * longer, noise);
          // Rounding errors grow with the step.
          decrease = Math.abs(decrease) <= 1e-5 * noise * longer ? 0 : decrease;
        }
        if (decrease > noise) {
          return decrease;
        }
        if (decrease >= -noise) {
          break;
        }
      }
    }
    return 0;
  }

  /** Empty if the constraints and the active bounds leave no direction. */
  private double[] leastCurvature() {
    double[] direction = new SplittableRandom(1).doubles(at.v.length, -1, 1).toArray();
    double[] noResiduals = new double[at.y.length];
    for (int k = 0; k < INVERSE_ITERATIONS; k++) {
      method.system.solve(direction, noResiduals, work);
      double length = work.relativeLength(at);
      if (!(length > 0 && Double.isFinite(length))) {
        return new double[0];
      }
      Vectors.scale(1 / length, work.v, direction);
    }
    return direction;
  }

  /** The decrease of an exact penalty function at the corrected point, or NaN if there is none. */
  private double decrease(double[] direction, double length, double noise) {
    Point trial = method.trial;
    Vectors.scale(length, direction, total);
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
      for (int j = 0; j < total.length; j++) {
        total[j] = Math.max(-0.99 * at.toLower[j], Math.min(0.99 * at.toUpper[j], total[j]));
      }
      trial.move(at, 1, total);
      if (!method.form.evaluate(trial)) {
        return Double.NaN;
      }
      double decrease = at.value - trial.value;
      double uncertainty = 0;
      for (int i = 0; i < at.y.length; i++) {
        uncertainty +=
            2 * Math.abs(at.y[i]) * (Math.abs(trial.residuals[i]) + Math.abs(at.residuals[i]));
      }
      double residual = Vectors.maxAbs(trial.residuals);
      if (residual <= FEASIBLE * Math.min(1, Math.abs(length)) + 2 * Vectors.maxAbs(at.residuals)) {
        return decrease - uncertainty;
      }
      if (residual > 0.5 * before || (round > 0 && decrease + uncertainty < noise)) {
        return Double.NaN;
      }
      before = residual;
      method.system.solve(zeros, trial.residuals, work);
      Vectors.addScaled(1, work.v, total);
    }
    return Double.NaN;
  }
}
