package dev.secant.method.krylov.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseOperator;

/** The operations of conjugate gradients that involve the symmetric matrix A. */
@FunctionalInterface
public interface SymmetricProduct {
  /** Sets q = Ap and returns pᵀAp, in one pass if the matrix can. */
  double curvature(double[] p, double[] q);

  /** Updates the residual r for a step αp, where p had the last product q. Returns rᵀr. */
  default double advance(double alpha, double[] q, double[] r) {
    return Parallel.sum(
        r.length,
        (from, to) -> {
          BEST.combine(1, r, -alpha, q, r, from, to);
          return BEST.dot(r, r, from, to);
        });
  }

  /**
   * Called when the loop has multiplied its residual by a power of two, to keep squares in range.
   */
  default void rescale(double factor) {}

  /** The products of a symmetric operator. */
  static SymmetricProduct of(LinearOperator matrix) {
    if (matrix instanceof SparseOperator sparse) {
      return sparse::quadraticForm;
    }
    return (p, q) -> {
      matrix.apply(p, q);
      return Vectors.dot(p, q);
    };
  }
}
