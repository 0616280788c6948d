package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.bounds.ActiveSet;
import org.jspecify.annotations.Nullable;

/** The Hessian at a point, with an approximation of its inverse. */
public interface NewtonSystem {
  /** Takes up a new point, and returns false if its Hessian does not suit this kind of system. */
  boolean moveTo(double[] x, double[] gradient);

  /** The Hessian, which stays valid until the next move. */
  LinearOperator hessian();

  /** About the diagonal entry of an unknown. */
  double diagonal(int index);

  /**
   * A symmetric and positive definite approximate inverse of the Hessian, or of its part on the
   * unknowns that are not held. It is asked for once at each point.
   */
  LinearOperator inverse(@Nullable ActiveSet held);
}
