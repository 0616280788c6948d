package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;

/** A point with the value and the gradient of the function that is being minimised. */
record Point(double[] x, double value, double[] gradient) {
  boolean isFinite() {
    return Double.isFinite(value) && Vectors.firstNonFinite(gradient) < 0;
  }
}
