package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.bounds.ActiveSet;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** A way to build a positive definite approximate inverse of a sparse symmetric matrix. */
interface MatrixInverse {
  /** The inverse on the unknowns that are not held, valid until the next call. */
  LinearOperator of(DMatrixSparseCSC matrix, @Nullable ActiveSet held);

  /** About what {@link #of} costs, in conjugate-gradient iterations with its result. */
  int costInIterations();
}
