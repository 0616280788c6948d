package dev.secant.linalg.internal.sparse;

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
    // Unrolled by hand: the set-up of the compiler's own unrolling outweighs a row of few entries.
    int k = starts[from];
    for (int row = from; row < to; row++) {
      double sum = 0;
      int end = starts[row + 1];
      for (; k + 4 <= end; k += 4) {
        sum += values[k] * vector[indices[k]];
        sum += values[k + 1] * vector[indices[k + 1]];
        sum += values[k + 2] * vector[indices[k + 2]];
        sum += values[k + 3] * vector[indices[k + 3]];
      }
      if (k + 2 <= end) {
        sum += values[k] * vector[indices[k]];
        sum += values[k + 1] * vector[indices[k + 1]];
        k += 2;
      }
      if (k < end) {
        sum += values[k] * vector[indices[k]];
        k++;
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
  public long entryCount() {
    return byRows.nz_length;
  }

  @Override
  public DMatrixSparseCSC entries() {
    return CommonOps_DSCC.transpose(byRows, null, null);
  }

  @Override
  public String toString() {
    return rows() + " × " + columns() + " operator";
  }
}
