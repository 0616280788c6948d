package dev.secant.problem.internal.assembly;

import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A sparse Jacobian that refills a matrix in place. Threads may share it. */
public interface JacobianAssembly extends SparseJacobian {
  /** The assembly of a function's Jacobian; empty if it has only products, or only new matrices. */
  static Optional<JacobianAssembly> of(VectorFunction function) {
    return function
        .structure(SparseJacobian.class)
        .filter(JacobianAssembly.class::isInstance)
        .map(JacobianAssembly.class::cast);
  }

  /** At least the number of stored entries, found without allocating them. */
  long entries();

  /**
   * A new matrix of zeros with the Jacobian's pattern and sorted indices.
   *
   * @throws IllegalArgumentException if it does not fit in memory
   */
  DMatrixSparseCSC pattern();

  /**
   * Overwrites the values of a matrix from {@link #pattern()} with the Jacobian at x.
   *
   * @param outputs overwritten with F(x) in the same pass, unless null
   */
  void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix);

  @Override
  default DMatrixSparseCSC at(double[] x) {
    DMatrixSparseCSC matrix = pattern();
    fill(x, null, matrix);
    return matrix;
  }
}
