package dev.secant.method.leastsquares.internal;

/**
 * Counts the steps since the last gain. Near a minimum rounding hides changes of ‖F‖, so a fall of
 * the slope is a gain too.
 */
final class Gains {
  private double lowestNorm;
  private double lowestSlope;
  private int idleSteps;

  Gains(double norm, double slope) {
    lowestNorm = norm;
    lowestSlope = slope;
  }

  /** Hears of a step. {@code noise} is the relative rounding error of the norm. */
  void add(double norm, double noise, double slope) {
    if (norm < (1 - noise) * lowestNorm || slope < 0.99 * lowestSlope) {
      lowestNorm = Math.min(lowestNorm, norm);
      lowestSlope = slope;
      idleSteps = 0;
    } else {
      idleSteps++;
    }
  }

  int idleSteps() {
    return idleSteps;
  }

  double[] save() {
    return new double[] {lowestNorm, lowestSlope, idleSteps};
  }

  void restore(double[] saved) {
    lowestNorm = saved[0];
    lowestSlope = saved[1];
    idleSteps = (int) saved[2];
  }
}
