package dev.secant.linalg.internal.sparse;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.LinearOperator;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A square matrix by its diagonals. A product is bound by memory traffic, and this form reads no
 * indices, and a symmetric pair of diagonals only once.
 */
record SparseDiagonals(int rows, List<Diagonal> diagonals) implements SparseOperator {
  private static final int MOST_DIAGONALS = 32;

  /** Row i has the entry values[i + shift] in column i + offset. */
  record Diagonal(int offset, double[] values, int shift) implements Serializable {}

  /** Empty unless the entries fill at least two thirds of a few diagonals. */
  static Optional<SparseOperator> of(DMatrixSparseCSC matrix) {
    int size = matrix.numCols;
    int[] offsets = matrix.numRows == size ? offsets(matrix) : new int[0];
    if (offsets.length == 0 || 2L * offsets.length * size > 3L * matrix.nz_length) {
      return Optional.empty();
    }
    double[][] byColumn = new double[offsets.length][size];
    for (int column = 0; column < size; column++) {
      for (int k = matrix.col_idx[column]; k < matrix.col_idx[column + 1]; k++) {
        byColumn[Arrays.binarySearch(offsets, column - matrix.nz_rows[k])][column] +=
            matrix.nz_values[k];
      }
    }
    List<Diagonal> diagonals = new ArrayList<>();
    for (int d = 0; d < offsets.length; d++) {
      int offset = offsets[d];
      int mirror = offset > 0 ? Arrays.binarySearch(offsets, -offset) : -1;
      boolean shared =
          mirror >= 0
              && Arrays.equals(byColumn[d], offset, size, byColumn[mirror], 0, size - offset);
      diagonals.add(
          shared
              ? new Diagonal(offset, byColumn[mirror], 0)
              : new Diagonal(offset, byColumn[d], offset));
    }
    return Optional.of(new SparseDiagonals(size, List.copyOf(diagonals)));
  }

  /** The values of column minus row that occur, in order; none if there are too many. */
  private static int[] offsets(DMatrixSparseCSC matrix) {
    int[] offsets = new int[0];
    for (int column = 0; column < matrix.numCols; column++) {
      for (int k = matrix.col_idx[column]; k < matrix.col_idx[column + 1]; k++) {
        int offset = column - matrix.nz_rows[k];
        if (Arrays.binarySearch(offsets, offset) < 0) {
          if (offsets.length == MOST_DIAGONALS) {
            return new int[0];
          }
          offsets = Arrays.copyOf(offsets, offsets.length + 1);
          offsets[offsets.length - 1] = offset;
          Arrays.sort(offsets);
        }
      }
    }
    return offsets;
  }

  @Override
  public int columns() {
    return rows;
  }

  @Override
  public void multiply(double[] vector, double[] product, int from, int to) {
    Arrays.fill(product, from, to, 0);
    for (Diagonal diagonal : diagonals) {
      int first = Math.max(from, -diagonal.offset());
      int end = Math.min(to, rows - Math.max(0, diagonal.offset()));
      if (first < end) {
        BEST.addProducts(
            diagonal.values(), diagonal.shift(), vector, diagonal.offset(), product, first, end);
      }
    }
  }

  @Override
  public LinearOperator transposed() {
    List<Diagonal> mirrored = new ArrayList<>();
    for (Diagonal diagonal : diagonals) {
      mirrored.add(
          0,
          new Diagonal(
              -diagonal.offset(), diagonal.values(), diagonal.shift() - diagonal.offset()));
    }
    return new SparseDiagonals(rows, List.copyOf(mirrored));
  }

  @Override
  public long entryCount() {
    return (long) rows * diagonals.size();
  }

  @Override
  public DMatrixSparseCSC entries() {
    SparseBuilder builder = new SparseBuilder(rows, rows, entryCount());
    for (int j = 0; j < rows; j++) {
      for (int d = diagonals.size() - 1; d >= 0; d--) {
        Diagonal diagonal = diagonals.get(d);
        int i = j - diagonal.offset();
        if (i >= 0 && i < rows) {
          builder.addNonzero(i, j, diagonal.values()[i + diagonal.shift()]);
        }
      }
    }
    return builder.build();
  }

  @Override
  public String toString() {
    return rows + " × " + rows + " operator";
  }
}
