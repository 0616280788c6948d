package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.internal.multigrid.NearNullSpace;
import org.ejml.data.DMatrixSparseCSC;

/** A symmetric matrix for each point, such as a Hessian or JᵀJ + λD. */
@FunctionalInterface
public interface SymmetricMatrices {
  /**
   * The matrix at x, with sorted indices, both triangles and the whole diagonal. It may be the same
   * object each time. A new pattern costs a new analysis.
   */
  DMatrixSparseCSC at(double[] x, double[] gradient);

  /** The vectors of low energy, for algebraic multigrid. */
  default NearNullSpace nearNullSpace(double[] x) {
    return NearNullSpace.CONSTANT;
  }
}
