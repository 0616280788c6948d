package dev.secant.problem;

import dev.secant.linalg.LinearOperator;

/** The second derivatives of an objective. */
@FunctionalInterface
public interface Hessian extends Structure {
  /** The Hessian at a point, as an operator that stays valid when {@code x} changes. */
  LinearOperator at(double[] x);
}
