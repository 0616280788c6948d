package dev.secant.linalg.internal.dense;

import static dev.secant.linalg.internal.simd.Tiles.COLUMNS;
import static dev.secant.linalg.internal.simd.Tiles.ROWS;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Tiles;
import java.util.Arrays;

/**
 * The latest columns of L and of W = LD, whose product LWᵀ has yet to be subtracted from the rest
 * of a symmetric matrix. Each column is an array of its own, indexed by the matrix's rows, because
 * the JIT compiler vectorises only loops that use one index for all arrays.
 */
final class Panel {
  /** The most columns. Wider panels pass over the matrix less often, but cost more to form. */
  static final int WIDTH = 64;

  /** With fewer rows or columns than these, copying into tiles costs more than it saves. */
  private static final int TILED_ROWS = 24;

  private static final int TILED_COLUMNS = 4;

  /** The rows of one task, whose part of L stays in the second-level cache. */
  private static final int BAND = 384;

  private static final double[] EMPTY = new double[0];

  /** Two more than the width: a pivot of order 2 is tried in the columns after the last. */
  private final double[][] l = new double[WIDTH + 2][];

  private final double[][] w = new double[WIDTH + 2][];
  private double[] tiledL = EMPTY;
  private double[] tiledW = EMPTY;
  private Scratch[] scratch = new Scratch[0];
  private int rows;
  private int columns;

  /** The number of columns in use. */
  int count;

  /** What a band needs for the tiles that cross the diagonal or the last row. */
  private static final class Scratch {
    final int[] starts = new int[COLUMNS];
    final int[] edgeStarts = {0, ROWS, 2 * ROWS, 3 * ROWS};
    final double[] edge = new double[ROWS * COLUMNS];
  }

  /** L and W, in columns and in tiles, each with room to grow by half. */
  static long entries(int size) {
    return 4L * (Math.min(size, WIDTH) + 2) * (size + size / 2);
  }

  /** Empties the panel and makes room for a matrix of this size with this many pivots. */
  void reset(int size, int pivots) {
    count = 0;
    int needed = Math.min(pivots, WIDTH) + 2;
    if (size > rows) {
      rows = size + size / 2;
      columns = 0;
    }
    for (; columns < needed; columns++) {
      l[columns] = new double[rows];
      w[columns] = new double[rows];
    }
  }

  /** Column {@code count + ahead} of L. */
  double[] nextL(int ahead) {
    return l[count + ahead];
  }

  /** Column {@code count + ahead} of W. */
  double[] nextW(int ahead) {
    return w[count + ahead];
  }

  /** Exchanges the next two columns of W. */
  void exchangeNext() {
    double[] first = w[count];
    w[count] = w[count + 1];
    w[count + 1] = first;
  }

  /** Exchanges two rows, also in the next two columns of W. */
  void exchangeRows(int p, int q) {
    for (int t = 0; t < count + 2; t++) {
      PackedTriangle.swap(l[t], p, q);
      PackedTriangle.swap(w[t], p, q);
    }
  }

  /** Subtracts column j of LWᵀ from {@code out[shift + from]} up to {@code out[shift + to]}. */
  private void subtractColumn(int j, double[] out, int shift, int from, int to) {
    int t = 0;
    for (; t + 2 < count; t += 3) {
      double[] l0 = l[t];
      double[] l1 = l[t + 1];
      double[] l2 = l[t + 2];
      double w0 = w[t][j];
      double w1 = w[t + 1][j];
      double w2 = w[t + 2][j];
      for (int i = from; i < to; i++) {
        out[shift + i] -= l0[i] * w0 + l1[i] * w1 + l2[i] * w2;
      }
    }
    for (; t < count; t++) {
      double[] l0 = l[t];
      double w0 = w[t][j];
      for (int i = from; i < to; i++) {
        out[shift + i] -= l0[i] * w0;
      }
    }
  }

  /** Writes column j of the matrix minus LWᵀ into {@code out}, from row {@code from} on. */
  void updatedColumn(PackedTriangle matrix, int j, int from, double[] out) {
    int size = matrix.size;
    for (int i = from; i < j; i++) {
      out[i] = matrix.values[matrix.column(i) + j];
    }
    System.arraycopy(matrix.values, matrix.column(j) + j, out, j, size - j);
    int t = 0;
    if (size - from >= TILED_ROWS) {
      for (; t + 3 < count; t += 4) {
        subtractFour(t, j, out, from, size);
      }
    }
    for (; t < count; t++) {
      double[] column = l[t];
      double factor = w[t][j];
      if (factor != 0) {
        for (int i = from; i < size; i++) {
          out[i] -= column[i] * factor;
        }
      }
    }
  }

  private void subtractFour(int t, int j, double[] out, int from, int to) {
    double[] l0 = l[t];
    double[] l1 = l[t + 1];
    double[] l2 = l[t + 2];
    double[] l3 = l[t + 3];
    double w0 = w[t][j];
    double w1 = w[t + 1][j];
    double w2 = w[t + 2][j];
    double w3 = w[t + 3][j];
    for (int i = from; i < to; i++) {
      out[i] -= l0[i] * w0 + l1[i] * w1 + l2[i] * w2 + l3[i] * w3;
    }
  }

  /** Subtracts LWᵀ from the rows and columns from {@code from} on, and empties the panel. */
  void flush(PackedTriangle matrix, int from) {
    int size = matrix.size;
    if (size - from < TILED_ROWS || count < TILED_COLUMNS) {
      for (int j = from; j < size; j++) {
        subtractColumn(j, matrix.values, matrix.column(j), j, size);
      }
    } else {
      flushInTiles(matrix, from);
    }
    count = 0;
  }

  private void flushInTiles(PackedTriangle matrix, int from) {
    int bands = (matrix.size - from + BAND - 1) / BAND;
    if (tiledL.length < (matrix.size - from + ROWS + COLUMNS) * count) {
      tiledL = new double[(rows + ROWS + COLUMNS) * (WIDTH + 1)];
      tiledW = new double[tiledL.length];
    }
    if (scratch.length < bands) {
      scratch = new Scratch[rows / BAND + 1];
      Arrays.setAll(scratch, band -> new Scratch());
    }
    copyIntoTiles(w, from, matrix.size, COLUMNS, tiledW, 0);
    if (bands == 1) {
      updateBand(matrix, from, 0);
    } else {
      // The lowest bands are the longest, so they start first.
      Parallel.tasks(bands, task -> updateBand(matrix, from, bands - 1 - task));
    }
  }

  /** Copies rows in groups of {@code height}. The last group's spare rows keep their old values. */
  private void copyIntoTiles(
      double[][] source, int from, int to, int height, double[] out, int at) {
    for (int row = from, tile = at; row < to; row += height, tile += height * count) {
      int length = Math.min(height, to - row);
      for (int t = 0; t < count; t++) {
        double[] column = source[t];
        int place = tile + t * height;
        if (length == COLUMNS) {
          out[place] = column[row];
          out[place + 1] = column[row + 1];
          out[place + 2] = column[row + 2];
          out[place + 3] = column[row + 3];
        } else {
          System.arraycopy(column, row, out, place, length);
        }
      }
    }
  }

  private void updateBand(PackedTriangle matrix, int from, int band) {
    int top = from + band * BAND;
    int bottom = Math.min(matrix.size, top + BAND);
    copyIntoTiles(l, top, bottom, ROWS, tiledL, (top - from) * count);
    int[] starts = scratch[band].starts;
    for (int j = from; j < bottom; j += COLUMNS) {
      for (int k = 0; k < COLUMNS; k++) {
        starts[k] = matrix.column(j + k);
      }
      int inW = (j - from) * count;
      for (int i = Math.max(top, j - (j - from) % ROWS); i < bottom; i += ROWS) {
        int inL = (i - from) * count;
        if (i >= j + COLUMNS - 1 && i + ROWS <= bottom) {
          Tiles.subtract(tiledL, inL, tiledW, inW, count, matrix.values, starts, i);
        } else {
          updateEdge(matrix.values, i, j, Math.min(bottom, i + ROWS), inL, inW, scratch[band]);
        }
      }
    }
  }

  /** Updates a copy of a tile of which only a part lies in the triangle. */
  private void updateEdge(double[] values, int i, int j, int end, int inL, int inW, Scratch work) {
    int inside = Math.min(COLUMNS, end - j);
    for (int k = 0; k < inside; k++) {
      int first = Math.max(i, j + k);
      System.arraycopy(
          values, work.starts[k] + first, work.edge, k * ROWS + first - i, end - first);
    }
    Tiles.subtract(tiledL, inL, tiledW, inW, count, work.edge, work.edgeStarts, 0);
    for (int k = 0; k < inside; k++) {
      int first = Math.max(i, j + k);
      System.arraycopy(
          work.edge, k * ROWS + first - i, values, work.starts[k] + first, end - first);
    }
  }
}
