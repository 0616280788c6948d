package dev.secant.run;

/**
 * An accepted point of a run, as stops and observers see it. Its numbers stay valid, but its
 * vectors can be asked for only until the next step. A measure that the problem lacks is NaN.
 */
public interface Iterate {
  /** The number of steps taken; 0 at the start. */
  int iteration();

  /** The calls of the problem's function so far. */
  long evaluations();

  /** The time since the run began. */
  double seconds();

  /** The objective; for equations, the 2-norm of the residual. */
  double value();

  /** The gradient's norm in the problem's inner product, without entries that bounds block. */
  double gradientNorm();

  /** The largest partial derivative in magnitude, without those that bounds block. */
  double maxGradient();

  /** The 2-norm of the residual. */
  double residualNorm();

  /** The gradient norm, or else the residual norm, over its value at the start. */
  double relativeNorm();

  /** A column of the history that the method records, such as "step". */
  double recorded(String column);

  /** A copy of the point. */
  double[] x();

  /** A copy of the partial derivatives; empty for equations. */
  double[] gradient();
}
