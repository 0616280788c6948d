package dev.secant.method.krylov;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.Entries;
import dev.secant.method.krylov.internal.Preconditioners;
import org.ejml.data.DMatrix;

/**
 * A symmetric positive definite operator H that approximates A⁻¹, or (AᵀA)⁻¹ in least squares,
 * usually with a factor L such that H = LLᵀ. The limited-memory ones follow Gratton, "Optimization
 * methods for variational data assimilation" (2006); see also {@link KrylovSpace}.
 */
public interface Preconditioner extends LinearOperator {
  /** The factor L. Refused if this was built on an operator that came without one. */
  LinearOperator factor();

  @Override
  default LinearOperator transposed() {
    return this;
  }

  /** The operator LᵀAL, which has the eigenvalues of HA. */
  default LinearOperator transform(LinearOperator matrix) {
    return Preconditioners.transform(factor(), matrix);
  }

  /** Accumulates a preconditioner for LᵀAL onto this one: the factor is L times the second's. */
  default Preconditioner then(Preconditioner second) {
    return factored(Preconditioners.product(factor(), second.factor()));
  }

  /** The eigenvalues of HA in ascending order, by dense algebra, for up to 2000 unknowns. */
  default double[] spectrum(LinearOperator matrix) {
    return Preconditioners.spectrum(this, matrix);
  }

  /** H = I. */
  static Preconditioner identity(int size) {
    return Preconditioners.identity(size);
  }

  /** H = LLᵀ for a square operator L that has its transpose. */
  static Preconditioner factored(LinearOperator factor) {
    return Preconditioners.factored(factor);
  }

  /** The inverse of the diagonal matrix with these positive entries. */
  static Preconditioner jacobi(double... diagonal) {
    return Preconditioners.jacobi(diagonal);
  }

  /** The inverse of a square matrix's diagonal. */
  static Preconditioner jacobi(DMatrix matrix) {
    if (matrix.getNumRows() != matrix.getNumCols()) {
      throw new IllegalArgumentException(
          "jacobi(matrix) needs a square matrix. For least squares, give it the diagonal of AᵀA: the"
              + " squared norms of the columns.");
    }
    return jacobi(Entries.diagonal(matrix));
  }

  /**
   * One V-cycle of smoothed-aggregation algebraic multigrid. On a scalar elliptic problem, such as
   * diffusion on any mesh, the iterations of conjugate gradients then hardly grow with the size. It
   * has no {@link #factor}.
   *
   * @param matrix symmetric and positive definite or semidefinite, with both triangles; it is
   *     copied
   * @throws IllegalArgumentException if the matrix is not square, finite and symmetric, if its
   *     diagonal is negative throughout, or if the levels would not fit in memory
   */
  static Preconditioner algebraicMultigrid(DMatrix matrix) {
    return algebraicMultigrid(matrix, new double[0][]);
  }

  /**
   * Algebraic multigrid for several unknowns a node, whose coarse levels represent the given
   * vectors exactly. The nodes are inferred from the vectors that are constant on one component.
   *
   * @param matrix as for {@link #algebraicMultigrid(DMatrix)}
   * @param nearNullVectors the vectors that the matrix would map to zero without its boundary
   *     conditions: in elasticity, the translations and then the rotations
   * @throws IllegalArgumentException also if a vector is zero, not finite or of the wrong length
   */
  static Preconditioner algebraicMultigrid(DMatrix matrix, double[]... nearNullVectors) {
    return Preconditioners.algebraicMultigrid(matrix, nearNullVectors);
  }

  /**
   * The limited-memory preconditioner H = PᵀP + W(WᵀAW)⁻¹Wᵀ, with P = I − AW(WᵀAW)⁻¹Wᵀ, for any
   * vectors W. Then HAW = W, and the other eigenvalues of HA interlace those of A. Building it
   * costs a product with A for each vector; dependent vectors are left out.
   */
  static Preconditioner limitedMemory(LinearOperator matrix, double[]... vectors) {
    return Preconditioners.limitedMemory(matrix, vectors);
  }

  /** H = I + Σ (1/λᵢ − 1) vᵢvᵢᵀ/vᵢᵀvᵢ for orthogonal eigenvectors, with a symmetric factor. */
  static Preconditioner spectral(double[] eigenvalues, double[]... eigenvectors) {
    return Preconditioners.spectral(eigenvalues, eigenvectors);
  }
}
