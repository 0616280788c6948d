package dev.secant.io.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A matrix's entries in any order. EJML's own conversion keeps duplicates apart and takes memory
 * for every row, which a header could make enormous.
 */
final class Entries {
  private final int[] rows;
  private final int[] columns;
  private final double[] values;
  private int count;

  Entries(int capacity) {
    rows = new int[capacity];
    columns = new int[capacity];
    values = new double[capacity];
  }

  /** The memory that collecting and compressing so many entries takes. */
  static long bytes(long entries, int columns) {
    return 36 * entries + 8L * columns;
  }

  void add(int row, int column, double value) {
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  }

  /** The matrix with sorted rows in each column, and duplicates added in the file's order. */
  DMatrixSparseCSC compress(int rowCount, int columnCount) {
    int[] ends = new int[columnCount + 1];
    for (int k = 0; k < count; k++) {
      ends[columns[k] + 1]++;
    }
    Arrays.parallelPrefix(ends, Integer::sum);
    long[] rowAndIndex = new long[count];
    for (int k = 0; k < count; k++) {
      rowAndIndex[ends[columns[k]]++] = (long) rows[k] << 32 | k;
    }
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(rowCount, columnCount, count);
    int stored = 0;
    for (int j = 0, from = 0; j < columnCount; from = ends[j++]) {
      Arrays.sort(rowAndIndex, from, ends[j]);
      for (int at = from; at < ends[j]; at++) {
        int k = (int) rowAndIndex[at];
        if (at > from && matrix.nz_rows[stored - 1] == rows[k]) {
          matrix.nz_values[stored - 1] += values[k];
        } else {
          matrix.nz_rows[stored] = rows[k];
          matrix.nz_values[stored++] = values[k];
        }
      }
      matrix.col_idx[j + 1] = stored;
    }
    matrix.nz_length = stored;
    matrix.indicesSorted = true;
    return matrix;
  }
}
