package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseFactors.Cost;
import dev.secant.linalg.internal.sparse.multifrontal.SparseQr;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * The shortest least-squares solution for a matrix of any shape and rank. The QR factors of A
 * project b onto the range, and those of Aᵀ give the shortest x that reaches the projection. At
 * full rank one of the two is enough. One thread uses it at a time.
 */
public final class PseudoInverse {
  private final DMatrixSparseCSC matrix;
  private final boolean tall;
  private double mostFlops = Double.POSITIVE_INFINITY;
  private Cost cost = new Cost(0, 0, 0);
  private @Nullable SparseQr analysed;
  private @Nullable ColumnBasis columns;
  private @Nullable ColumnBasis rows;

  /** Takes a compressed matrix with sorted indices, which must not change afterwards. */
  public PseudoInverse(DMatrixSparseCSC matrix) {
    this.matrix = matrix;
    tall = matrix.numRows >= matrix.numCols;
  }

  /** Makes {@link #factorize} return false for a job above this cost or too large for the heap. */
  PseudoInverse limitedTo(double flops) {
    mostFlops = flops;
    return this;
  }

  /** The predicted cost at full rank; a lower rank takes at least one more factorisation. */
  public Cost cost() {
    if (cost.entries() == 0) {
      analysed = analyze(oriented(tall), () -> {});
    }
    return cost;
  }

  /**
   * Factorises the matrix and finds its rank.
   *
   * @param poll called often; it interrupts the work by throwing
   * @return false if the cost is above the limit that was set
   * @throws IllegalArgumentException if the factors do not fit in the heap, and no limit was set
   */
  public boolean factorize(Runnable poll) {
    ColumnBasis first = basis(tall, poll);
    if (first == null) {
      return false;
    }
    boolean full = first.rank() == Math.min(matrix.numRows, matrix.numCols);
    ColumnBasis second = full ? null : basis(!tall, poll);
    columns = tall ? first : second;
    rows = tall ? second : first;
    return full || second != null;
  }

  private @Nullable ColumnBasis basis(boolean ofColumns, Runnable poll) {
    DMatrixSparseCSC oriented = oriented(ofColumns);
    SparseQr qr = analysed != null ? analysed : analyze(oriented, poll);
    analysed = null;
    if (qr == null || !isAffordable()) {
      if (mostFlops == Double.POSITIVE_INFINITY) {
        Heap.reserveBytes("The QR factorisation", bytes());
      }
      return null;
    }
    return new ColumnBasis(oriented, qr, poll);
  }

  private @Nullable SparseQr analyze(DMatrixSparseCSC oriented, Runnable poll) {
    cost = SparseQr.leastCost(oriented);
    if (!isAffordable()) {
      return null;
    }
    SparseQr qr = new SparseQr(oriented, poll);
    cost = qr.cost();
    return qr;
  }

  private boolean isAffordable() {
    return cost.flops() <= mostFlops && Heap.fits(bytes());
  }

  /** The factors, two scaled copies of the values, and the augmented matrix as it is built. */
  private double bytes() {
    return (double)
        (cost.bytes() + 16L * matrix.nz_length + SparseBuilder.bytes(2L * matrix.nz_length, 0));
  }

  private DMatrixSparseCSC oriented(boolean asGiven) {
    return asGiven ? matrix : CommonOps_DSCC.transpose(matrix, null, null);
  }

  /** The number of columns that are independent beyond rounding errors. */
  public int rank() {
    return columns != null && rows != null ? Math.max(columns.rank(), rows.rank()) : first().rank();
  }

  /**
   * Estimates the 2-norm condition number of those columns (of rows, if there are fewer), scaled.
   */
  public double condition() {
    return first().condition();
  }

  /** Overwrites x with the refined solution. */
  public void solve(double[] b, double[] x) {
    solveWithErrorBound(b, x, () -> {});
  }

  /** The same, returning an estimate of the relative error that rounding A and b may cause. */
  public double solveWithErrorBound(double[] b, double[] x, Runnable poll) {
    double[] projection = b.clone();
    double error = columns == null ? 0 : columns.leastSquares(b, x, projection, poll);
    if (rows == null) {
      return error;
    }
    error += rows.shortest(projection, x, poll);
    return columns == null || columns.rank() == rows.rank() ? error : Double.POSITIVE_INFINITY;
  }

  private ColumnBasis first() {
    return Objects.requireNonNull(tall ? columns : rows, "There are no factors to solve with.");
  }
}
