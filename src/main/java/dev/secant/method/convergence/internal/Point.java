package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.run.Run;

/** A point with the value and the gradient of the function that is being minimised. */
record Point(double[] x, double value, double[] gradient) {
  /**
   * A derivative that is infinite against a bound, as that of √x at 0, only has to hold it there.
   */
  static Point of(double[] x, double value, double[] gradient, Run<?> run) {
    Bounds bounds = run.bounds().orElse(null);
    if (bounds == null || Vectors.firstNonFinite(gradient) < 0) {
      return new Point(x, value, gradient);
    }
    double[] finite = gradient.clone();
    for (int i = 0; i < x.length; i++) {
      boolean held = Double.isInfinite(gradient[i]) && bounds.blocks(i, x[i], gradient[i]);
      finite[i] = held ? Math.signum(gradient[i]) : gradient[i];
    }
    return new Point(x, value, finite);
  }

  boolean isFinite() {
    return Double.isFinite(value) && Vectors.firstNonFinite(gradient) < 0;
  }
}
