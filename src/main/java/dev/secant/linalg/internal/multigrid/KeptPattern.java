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

  /** A {@link LevelMatrix#workingCopy}, written over the last one if their patterns agree. */
  DMatrixSparseCSC workingCopy(DMatrixSparseCSC matrix, boolean @Nullable [] held) {
    DMatrixSparseCSC last = kept;
    if (last == null || !haveOnePattern(last, matrix)) {
      return of(LevelMatrix.workingCopy(matrix, held));
    }
    LevelMatrix.copy(matrix, held, last);
    return last;
  }

  /** The last matrix with the values of this one, if their patterns agree; otherwise this one. */
  DMatrixSparseCSC of(DMatrixSparseCSC matrix) {
    DMatrixSparseCSC last = kept;
    if (last != null && haveOnePattern(last, matrix)) {
      last.nz_values = matrix.nz_values;
      return last;
    }
    kept = matrix;
    return matrix;
  }

  private static boolean haveOnePattern(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    return a.numRows == b.numRows
        && Arrays.equals(a.col_idx, b.col_idx)
        && Arrays.equals(a.nz_rows, 0, a.nz_length, b.nz_rows, 0, b.nz_length);
  }
}
