package dev.secant.problem.internal;

import static dev.secant.linalg.internal.Kernels.BEST;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Parallel;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/** A copy of a sparse matrix by rows. Its transpose is made only if a method asks for it. */
public final class SparseRows implements LinearOperator {
  /** Column j of this holds row j of the matrix. */
  private final DMatrixSparseCSC byRows;

  private volatile @Nullable SparseRows transposed;

  public SparseRows(DMatrixSparseCSC matrix) {
    byRows = CommonOps_DSCC.transpose(matrix, null, null);
  }

  @Override
  public int rows() {
    return byRows.numCols;
  }

  @Override
  public int columns() {
    return byRows.numRows;
  }

  @Override
  public void apply(double[] vector, double[] product) {
    Parallel.blocks(rows(), (from, to) -> multiply(vector, product, from, to));
  }

  /** Sets q = Ap and returns pᵀq, summing each block while it is still in the cache. */
  public double quadraticForm(double[] p, double[] q) {
    return Parallel.sum(
        rows(),
        (from, to) -> {
          multiply(p, q, from, to);
          return BEST.dot(p, q, from, to);
        });
  }

  private void multiply(double[] vector, double[] product, int from, int to) {
    int[] starts = byRows.col_idx;
    int[] indices = byRows.nz_rows;
    double[] values = byRows.nz_values;
    for (int row = from; row < to; row++) {
      double sum = 0;
      for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
        sum += values[k] * vector[indices[k]];
      }
      product[row] = sum;
    }
  }

  @Override
  public LinearOperator transposed() {
    SparseRows known = transposed;
    if (known == null) {
      known = new SparseRows(byRows);
      known.transposed = this;
      transposed = known;
    }
    return known;
  }
}
