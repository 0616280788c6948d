package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;

/** Algebraic multigrid on the symmetric part of a Jacobian, as a preconditioner for GMRES. */
final class JacobianMultigrid {
  /** The symmetric part stands in for J if it holds this fraction of the off-diagonal squares. */
  private static final double NEARLY_SYMMETRIC = 0.9;

  private JacobianMultigrid() {}

  /** Empty unless J is nearly symmetric, its diagonal has one sign, and the levels fit the heap. */
  static Optional<LinearOperator> of(DMatrixSparseCSC jacobian, Runnable poll) {
    int size = jacobian.numCols;
    if (!Heap.fits(16.0 * AlgebraicMultigrid.doubles(size, jacobian.nz_length, 1))) {
      return Optional.empty();
    }
    // GMRES does not mind the sign of its preconditioner.
    double sign = Math.signum(jacobian.get(0, 0));
    SparseBuilder builder = new SparseBuilder(size, size, 2L * jacobian.nz_length);
    int definite = 0;
    for (int j = 0; j < size; j++) {
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        double half = sign * jacobian.nz_values[k] / 2;
        builder.add(jacobian.nz_rows[k], j, half);
        builder.add(j, jacobian.nz_rows[k], half);
        definite += jacobian.nz_rows[k] == j && half > 0 ? 1 : 0;
      }
    }
    DMatrixSparseCSC symmetric = builder.build();
    if (definite < size
        || offDiagonalSquares(symmetric) < NEARLY_SYMMETRIC * offDiagonalSquares(jacobian)) {
      return Optional.empty();
    }
    return Optional.of(AlgebraicMultigrid.of(NearNullSpace.CONSTANT).cycle(symmetric, null, poll));
  }

  private static double offDiagonalSquares(DMatrixSparseCSC matrix) {
    double sum = 0;
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        sum += matrix.nz_rows[k] == j ? 0 : matrix.nz_values[k] * matrix.nz_values[k];
      }
    }
    return sum;
  }
}
