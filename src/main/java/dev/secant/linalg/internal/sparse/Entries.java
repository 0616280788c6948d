package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;
import org.ejml.data.DMatrixSparseCSC;

/** Questions about the entries of a matrix. A compressed one must have sorted indices. */
public final class Entries {
  private Entries() {}

  /** An entry, by binary search. */
  public static double get(DMatrixSparseCSC matrix, int row, int column) {
    int k =
        Arrays.binarySearch(
            matrix.nz_rows, matrix.col_idx[column], matrix.col_idx[column + 1], row);
    return k < 0 ? 0 : matrix.nz_values[k];
  }

  /** The matrix itself if it is dense or already compressed, and otherwise with repeats summed. */
  public static DMatrix summed(DMatrix matrix) {
    boolean plain =
        !(matrix instanceof DMatrixSparse)
            || (matrix instanceof DMatrixSparseCSC sparse && SparseBuilder.isCompressed(sparse));
    return plain ? matrix : SparseBuilder.copyOf(matrix);
  }

  /** The diagonal of any EJML matrix, with repeated entries summed. */
  public static double[] diagonal(DMatrix matrix) {
    DMatrix summed = summed(matrix);
    double[] diagonal = new double[Math.min(matrix.getNumRows(), matrix.getNumCols())];
    Arrays.setAll(
        diagonal,
        i -> summed instanceof DMatrixSparseCSC sparse ? get(sparse, i, i) : summed.get(i, i));
    return diagonal;
  }

  /** Whether the pattern is symmetric, and each value is its mirror's to a relative tolerance. */
  public static boolean isSymmetric(DMatrixSparseCSC matrix, double tolerance) {
    if (matrix.numRows != matrix.numCols) {
      return false;
    }
    // The mirror of each entry is the next unvisited one of the column with its row's number.
    int[] mirror = Arrays.copyOf(matrix.col_idx, matrix.numCols);
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int i = matrix.nz_rows[k];
        int at = mirror[i]++;
        if (at == matrix.col_idx[i + 1]
            || matrix.nz_rows[at] != j
            || !(Math.abs(matrix.nz_values[at] - matrix.nz_values[k])
                <= tolerance * Math.abs(matrix.nz_values[k]))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Describes the first entry that is NaN or infinite, as in "A[2, 0] = NaN". */
  public static Optional<String> firstNonFinite(DMatrixSparseCSC matrix) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (!Double.isFinite(matrix.nz_values[k])) {
          return Optional.of("A[" + matrix.nz_rows[k] + ", " + j + "] = " + matrix.nz_values[k]);
        }
      }
    }
    return Optional.empty();
  }

  /** Returns Ax. */
  static double[] times(DMatrixSparseCSC matrix, double[] x) {
    double[] product = new double[matrix.numRows];
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        product[matrix.nz_rows[k]] += matrix.nz_values[k] * x[j];
      }
    }
    return product;
  }
}
