package dev.secant.problem.internal.fit;

import org.jspecify.annotations.Nullable;

/** A regression that streams its rows into a small factor, wherever they are kept. */
public interface Fitted extends Regression, Reduction {
  /** The factor of [J F] at x, under a loss if there is one. */
  IncrementalQr reduce(double[] x, @Nullable RobustLoss loss, Runnable poll);

  @Override
  default IncrementalQr reduce(double[] x, Runnable poll) {
    return reduce(x, null, poll);
  }

  /** The same model on about this number of rows, spread over the table, in this JVM. */
  LocalFit sample(int rows);
}
