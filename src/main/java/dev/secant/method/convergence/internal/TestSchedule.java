package dev.secant.method.convergence.internal;

import dev.secant.method.leastsquares.internal.Stationarity;
import dev.secant.run.History;
import dev.secant.run.Iterate;
import java.util.List;
import java.util.stream.Stream;

/** When a run is examined: once its norm has fallen far, and then as the last error suggests. */
final class TestSchedule {
  /** The range of the factor by which the norm must fall between two examinations. */
  private static final double LEAST_FALL = 0.03;

  private static final double MOST_FALL = 1e-4;

  private final double firstFall;
  private final double target;
  private double next = Double.NaN;
  private boolean restarted;
  private double lastValue = Double.NaN;
  private int lastStagnant;

  /**
   * Begins a schedule.
   *
   * @param firstFall the ratio to the norm at the start for the first examination
   * @param target the error that the run aims for
   */
  TestSchedule(double firstFall, double target) {
    this.firstFall = firstFall;
    this.target = target;
  }

  /**
   * The norm that is followed: Levenberg-Marquardt's stationarity, which has no units, or else the
   * gradient's norm, or else the residual's.
   */
  static double norm(Iterate at) {
    double stationarity = at.recorded(Stationarity.NAME);
    if (!Double.isNaN(stationarity)) {
      return stationarity;
    }
    return Double.isNaN(at.gradientNorm()) ? at.residualNorm() : at.gradientNorm();
  }

  double dueAt(double referenceNorm) {
    return Double.isNaN(next) ? firstFall * referenceNorm : next;
  }

  /** Plans the next examination after one that found this error, taking the two as proportional. */
  void failed(double norm, double error) {
    double fall = error > 0 ? target / error / 3 : LEAST_FALL;
    next = norm * Math.max(MOST_FALL, Math.min(LEAST_FALL, fall));
  }

  /** Plans for a new descent, from a point whose norm the next call of {@link #isDue} sees. */
  void restart() {
    restarted = true;
  }

  boolean isDue(Iterate at, double referenceNorm) {
    boolean relative = !Double.isNaN(at.recorded(Stationarity.NAME));
    if (restarted) {
      restarted = false;
      next = firstFall * (relative ? 1 : Math.max(norm(at), referenceNorm));
    }
    boolean stagnant =
        isStagnant(at.iteration(), at.value(), Double.isNaN(at.gradientNorm()) ? referenceNorm : 0);
    return norm(at) <= dueAt(relative ? 1 : referenceNorm) || stagnant;
  }

  /**
   * Whether the last step left the value as it was, or a small residual nearly so, as when rounding
   * keeps the norm from falling further. The iterations must double before that counts again.
   *
   * @param firstResidual ‖F‖ at the start for equations, and otherwise 0
   */
  private boolean isStagnant(int iteration, double value, double firstResidual) {
    boolean level =
        Math.abs(value - lastValue) <= Correction.ROUNDING * Math.abs(value)
            || (value > 0 && value > lastValue / 2 && value <= 100 * firstFall * firstResidual);
    boolean stagnant = level && iteration >= 2 * lastStagnant;
    lastStagnant = stagnant ? iteration : lastStagnant;
    lastValue = value;
    return stagnant;
  }

  /** Makes the next iterate due, whatever its norm. */
  void again() {
    next = Double.POSITIVE_INFINITY;
  }

  /** Plans as the run did whose history this is, so that a continued run ends where it would. */
  void resume(History history) {
    double[] values = history.column("value");
    for (int row = 0; row + 1 < values.length; row++) {
      isStagnant(row, values[row], history.columns().contains("gradientNorm") ? 0 : values[0]);
    }
    List<String> columns = history.columns();
    if (!columns.contains(DefaultStops.NAME)) {
      return;
    }
    double[] errors = history.column(DefaultStops.NAME);
    double[] norms =
        history.column(
            Stream.of(Stationarity.NAME, "gradientNorm", "residualNorm")
                .filter(columns::contains)
                .findFirst()
                .orElseThrow());
    for (int row = 0; row < errors.length; row++) {
      if (!Double.isNaN(errors[row] + norms[row])) {
        failed(norms[row], errors[row]);
      }
    }
    if (errors[errors.length - 1] <= DefaultStops.TOLERANCE) {
      again();
    }
  }
}
