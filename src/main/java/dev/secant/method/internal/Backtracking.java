package dev.secant.method.internal;

/** How the methods for residuals shorten a step that has failed. */
public final class Backtracking {
  private Backtracking() {}

  /**
   * The share of the step to try next: the least point of the parabola with this slope at 0 and
   * this change at 1, kept between a tenth and a half. A change that is not finite gives a tenth.
   */
  public static double share(double slope, double change) {
    double least = -slope / (2 * (change - slope));
    return least > 0.1 ? Math.min(least, 0.5) : 0.1;
  }
}
