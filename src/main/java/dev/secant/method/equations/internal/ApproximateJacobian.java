package dev.secant.method.equations.internal;

import java.util.Map;

/** The matrix A that approximates the Jacobian J of the preconditioned equations. */
interface ApproximateJacobian {
  /** Sets A = ιI. */
  void reset(double iota);

  /** The number of updates that A holds. */
  int updates();

  /**
   * Applies A ← A − vvᵀ(A − J) at the current point, for a unit vector v.
   *
   * @param tangent Jv if the caller has it, or else empty; it may be overwritten
   * @param alongResidual whether v = −F/‖F‖, so that JF needs no product of its own
   * @param iota the scale from now on; only compact storage can change it
   */
  void update(double[] v, double[] tangent, boolean alongResidual, double iota);

  /** Sets {@code step} so that A·step = −δF at the point of the last update, and returns δ. */
  double solve(double[] step);

  void save(Map<String, double[]> saved);

  void restore(Map<String, double[]> saved);
}
