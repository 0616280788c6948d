package dev.secant.method.constrained.internal.interior;

/** A primal-dual step. */
final class Direction {
  final double[] v;
  final double[] y;
  final double[] zLower;
  final double[] zUpper;

  Direction(StandardForm form) {
    v = new double[form.size()];
    y = new double[form.core().rows.length];
    zLower = new double[v.length];
    zUpper = new double[v.length];
  }

  /** Sets the steps of the bounds' multipliers from that of the variables (12). */
  void findBoundMultipliers(Point at, double mu) {
    for (int j = 0; j < v.length; j++) {
      zLower[j] = (mu - at.zLower[j] * v[j]) / at.toLower[j] - at.zLower[j];
      zUpper[j] = (mu + at.zUpper[j] * v[j]) / at.toUpper[j] - at.zUpper[j];
    }
  }

  /**
   * The longest step up to 1 that uses at most the fraction τ of each distance to a bound (15a).
   */
  double longestPrimal(Point at, double tau) {
    double alpha = 1;
    for (int j = 0; j < v.length; j++) {
      double room = tau * (v[j] < 0 ? at.toLower[j] : at.toUpper[j]);
      if (alpha * Math.abs(v[j]) > room) {
        alpha = room / Math.abs(v[j]);
      }
    }
    return alpha;
  }

  /** The same for the multipliers of the bounds, which stay positive (15b). */
  double longestDual(Point at, double tau) {
    double alpha = 1;
    for (int j = 0; j < v.length; j++) {
      if (-alpha * zLower[j] > tau * at.zLower[j]) {
        alpha = -tau * at.zLower[j] / zLower[j];
      }
      if (-alpha * zUpper[j] > tau * at.zUpper[j]) {
        alpha = -tau * at.zUpper[j] / zUpper[j];
      }
    }
    return alpha;
  }

  /** The directional derivative of the barrier function. */
  double slope(Point at, double mu) {
    double sum = 0;
    for (int j = 0; j < v.length; j++) {
      sum += (at.gradient[j] + mu * at.barrierGradient(j)) * v[j];
    }
    return sum;
  }

  /** The largest change of a variable, relative to 1 + its size. */
  double relativeLength(Point at) {
    return relativeLength(at, v.length);
  }

  /** The same among the first variables. */
  double relativeLength(Point at, int count) {
    double largest = 0;
    for (int j = 0; j < count; j++) {
      largest = Math.max(largest, Math.abs(v[j]) / (1 + Math.abs(at.v[j])));
    }
    return largest;
  }
}
