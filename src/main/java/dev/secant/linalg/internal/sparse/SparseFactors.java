package dev.secant.linalg.internal.sparse;

import org.ejml.data.DMatrixSparseCSC;

/**
 * The factors of matrices that share one pattern. Creating it analyses the pattern and allocates no
 * factors, so a caller can look at the {@link #cost()} first. One thread uses it at a time.
 *
 * <p>Matrices have sorted indices and no repeated entries. A symmetric one stores both triangles.
 */
public interface SparseFactors {
  /**
   * What the analysis predicts for one factorisation. Pivoting may add to it.
   *
   * @param entries the entries of the factors
   * @param flops the additions and multiplications
   * @param bytes the peak memory, work arrays included
   */
  record Cost(long entries, double flops, long bytes) {}

  Cost cost();

  /**
   * Factorises a matrix with the analysed pattern, in place of the last one.
   *
   * @param poll called often on the calling thread; it interrupts the work by throwing
   * @return false if the matrix is not of the kind that the factorisation needs, such as positive
   *     definite or nonsingular
   */
  boolean factorize(DMatrixSparseCSC matrix, Runnable poll);

  /** Overwrites x with the solution of Ax = b, without refinement. The arrays are distinct. */
  void solve(double[] b, double[] x);

  /** Overwrites x with the solution of Aᵀx = b. */
  void solveTransposed(double[] b, double[] x);
}
