package dev.secant.method.constrained.internal.interior;

import java.util.Arrays;

/** The pairs of infeasibility θ and barrier value φ that trial points must improve on (2.3). */
final class Filter {
  /** γ_θ and γ_φ, the margins of sufficient decrease (18). */
  static final double THETA_MARGIN = 1e-5;

  static final double PHI_MARGIN = 1e-8;

  /** θ and φ of each entry in turn. */
  private double[] entries = {};

  void clear() {
    entries = new double[0];
  }

  /** Forbids the points that are no better than this one by the margins (22). */
  void add(double theta, double phi) {
    double[] kept = new double[entries.length + 2];
    kept[0] = (1 - THETA_MARGIN) * theta;
    kept[1] = phi - PHI_MARGIN * theta;
    int count = 2;
    for (int k = 0; k < entries.length; k += 2) {
      if (entries[k] < kept[0] || entries[k + 1] < kept[1]) {
        kept[count++] = entries[k];
        kept[count++] = entries[k + 1];
      }
    }
    entries = Arrays.copyOf(kept, count);
  }

  boolean accepts(double theta, double phi) {
    for (int k = 0; k < entries.length; k += 2) {
      if (theta >= entries[k] && !atMost(phi, entries[k + 1], phi)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a ≤ b, allowing for the rounding errors of numbers of the given size (3.10). */
  static boolean atMost(double a, double b, double size) {
    return a - b <= 10 * Math.ulp(1.0) * Math.abs(size);
  }

  double[] save() {
    return entries;
  }

  void restore(double[] saved) {
    entries = saved;
  }
}
