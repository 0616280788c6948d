package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Gives successive matrices with one pattern the same identity, which {@link SparseProduct} tests.
 */
final class KeptPattern {
  private @Nullable DMatrixSparseCSC kept;

  /** The last matrix with the values of this one, if their patterns agree; otherwise this one. */
  DMatrixSparseCSC of(DMatrixSparseCSC matrix) {
    DMatrixSparseCSC last = kept;
    if (last != null
        && last.numRows == matrix.numRows
        && Arrays.equals(last.col_idx, matrix.col_idx)
        && Arrays.equals(last.nz_rows, 0, last.nz_length, matrix.nz_rows, 0, matrix.nz_length)) {
      last.nz_values = matrix.nz_values;
      return last;
    }
    kept = matrix;
    return matrix;
  }
}
