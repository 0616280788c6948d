package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Products of sparse matrices by Gustavson's algorithm, with the columns divided among the threads.
 * The rows of a column come in the order in which they are met, not sorted.
 *
 * <p>An instance keeps the pattern of its product while it is given the same two objects, whose
 * values may have changed but not their patterns. Each product may overwrite the last one.
 */
public final class SparseProduct {
  /** Below this many entries in the right factor, one thread does the work. */
  private static final int PARALLEL_ENTRIES = 1 << 13;

  private @Nullable DMatrixSparseCSC left;
  private @Nullable DMatrixSparseCSC right;
  private @Nullable DMatrixSparseCSC product;

  /** Returns AB in a new matrix. */
  public static DMatrixSparseCSC of(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    return new SparseProduct().multiply(a, b);
  }

  /** Returns AB, in the same object as the last time if A and B are the same objects. */
  public DMatrixSparseCSC multiply(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    DMatrixSparseCSC result = multiply(a, b, Integer.MAX_VALUE);
    if (result == null) {
      throw new IllegalArgumentException(
          "A product of sparse matrices has over 2³¹ entries, more than a Java array holds.");
    }
    return result;
  }

  /** As {@link #multiply}, but null, with nothing allocated, if AB has too many entries. */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable DMatrixSparseCSC multiply(
      DMatrixSparseCSC a, DMatrixSparseCSC b, long maxEntries) {
    DMatrixSparseCSC c = product;
    if (c == null || a != left || b != right) {
      DMatrixSparseCSC spare = c;
      product = null;
      int[] starts = new int[b.numCols + 1];
      inParallel(b, (from, to) -> count(a, b, starts, from, to));
      if (Arrays.stream(starts).asLongStream().sum() > Math.min(maxEntries, Heap.LONGEST_ARRAY)) {
        return null;
      }
      c = withCounts(a.numRows, starts, spare);
    }
    DMatrixSparseCSC result = c;
    inParallel(b, (from, to) -> fill(a, b, result, from, to));
    left = a;
    right = b;
    product = result;
    return result;
  }

  /** An unfilled matrix whose column j has counts[j + 1] entries. It takes over the array. */
  public static DMatrixSparseCSC withCounts(int rows, int[] counts) {
    return withCounts(rows, counts, null);
  }

  /** The same as a new object, in the arrays of a spare matrix if they are long enough. */
  public static DMatrixSparseCSC withCounts(
      int rows, int[] counts, @Nullable DMatrixSparseCSC spare) {
    for (int j = 1; j < counts.length; j++) {
      counts[j] = Math.addExact(counts[j], counts[j - 1]);
    }
    int entries = counts[counts.length - 1];
    boolean fits = spare != null && spare.nz_values.length >= entries;
    // A pattern that has grown once will grow again.
    long room = fits ? 0 : spare == null ? entries : entries + entries / 8L;
    DMatrixSparseCSC matrix =
        new DMatrixSparseCSC(rows, 0, (int) Math.min(room, Heap.LONGEST_ARRAY));
    if (spare != null && fits) {
      matrix.nz_rows = spare.nz_rows;
      matrix.nz_values = spare.nz_values;
    }
    matrix.numCols = counts.length - 1;
    matrix.col_idx = counts;
    matrix.nz_length = counts[matrix.numCols];
    return matrix;
  }

  /** The product of a column with a vector; of a symmetric matrix, that is an entry of Av. */
  public static double columnTimes(DMatrixSparseCSC a, int column, double[] v) {
    return dot(a, a.col_idx[column], a.col_idx[column + 1], v);
  }

  /** The sum, in order, of the stored entries from {@code from} up to {@code to} times v. */
  public static double dot(DMatrixSparseCSC a, int from, int to, double[] v) {
    int[] rows = a.nz_rows;
    double[] values = a.nz_values;
    double sum = 0;
    int k = from;
    // Unrolled by hand, for the reason given in SparseRows.
    for (; k + 4 <= to; k += 4) {
      sum += values[k] * v[rows[k]];
      sum += values[k + 1] * v[rows[k + 1]];
      sum += values[k + 2] * v[rows[k + 2]];
      sum += values[k + 3] * v[rows[k + 3]];
    }
    if (k + 2 <= to) {
      sum += values[k] * v[rows[k]];
      sum += values[k + 1] * v[rows[k + 1]];
      k += 2;
    }
    return k < to ? sum + values[k] * v[rows[k]] : sum;
  }

  /** Runs the body on ranges of columns. The ranges depend on the number of threads. */
  public static void inParallel(DMatrixSparseCSC matrix, Parallel.Range body) {
    int parts = matrix.nz_length < PARALLEL_ENTRIES ? 1 : 2 * Parallel.threads();
    long columns = matrix.numCols;
    Parallel.tasks(
        parts,
        part -> body.run((int) (columns * part / parts), (int) (columns * (part + 1) / parts)));
  }

  private static void count(
      DMatrixSparseCSC a, DMatrixSparseCSC b, int[] counts, int from, int to) {
    int[] seenIn = new int[a.numRows];
    for (int j = from; j < to; j++) {
      counts[j + 1] = countColumn(a, b, j, seenIn);
    }
  }

  private static int countColumn(DMatrixSparseCSC a, DMatrixSparseCSC b, int j, int[] seenIn) {
    int[] rows = a.nz_rows;
    int count = 0;
    for (int k = b.col_idx[j], last = b.col_idx[j + 1]; k < last; k++) {
      int inner = b.nz_rows[k];
      for (int p = a.col_idx[inner], end = a.col_idx[inner + 1]; p < end; p++) {
        // Adds 1 if the row was last seen in an earlier column, without a branch to mispredict.
        count += (seenIn[rows[p]] - j - 1) >>> 31;
        seenIn[rows[p]] = j + 1;
      }
    }
    return count;
  }

  private static void fill(
      DMatrixSparseCSC a, DMatrixSparseCSC b, DMatrixSparseCSC c, int from, int to) {
    int[] seenIn = new int[a.numRows];
    int[] met = new int[a.numRows + 1];
    double[] sums = new double[a.numRows];
    for (int j = from; j < to; j++) {
      accumulate(a, b, j, seenIn, met, sums);
      for (int k = c.col_idx[j], i = 0; k < c.col_idx[j + 1]; k++, i++) {
        c.nz_rows[k] = met[i];
        c.nz_values[k] = sums[met[i]];
        sums[met[i]] = 0;
      }
    }
  }

  private static void accumulate(
      DMatrixSparseCSC a, DMatrixSparseCSC b, int j, int[] seenIn, int[] met, double[] sums) {
    int[] rows = a.nz_rows;
    double[] values = a.nz_values;
    int count = 0;
    for (int k = b.col_idx[j], last = b.col_idx[j + 1]; k < last; k++) {
      int inner = b.nz_rows[k];
      double factor = b.nz_values[k];
      for (int p = a.col_idx[inner], end = a.col_idx[inner + 1]; p < end; p++) {
        int row = rows[p];
        met[count] = row;
        count += (seenIn[row] - j - 1) >>> 31;
        seenIn[row] = j + 1;
        sums[row] += values[p] * factor;
      }
    }
  }
}
