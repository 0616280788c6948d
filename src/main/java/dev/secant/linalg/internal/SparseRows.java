package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/** A copy of a sparse matrix by rows. Its transpose is made only if a method asks for it. */
final class SparseRows implements SparseOperator {
  /** Column j of this holds row j of the matrix. */
  private final DMatrixSparseCSC byRows;

  private volatile @Nullable SparseRows transposed;

  SparseRows(DMatrixSparseCSC matrix) {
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
  public void multiply(double[] vector, double[] product, int from, int to) {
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

  @Override
  public String toString() {
    return rows() + " × " + columns() + " operator";
  }
}
