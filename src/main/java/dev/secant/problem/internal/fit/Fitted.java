package dev.secant.problem.internal.fit;

import dev.secant.formula.Expression;
import dev.secant.problem.VectorFunction;

/** The weighted residuals of a model, wherever its rows are kept. */
public interface Fitted extends VectorFunction, Reduction {
  FitModel model();

  /** The rows that are used; refused if they are not in this JVM. */
  FitRows rows();

  /** An expression in the model's names, on each row; refused likewise. */
  double[] values(Expression expression, double[] x);

  /** The same model on about this number of rows, spread over the table, in this JVM. */
  FitProblem sample(int rows);

  /** The rows left out for a missing value. */
  default int missing() {
    return rows().missing();
  }

  /** The rows left out for a weight of 0. */
  default int weightless() {
    return rows().weightless();
  }
}
