package dev.secant.method.krylov;

/**
 * Estimates (θ, v) of eigenpairs from the Lanczos process inside conjugate gradients, as a detail
 * of a reorthogonalised run. They belong to A, to AᵀA in least squares, and to HA under a
 * preconditioner H. The extreme ones converge first.
 */
public interface RitzPairs {
  /** The number of pairs. */
  int size();

  /** The values θ, in ascending order. */
  double[] values();

  /** Each pair's ‖Av − θv‖; an eigenvalue lies within that distance of θ. */
  double[] residuals();

  /** The vectors, one in each row. Without a preconditioner they are orthonormal. */
  double[][] vectors();

  /** Up to {@code count} pairs, those with the largest values. */
  RitzPairs largest(int count);

  /** Up to {@code count} pairs, those with the smallest values. */
  RitzPairs smallest(int count);

  /** The pairs whose residual is at most this fraction of their value. */
  RitzPairs converged(double tolerance);

  /**
   * The spectral preconditioner (Fisher, 1998), accumulated onto the one that the run used. It
   * treats the pairs as exact, and can do harm if they have not {@link #converged}.
   */
  Preconditioner spectral();
}
