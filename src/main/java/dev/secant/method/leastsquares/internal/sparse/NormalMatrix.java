package dev.secant.method.leastsquares.internal.sparse;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.ejml.data.DMatrixSparseCSC;

/**
 * JᵀJ in a kept pattern, with sorted indices, both triangles and the whole diagonal. Each entry is
 * summed over the rows of J in order, so the matrix is exactly symmetric and the same on any number
 * of threads. Adjacent columns with the same rows, such as a point's coordinates, are formed three
 * at a time.
 */
final class NormalMatrix {
  private static final int WIDTH = 3;

  private final TwoWayMatrix jacobian;
  private final DMatrixSparseCSC matrix;

  /** Whether a column of J has the same rows as the one before. */
  private final boolean[] repeats;

  /** Arrays of zeros, in which the threads accumulate columns. */
  private final Queue<double[]> accumulators = new ConcurrentLinkedQueue<>();

  /** Finds the pattern; refused if it does not fit in the heap. */
  NormalMatrix(TwoWayMatrix jacobian, Runnable poll) {
    this.jacobian = jacobian;
    DMatrixSparseCSC columns = jacobian.byColumns;
    int size = columns.numCols;
    repeats = new boolean[size];
    int[] starts = columns.col_idx;
    for (int j = 1; j < size; j++) {
      repeats[j] =
          starts[j] < starts[j + 1]
              && Arrays.equals(
                  columns.nz_rows,
                  starts[j - 1],
                  starts[j],
                  columns.nz_rows,
                  starts[j],
                  starts[j + 1]);
    }
    int[] counts = new int[size + 1];
    eachPattern(poll, (j, rows, count) -> counts[j + 1] = count);
    double entries = Arrays.stream(counts).asDoubleStream().sum();
    if (entries > Heap.LONGEST_ARRAY) {
      throw new IllegalArgumentException(
          "JᵀJ has over 2³¹ entries, since some residuals depend on very many unknowns. Leave out"
              + " linearSolver(...), so that only products with J are used.");
    }
    Heap.reserveBytes("JᵀJ", 12 * entries);
    DMatrixSparseCSC normal = SparseProduct.withCounts(size, counts);
    eachPattern(
        poll,
        (j, rows, count) -> {
          Arrays.sort(rows, 0, count);
          System.arraycopy(rows, 0, normal.nz_rows, normal.col_idx[j], count);
        });
    normal.indicesSorted = true;
    matrix = normal;
  }

  /** The multiplications that forming JᵀJ takes, which also bounds its entries. */
  static double multiplications(TwoWayMatrix jacobian) {
    int[] starts = jacobian.byRows.col_idx;
    double sum = 0;
    for (int i = 0; i < jacobian.byRows.numCols; i++) {
      double length = starts[i + 1] - starts[i];
      sum += length * length;
    }
    return sum;
  }

  private interface PatternSink {
    void accept(int column, int[] rows, int count);
  }

  private void eachPattern(Runnable poll, PatternSink sink) {
    TwoWayMatrix.eachRange(
        jacobian.byColumns,
        (from, to) -> {
          poll.run();
          int[] seenIn = new int[repeats.length];
          int[] rows = new int[repeats.length];
          int count = 0;
          for (int j = from; j < to; j++) {
            count = j > from && repeats[j] ? count : pattern(j, seenIn, rows);
            sink.accept(j, rows, count);
          }
        });
  }

  private int pattern(int j, int[] seenIn, int[] rows) {
    DMatrixSparseCSC columns = jacobian.byColumns;
    DMatrixSparseCSC byRows = jacobian.byRows;
    int count = 0;
    rows[count++] = j;
    seenIn[j] = j + 1;
    for (int k = columns.col_idx[j]; k < columns.col_idx[j + 1]; k++) {
      int row = columns.nz_rows[k];
      for (int p = byRows.col_idx[row]; p < byRows.col_idx[row + 1]; p++) {
        int other = byRows.nz_rows[p];
        if (seenIn[other] != j + 1) {
          seenIn[other] = j + 1;
          rows[count++] = other;
        }
      }
    }
    return count;
  }

  /** Overwrites the kept matrix with JᵀJ for the Jacobian's present values. */
  DMatrixSparseCSC fill(Runnable poll) {
    TwoWayMatrix.eachRange(
        jacobian.byColumns,
        (from, to) -> {
          poll.run();
          double[] spare = accumulators.poll();
          double[] sums = spare == null ? new double[WIDTH * repeats.length] : spare;
          for (int j = from; j < to; ) {
            boolean three = j + WIDTH <= to && repeats[j + 1] && repeats[j + 2];
            if (three) {
              fillThree(j, sums);
            } else {
              fillOne(j, sums);
            }
            j += three ? WIDTH : 1;
          }
          accumulators.add(sums);
        });
    return matrix;
  }

  private void fillOne(int j, double[] sums) {
    DMatrixSparseCSC columns = jacobian.byColumns;
    int[] starts = jacobian.byRows.col_idx;
    int[] indices = jacobian.byRows.nz_rows;
    double[] values = jacobian.byRows.nz_values;
    for (int k = columns.col_idx[j]; k < columns.col_idx[j + 1]; k++) {
      int row = columns.nz_rows[k];
      double factor = columns.nz_values[k];
      for (int p = starts[row], end = starts[row + 1]; p < end; p++) {
        sums[indices[p]] += factor * values[p];
      }
    }
    for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
      matrix.nz_values[k] = sums[matrix.nz_rows[k]];
      sums[matrix.nz_rows[k]] = 0;
    }
  }

  private void fillThree(int j, double[] sums) {
    DMatrixSparseCSC columns = jacobian.byColumns;
    int[] starts = jacobian.byRows.col_idx;
    int[] indices = jacobian.byRows.nz_rows;
    double[] values = jacobian.byRows.nz_values;
    int length = columns.col_idx[j + 1] - columns.col_idx[j];
    for (int k = columns.col_idx[j]; k < columns.col_idx[j + 1]; k++) {
      int row = columns.nz_rows[k];
      double first = columns.nz_values[k];
      double second = columns.nz_values[k + length];
      double third = columns.nz_values[k + 2 * length];
      for (int p = starts[row], end = starts[row + 1]; p < end; p++) {
        int at = WIDTH * indices[p];
        double value = values[p];
        sums[at] += first * value;
        sums[at + 1] += second * value;
        sums[at + 2] += third * value;
      }
    }
    double[] entries = matrix.nz_values;
    int height = matrix.col_idx[j + 1] - matrix.col_idx[j];
    for (int k = matrix.col_idx[j], end = k + height; k < end; k++) {
      int at = WIDTH * matrix.nz_rows[k];
      entries[k] = sums[at];
      entries[k + height] = sums[at + 1];
      entries[k + 2 * height] = sums[at + 2];
      sums[at] = 0;
      sums[at + 1] = 0;
      sums[at + 2] = 0;
    }
  }
}
