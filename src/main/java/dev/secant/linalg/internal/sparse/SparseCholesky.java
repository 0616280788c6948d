package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.dense.Pivoting;
import dev.secant.linalg.internal.sparse.multifrontal.Multifrontal;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Supernodal Cholesky factors of symmetric positive definite matrices, in the form LDLᵀ that needs
 * no square roots. {@link #factorize} returns false at the first pivot that is not positive.
 */
public final class SparseCholesky implements SparseFactors {
  private final Multifrontal factors;
  private final Cost cost;
  private final double[] work;

  private SparseCholesky(DMatrixSparseCSC matrix, Ordering ordering) {
    factors = new Multifrontal(matrix, ordering);
    cost = new Cost(ordering.entries(), ordering.flops(), factors.bytes());
    work = new double[matrix.numCols];
  }

  /** Orders and analyses the matrix's pattern. Its values are not read. */
  public static SparseCholesky analyze(DMatrixSparseCSC matrix, Runnable poll) {
    return analyze(matrix, Ordering.minimumDegree(Graph.of(matrix), poll).improved(poll), poll);
  }

  /** Analyses the matrix's pattern for an ordering that was made from it. */
  public static SparseCholesky analyze(DMatrixSparseCSC matrix, Ordering ordering, Runnable poll) {
    poll.run();
    return new SparseCholesky(matrix, ordering);
  }

  @Override
  public Cost cost() {
    return cost;
  }

  @Override
  public boolean factorize(DMatrixSparseCSC matrix, Runnable poll) {
    return factors.factorize(matrix, matrix.nz_values, Pivoting.POSITIVE, poll);
  }

  @Override
  public void solve(double[] b, double[] x) {
    int[] permutation = factors.permutation();
    for (int i = 0; i < work.length; i++) {
      work[i] = b[permutation[i]];
    }
    factors.solve(work);
    for (int i = 0; i < work.length; i++) {
      x[permutation[i]] = work[i];
    }
  }

  @Override
  public void solveTransposed(double[] b, double[] x) {
    solve(b, x);
  }
}
