package dev.secant.problem.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Structure;

/** One run's view of a vector function, whose Jacobian may use what its evaluation computed. */
public interface Linearization {
  /** A function with a linearization of its own, such as a model that keeps its trajectory. */
  interface Source extends Structure {
    /** New working memory. Long sweeps call {@code poll}, which may throw. */
    Linearization linearization(Runnable poll);

    /** The doubles that such memory holds. */
    long workspace();

    /** How many of the outputs are data with noise of unit variance. */
    int degreesOfFreedom();
  }

  /** Overwrites {@code outputs} with F(x). */
  void evaluate(double[] x, double[] outputs);

  /** The Jacobian at the point last evaluated, with its transpose, until the next evaluation. */
  LinearOperator jacobian(double[] x, double[] outputs);
}
