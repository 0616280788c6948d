package dev.secant.method.internal;

/** Where a ray from inside a trust region meets its boundary. */
public final class Boundary {
  private Boundary() {}

  /**
   * The t ≥ 0 with ‖s + tp‖ = radius, in the form that does not cancel. The three inner products
   * are those of the region's norm.
   */
  public static double stepLength(double ss, double sp, double pp, double radius) {
    double used = Math.sqrt(ss) / radius;
    double gap = Math.max(0, (1 - used) * (1 + used));
    double along = sp / Math.sqrt(pp) / radius;
    double root = Math.sqrt(along * along + gap);
    double fraction = along > 0 ? gap / (along + root) : root - along;
    return radius == 0 ? 0 : fraction * radius / Math.sqrt(pp);
  }
}
