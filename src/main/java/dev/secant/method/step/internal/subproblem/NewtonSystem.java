package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.bounds.ActiveSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The matrix of a Newton-type step at a point, with an approximation of its inverse. It is the one
 * way in which a method reaches a linear solver: {@link NewtonSystems} makes one, and {@link
 * NewtonSolver} solves with it.
 */
public interface NewtonSystem {
  /** Takes up a new point, and returns false if its Hessian does not suit this kind of system. */
  boolean moveTo(double[] x, double[] gradient);

  /** The Hessian, which stays valid until the next move or {@link #strengthen}. */
  LinearOperator hessian();

  /** The diagonal entry of an unknown, or an estimate. */
  double diagonal(int index);

  /** Whether {@link #diagonal} tells the unknowns apart, and so shows their units. */
  default boolean hasDiagonal() {
    return true;
  }

  /**
   * A symmetric and positive definite approximate inverse of the Hessian, or of its part on the
   * unknowns that are not held. It is valid until the next call.
   */
  LinearOperator inverse(@Nullable ActiveSet held);

  /** Whether {@link #inverse} is close to the true inverse, and not just a scaling. */
  default boolean hasCloseInverse() {
    return true;
  }

  /** The iterations with the last inverse after which {@link #strengthen} is likely to pay. */
  default int patience() {
    return Integer.MAX_VALUE;
  }

  /** Learns how many iterations a solve with the last inverse took. */
  default void solvedIn(int iterations) {}

  /** Goes over to a better and more expensive inverse, and says whether there was one. */
  default boolean strengthen() {
    return false;
  }

  /**
   * Makes the matrix the Hessian plus this diagonal, or with null the Hessian again. Returns false,
   * and changes nothing, if the system has no entries to change.
   */
  default boolean setAddedDiagonal(double @Nullable [] added) {
    return false;
  }

  /** Adds to a map what a continued run needs to repeat this system's choices. */
  default void save(Map<String, double[]> saved) {}

  /** Takes back what was saved, given the run's point. */
  default void restore(Map<String, double[]> saved, double[] x, double[] gradient) {}
}
