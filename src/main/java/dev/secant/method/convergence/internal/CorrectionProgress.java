package dev.secant.method.convergence.internal;

import dev.secant.run.internal.Examiner;

/** Limits the steps that an examiner takes itself, and ends them when they no longer help. */
final class CorrectionProgress {
  /** Newton's method gains a bit a step at a double root, so this covers 30 orders of magnitude. */
  private static final int MOST_STEPS = 100;

  /** The steps on a large problem, each of which costs as much as many of the method's own. */
  private static final int MOST_LARGE_STEPS = 25;

  /** At a root of multiplicity 10 the correction shrinks by 0.9 a step. */
  private static final double SHRINKING = 0.95;

  private final int mostSteps;
  private final int mostIdleSteps;
  private int steps;
  private int idleSteps;
  private double leastError = Double.POSITIVE_INFINITY;
  private double leastValue = Double.POSITIVE_INFINITY;

  CorrectionProgress(boolean small, int mostIdleSteps) {
    mostSteps = small ? MOST_STEPS : MOST_LARGE_STEPS;
    this.mostIdleSteps = mostIdleSteps;
  }

  /**
   * Whether another correction is worth taking from a point with this error and value.
   *
   * @param noise the change of the value that rounding may explain
   */
  boolean allowsCorrection(double error, double value, double noise) {
    boolean progress = error < SHRINKING * leastError || value < leastValue - noise;
    idleSteps = progress ? 0 : idleSteps + 1;
    leastError = Math.min(leastError, error);
    leastValue = Math.min(leastValue, value);
    return idleSteps <= mostIdleSteps && allowsStep();
  }

  boolean allowsStep() {
    return steps < mostSteps;
  }

  Examiner.Verdict moveTo(double[] x) {
    steps++;
    return new Examiner.MoveTo(x);
  }
}
