package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** Products with JM at the current point, for a right preconditioner M. */
final class JacobianProducts {
  private final Position at;
  private final @Nullable LinearOperator preconditioner;
  private final double[] work;

  JacobianProducts(Position at, @Nullable LinearOperator preconditioner) {
    this.at = at;
    this.preconditioner = preconditioner;
    work = preconditioner == null ? new double[0] : at.vector();
  }

  void tangent(double[] vector, double[] product) {
    at.tangent(preconditioned(vector), product);
    requireFinite(product);
  }

  void adjoint(double[] vector, double[] product) {
    if (preconditioner == null) {
      at.adjoint(vector, product);
    } else {
      at.adjoint(vector, work);
      preconditioner.transposed().apply(work, product);
    }
    requireFinite(product);
  }

  /** Returns Mv, in an array that the next product overwrites. */
  double[] preconditioned(double[] vector) {
    if (preconditioner == null) {
      return vector;
    }
    preconditioner.apply(vector, work);
    return work;
  }

  private void requireFinite(double[] product) {
    if (!Double.isFinite(Vectors.maxAbs(product))) {
      throw at.notFinite("A product with the Jacobian");
    }
  }
}
