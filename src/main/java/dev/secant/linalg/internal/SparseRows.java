package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/** A copy of a sparse matrix by rows. Its transpose is made only if a method asks for it. */
final class SparseRows implements SparseOperator {
  /** Column j of this holds row j of the matrix. */
  private final DMatrixSparseCSC byRows;

  /**
   * Always 1, but the compiler cannot tell. It would otherwise unroll the loop over a row, with a
   * set-up that costs more than it saves on a few entries: a quarter of the time if rows vary.
   */
  private final int stride;

  private volatile @Nullable SparseRows transposed;

  SparseRows(DMatrixSparseCSC matrix) {
    byRows = CommonOps_DSCC.transpose(matrix, null, null);
    stride = 1;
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
  public void multiply(double[] vector, double[] product, int from, int to) {
    int[] starts = byRows.col_idx;
    int[] indices = byRows.nz_rows;
    double[] values = byRows.nz_values;
    int step = stride;
    int k = starts[from];
    for (int row = from; row < to; row++) {
      double sum = 0;
      for (int end = starts[row + 1]; k < end; k += step) {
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

  @Override
  public String toString() {
    return rows() + " × " + columns() + " operator";
  }
}
