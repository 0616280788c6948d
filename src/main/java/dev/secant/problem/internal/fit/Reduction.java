package dev.secant.problem.internal.fit;

import dev.secant.problem.Structure;

/**
 * Residuals that reduce themselves and their Jacobian to a small factor, wherever their rows are
 * kept. Levenberg-Marquardt asks nothing else of such a problem while its numbers are finite.
 */
public interface Reduction extends Structure {
  /** The factor of [J F] at x. A long pass calls {@code poll}, which may throw. */
  IncrementalQr reduce(double[] x, Runnable poll);

  /** The norm of the data that the residuals are differences from, which sets their rounding. */
  double dataNorm();

  /** The ascending indices of variables in which the residuals are jointly affine. */
  int[] linearVariables();

  /** False if the model is opaque, so that only a trial can tell which variables are linear. */
  default boolean knowsLinearVariables() {
    return true;
  }

  /** False if J comes from differences. */
  default boolean hasExactDerivatives() {
    return true;
  }
}
