package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;

/** A dense matrix with its transpose, since only products by rows can run in parallel. */
record DenseOperator(DMatrixRMaj matrix, DMatrixRMaj transpose) implements StoredOperator {
  @Override
  public int rows() {
    return matrix.numRows;
  }

  @Override
  public int columns() {
    return matrix.numCols;
  }

  @Override
  public void apply(double[] vector, double[] product) {
    int width = matrix.numCols;
    int rowsInTask = Math.max(1, 8 * Parallel.BLOCK / Math.max(1, width));
    Parallel.tasks(
        (matrix.numRows + rowsInTask - 1) / rowsInTask,
        task -> {
          int end = Math.min(matrix.numRows, (task + 1) * rowsInTask);
          for (int row = task * rowsInTask; row < end; row++) {
            double sum = 0;
            for (int k = 0; k < width; k++) {
              sum += matrix.data[row * width + k] * vector[k];
            }
            product[row] = sum;
          }
        });
  }

  @Override
  public LinearOperator transposed() {
    return new DenseOperator(transpose, matrix);
  }

  @Override
  public long entryCount() {
    return matrix.getNumElements();
  }

  @Override
  public DMatrixSparseCSC entries() {
    return SparseBuilder.copyOf(matrix);
  }

  @Override
  public String toString() {
    return rows() + " × " + columns() + " operator";
  }
}
