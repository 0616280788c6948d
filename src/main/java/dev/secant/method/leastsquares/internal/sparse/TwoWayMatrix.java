package dev.secant.method.leastsquares.internal.sparse;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** A sparse matrix of fixed pattern with a copy by rows, so that both products run in parallel. */
final class TwoWayMatrix {
  /** The entries that are worth a task. */
  private static final int TASK = 1 << 14;

  final DMatrixSparseCSC byColumns;

  /** The transpose. */
  final DMatrixSparseCSC byRows;

  /** For each entry of the transpose, its position in the matrix. */
  private final int[] sources;

  /** Keeps the matrix, whose values may change before each {@link #refresh}. */
  TwoWayMatrix(DMatrixSparseCSC matrix) {
    byColumns = matrix;
    int[] counts = new int[matrix.numRows + 1];
    for (int k = 0; k < matrix.nz_length; k++) {
      counts[matrix.nz_rows[k] + 1]++;
    }
    byRows = SparseProduct.withCounts(matrix.numCols, counts);
    sources = new int[matrix.nz_length];
    int[] next = byRows.col_idx.clone();
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int position = next[matrix.nz_rows[k]]++;
        byRows.nz_rows[position] = j;
        sources[position] = k;
      }
    }
  }

  /** Copies the matrix's values into the rows. */
  void refresh() {
    double[] values = byColumns.nz_values;
    double[] copy = byRows.nz_values;
    Parallel.blocks(
        sources.length,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            copy[k] = values[sources[k]];
          }
        });
  }

  void multiply(double[] vector, double[] product) {
    columnsTimes(byRows, vector, product);
  }

  void multiplyTransposed(double[] vector, double[] product) {
    columnsTimes(byColumns, vector, product);
  }

  private static void columnsTimes(DMatrixSparseCSC matrix, double[] vector, double[] product) {
    eachRange(
        matrix,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            product[j] = SparseProduct.columnTimes(matrix, j, vector);
          }
        });
  }

  /** The diagonal of AᵀA. */
  void columnSquares(double[] squares) {
    double[] values = byColumns.nz_values;
    eachRange(
        byColumns,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            double sum = 0;
            for (int k = byColumns.col_idx[j]; k < byColumns.col_idx[j + 1]; k++) {
              sum += values[k] * values[k];
            }
            squares[j] = sum;
          }
        });
  }

  /** Runs the body on ranges of columns that have about equal numbers of entries. */
  static void eachRange(DMatrixSparseCSC matrix, Parallel.Range body) {
    int parts = Math.min(4 * Parallel.threads(), 1 + matrix.nz_length / TASK);
    Parallel.tasks(
        parts, part -> body.run(boundary(matrix, part, parts), boundary(matrix, part + 1, parts)));
  }

  private static int boundary(DMatrixSparseCSC matrix, int part, int parts) {
    if (part == 0 || part == parts) {
      return part == 0 ? 0 : matrix.numCols;
    }
    int entry = (int) ((long) matrix.nz_length * part / parts);
    int found = Arrays.binarySearch(matrix.col_idx, 0, matrix.numCols, entry);
    return found < 0 ? -found - 1 : found;
  }
}
