package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** The structure of a compressed matrix, kept so that assembling it again needs no search. */
public final class SparsePattern {
  private final int rows;
  private final int[] columnStarts;
  private final int[] rowIndices;
  private final int[] positions;

  SparsePattern(int rows, int[] columnStarts, int[] rowIndices, int[] positions) {
    this.rows = rows;
    this.columnStarts = columnStarts;
    this.rowIndices = rowIndices;
    this.positions = positions;
  }

  /** A copy of the pattern of a compressed matrix. It has no {@link #positions()}. */
  public static SparsePattern of(DMatrixSparseCSC matrix) {
    return new SparsePattern(
        matrix.numRows,
        Arrays.copyOf(matrix.col_idx, matrix.numCols + 1),
        Arrays.copyOf(matrix.nz_rows, matrix.nz_length),
        new int[0]);
  }

  /** The number of distinct entries. */
  public int entries() {
    return rowIndices.length;
  }

  /** For the k-th entry given to the builder, its index in {@code nz_values}. Not a copy. */
  public int[] positions() {
    return positions;
  }

  /** A new matrix of zeros with this pattern, which shares no array with it. */
  public DMatrixSparseCSC zeros() {
    DMatrixSparseCSC matrix = wrap(new double[entries()]);
    matrix.col_idx = columnStarts.clone();
    matrix.nz_rows = rowIndices.clone();
    return matrix;
  }

  /** A matrix on these values and on this pattern's own index arrays, which must not change. */
  public DMatrixSparseCSC wrap(double[] values) {
    return matrix(rows, columnStarts.length - 1, columnStarts, rowIndices, values);
  }

  /** A matrix with other values, which shares the index arrays of a compressed one. */
  static DMatrixSparseCSC withValues(DMatrixSparseCSC like, double[] values) {
    return matrix(like.numRows, like.numCols, like.col_idx, like.nz_rows, values);
  }

  private static DMatrixSparseCSC matrix(
      int rows, int columns, int[] columnStarts, int[] rowIndices, double[] values) {
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(rows, 0, 0);
    matrix.numCols = columns;
    matrix.col_idx = columnStarts;
    matrix.nz_rows = rowIndices;
    matrix.nz_values = values;
    matrix.nz_length = columnStarts[columns];
    matrix.indicesSorted = true;
    return matrix;
  }

  /** Whether a compressed matrix has exactly this pattern. */
  public boolean matches(DMatrixSparseCSC matrix) {
    int ends = columnStarts.length;
    return matrix.numRows == rows
        && matrix.numCols + 1 == ends
        && Arrays.equals(matrix.col_idx, 0, ends, columnStarts, 0, ends)
        && Arrays.equals(matrix.nz_rows, 0, entries(), rowIndices, 0, entries());
  }
}
