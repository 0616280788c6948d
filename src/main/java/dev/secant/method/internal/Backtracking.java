package dev.secant.method.internal;

/** How the methods for residuals shorten a step that has failed. */
public final class Backtracking {
  private Backtracking() {}

  /**
   * The fraction of the step to try next: the minimiser of the parabola with this slope at 0 and
   * this change at 1, kept between a tenth and a half. A change that is not finite gives a tenth.
   */
  public static double fraction(double slope, double change) {
    double minimizer = -slope / (2 * (change - slope));
    return minimizer > 0.1 ? Math.min(minimizer, 0.5) : 0.1;
  }
}
