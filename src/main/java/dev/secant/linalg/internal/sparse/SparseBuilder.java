package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.jspecify.annotations.Nullable;

/**
 * Compresses entries that come in any order, in linear time. The result has sorted indices, and
 * repeated entries add up in the order given. EJML's own conversion keeps them apart, and takes
 * memory for every row, which a file's header could make enormous.
 */
public final class SparseBuilder {
  private static final int MOST_ENTRIES = Integer.MAX_VALUE - 8;

  private final int rowCount;
  private final int columnCount;
  private int[] rows;
  private int[] columns;

  /** Shorter than the indices while entries come without values. */
  private double[] values = new double[0];

  private int count;

  public SparseBuilder(int rows, int columns) {
    this(rows, columns, 16);
  }

  /** A builder with room for the expected number of entries; it grows if more come. */
  public SparseBuilder(int rows, int columns, long expected) {
    rowCount = rows;
    columnCount = columns;
    this.rows = new int[requireFits(expected)];
    this.columns = new int[this.rows.length];
  }

  /** The peak memory for collecting and compressing a known number of entries. */
  public static long bytes(long entries, int columns) {
    return 36 * entries + 8L * columns;
  }

  /** A compressed copy of any EJML matrix. A dense one loses its zeros, a sparse one does not. */
  public static DMatrixSparseCSC copyOf(DMatrix matrix) {
    int rows = matrix.getNumRows();
    int columns = matrix.getNumCols();
    SparseBuilder builder;
    if (matrix instanceof DMatrixSparseCSC sparse) {
      if (isCompressed(sparse)) {
        DMatrixSparseCSC copy = sparse.copy();
        copy.indicesSorted = true;
        return copy;
      }
      builder = new SparseBuilder(rows, columns, sparse.nz_length);
      for (int j = 0; j < columns; j++) {
        for (int k = sparse.col_idx[j]; k < sparse.col_idx[j + 1]; k++) {
          builder.add(sparse.nz_rows[k], j, sparse.nz_values[k]);
        }
      }
    } else if (matrix instanceof DMatrixSparseTriplet triplets) {
      builder = new SparseBuilder(rows, columns, triplets.nz_length);
      int[] indices = triplets.nz_rowcol.data;
      for (int k = 0; k < triplets.nz_length; k++) {
        builder.add(indices[2 * k], indices[2 * k + 1], triplets.nz_value.data[k]);
      }
    } else {
      long nonzeros = 0;
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          nonzeros += matrix.unsafe_get(i, j) == 0 ? 0 : 1;
        }
      }
      builder = new SparseBuilder(rows, columns, nonzeros);
      for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) {
          builder.addNonzero(i, j, matrix.unsafe_get(i, j));
        }
      }
    }
    return builder.build();
  }

  /** Whether the rows of each column rise strictly. EJML's own flag is not kept up to date. */
  public static boolean isCompressed(DMatrixSparseCSC matrix) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j] + 1; k < matrix.col_idx[j + 1]; k++) {
        if (matrix.nz_rows[k - 1] >= matrix.nz_rows[k]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Adds a place without a value, and returns its number: 0 for the first entry, and so on. */
  public int add(int row, int column) {
    if (count == rows.length) {
      int room = (int) Math.min(MOST_ENTRIES, requireFits(count + 1L) * 3L / 2 + 16);
      rows = Arrays.copyOf(rows, room);
      columns = Arrays.copyOf(columns, room);
    }
    rows[count] = Objects.checkIndex(row, rowCount);
    columns[count] = Objects.checkIndex(column, columnCount);
    return count++;
  }

  /** Adds an entry, which is stored even if it is zero. */
  public void add(int row, int column, double value) {
    int entry = add(row, column);
    if (entry >= values.length) {
      values = Arrays.copyOf(values, rows.length);
    }
    values[entry] = value;
  }

  /** Adds an entry unless it is zero. */
  public void addNonzero(int row, int column, double value) {
    if (value != 0) {
      add(row, column, value);
    }
  }

  /** Adds the nonzeros of a dense column. */
  public void addColumn(int column, double[] entries) {
    for (int i = 0; i < entries.length; i++) {
      addNonzero(i, column, entries[i]);
    }
  }

  /** The matrix of the entries so far. */
  public DMatrixSparseCSC build() {
    SparsePattern pattern = pattern();
    double[] sums = new double[pattern.entries()];
    for (int k = 0; k < Math.min(count, values.length); k++) {
      sums[pattern.positions()[k]] += values[k];
    }
    return pattern.wrap(sums);
  }

  /** The pattern of the entries so far, with the position of each, for repeated assembly. */
  public SparsePattern pattern() {
    int[] order = sorted(null, columnCount, k -> columns[k]);
    if (!rowsRise(order)) {
      // A radix sort, so that the counters take no more memory than the entries.
      int bits = Math.max(16, 31 - Integer.numberOfLeadingZeros(count));
      int mask = (1 << bits) - 1;
      order = sorted(null, Math.min(rowCount, mask + 1), k -> rows[k] & mask);
      if (rowCount > mask + 1) {
        order = sorted(order, (rowCount >> bits) + 1, k -> rows[k] >> bits);
      }
      order = sorted(order, columnCount, k -> columns[k]);
    }
    int[] starts = new int[columnCount + 1];
    int[] positions = new int[count];
    int stored = 0;
    for (int at = 0, lastRow = -1, lastColumn = -1; at < count; at++) {
      int k = order[at];
      if (rows[k] != lastRow || columns[k] != lastColumn) {
        lastRow = rows[k];
        lastColumn = columns[k];
        starts[lastColumn + 1]++;
        order[stored++] = lastRow;
      }
      positions[k] = stored - 1;
    }
    accumulate(starts);
    int[] indices = stored == count ? order : Arrays.copyOf(order, stored);
    return new SparsePattern(rowCount, starts, indices, positions);
  }

  /** A stable counting sort of the entries' numbers; null stands for the order of arrival. */
  private int[] sorted(int @Nullable [] order, int keys, IntUnaryOperator key) {
    int[] next = new int[keys + 1];
    for (int k = 0; k < count; k++) {
      next[key.applyAsInt(k) + 1]++;
    }
    accumulate(next);
    int[] sorted = new int[count];
    for (int at = 0; at < count; at++) {
      int k = order == null ? at : order[at];
      sorted[next[key.applyAsInt(k)]++] = k;
    }
    return sorted;
  }

  private boolean rowsRise(int[] byColumn) {
    for (int at = 1; at < count; at++) {
      int before = byColumn[at - 1];
      if (rows[before] > rows[byColumn[at]] && columns[before] == columns[byColumn[at]]) {
        return false;
      }
    }
    return true;
  }

  private static void accumulate(int[] counts) {
    for (int i = 1; i < counts.length; i++) {
      counts[i] += counts[i - 1];
    }
  }

  private static int requireFits(long entries) {
    if (entries > MOST_ENTRIES) {
      throw new IllegalArgumentException(
          "The matrix has " + entries + " entries, more than an array holds. Use its products.");
    }
    return (int) entries;
  }
}
