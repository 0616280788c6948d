package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;
import static dev.secant.linalg.internal.sparse.multifrontal.LuFront.dot;
import static dev.secant.linalg.internal.sparse.multifrontal.LuFront.gather;
import static dev.secant.linalg.internal.sparse.multifrontal.LuFront.scatter;
import static dev.secant.linalg.internal.sparse.multifrontal.LuFront.subtract;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/**
 * One dense front of {@link SparseQr}, reduced to a triangle by Householder reflections. Its rows
 * are sorted by their first nonzero, so a reflection stops at its column's step of that staircase.
 * Each begins by moving the column's largest entry up, which keeps rows of small scale accurate
 * (Powell and Reid, 1969).
 */
final class QrFront {
  /** Reflections applied to the other columns at a time. */
  private static final int PANEL = 32;

  /** Each row has the number of a row of the matrix, where Qᵀb keeps its entry. */
  final int[] rows;

  final int[] columns;

  /** The entries, by columns; dropped once the parent has assembled them. */
  double[][] entries;

  /** The number of reflections, and the column of each. */
  int count;

  final int[] columnOf;

  /** The number of reflections in the front's own columns, which give rows of R. */
  int rank;

  private final int[] staircase;
  private final int[] swaps;
  private final double[] weights;
  private final double[] diagonal;
  private double[] reflectors = {};
  private double[] triangle = {};

  /** The staircase gives, for each column, the number of rows that begin at or before it. */
  QrFront(int[] rows, int[] columns, int[] staircase) {
    this.rows = rows;
    this.columns = columns;
    this.staircase = staircase;
    entries = new double[columns.length][];
    Arrays.setAll(entries, j -> new double[rows.length]);
    int most = Math.min(rows.length, columns.length);
    columnOf = new int[most];
    swaps = new int[most];
    weights = new double[most];
    diagonal = new double[most];
  }

  /** Reduces the front. An own column whose remainder is within the tolerance is left out. */
  void reduce(int own, double tolerance, Runnable poll) {
    for (int start = 0; start < columns.length; start += PANEL) {
      poll.run();
      int first = count;
      int end = Math.min(columns.length, start + PANEL);
      for (int j = start; j < end; j++) {
        reflect(entries[j], first);
        if (annihilate(j, j < own ? tolerance : 0) && j < own) {
          rank++;
        }
      }
      int width = (int) Math.max(2, 50_000 / ((count - first) * (long) rows.length + 1));
      Parallel.tasks(
          (columns.length - end + width - 1) / width,
          task -> {
            int from = end + task * width;
            for (int j = from; j < Math.min(columns.length, from + width); j++) {
              reflect(entries[j], first);
            }
          });
    }
    pack();
  }

  /** The first column of the triangle that is left for the parent. */
  int firstRemaining() {
    return rank < count ? columnOf[rank] : columns.length;
  }

  private boolean annihilate(int j, double tolerance) {
    double[] column = entries[j];
    int t = count;
    int end = staircase[j];
    if (t >= end) {
      return false;
    }
    int best = t;
    double square = 0;
    for (int i = t; i < end; i++) {
      best = Math.abs(column[i]) > Math.abs(column[best]) ? i : best;
      square += column[i] * column[i];
    }
    double norm =
        square > 1e-280 ? Math.sqrt(square) : Vectors.norm(Arrays.copyOfRange(column, t, end));
    if (!(norm > Math.max(tolerance, Double.MIN_NORMAL))) {
      return false;
    }
    swap(column, t, best);
    diagonal[t] = -Math.copySign(norm, column[t]);
    double head = column[t] - diagonal[t];
    for (int i = t + 1; i < end; i++) {
      column[i] /= head;
    }
    column[t] = 1;
    weights[t] = -head / diagonal[t];
    swaps[t] = best;
    columnOf[count++] = j;
    return true;
  }

  private void reflect(double[] column, int first) {
    for (int t = first; t < count; t++) {
      double[] reflector = entries[columnOf[t]];
      int end = staircase[columnOf[t]];
      swap(column, t, swaps[t]);
      double factor = weights[t] * BEST.dot(reflector, column, t, end);
      if (factor != 0) {
        BEST.combine(1, column, -factor, reflector, column, t, end);
      }
    }
  }

  private void pack() {
    int length = 0;
    for (int t = 0; t < count; t++) {
      length = Math.addExact(length, staircase[columnOf[t]] - t);
    }
    reflectors = new double[length];
    for (int t = 0, at = 0; t < count; at += staircase[columnOf[t]] - t, t++) {
      System.arraycopy(entries[columnOf[t]], t, reflectors, at, staircase[columnOf[t]] - t);
      entries[columnOf[t]][t] = diagonal[t];
    }
    triangle = new double[Math.multiplyExact(rank, columns.length)];
    for (int j = 0; j < columns.length; j++) {
      for (int t = 0; t < rank && columnOf[t] < j; t++) {
        triangle[t * columns.length + j] = entries[j][t];
      }
    }
  }

  /** Applies this front's part of Qᵀ to a vector indexed by rows. */
  void applyTransposedQ(double[] vector, double[] work) {
    gather(vector, rows, work);
    for (int t = 0, at = 0; t < count; at += staircase[columnOf[t]] - t, t++) {
      swap(work, t, swaps[t]);
      reflectPacked(t, at, work);
    }
    scatter(work, rows, rows.length, vector);
  }

  void applyQ(double[] vector, double[] work) {
    gather(vector, rows, work);
    for (int t = count - 1, at = reflectors.length; t >= 0; t--) {
      at -= staircase[columnOf[t]] - t;
      reflectPacked(t, at, work);
      swap(work, t, swaps[t]);
    }
    scatter(work, rows, rows.length, vector);
  }

  private void reflectPacked(int t, int at, double[] work) {
    int end = staircase[columnOf[t]];
    subtract(weights[t] * dot(reflectors, at - t, work, t, end), reflectors, at - t, work, t, end);
  }

  /** Applies this front's part of R⁻¹ to a vector indexed by columns; returns its largest entry. */
  double solveR(double[] vector, double[] work) {
    int size = gather(vector, columns, work);
    for (int t = rank - 1; t >= 0; t--) {
      int j = columnOf[t];
      work[j] = (work[j] - dot(triangle, t * size, work, j + 1, size)) / diagonal[t];
    }
    scatter(work, columns, size, vector);
    return BEST.maxAbs(work, 0, size);
  }

  /** The same for R⁻ᵀ. Entries of columns that were left out end with no meaning. */
  double solveTransposedR(double[] vector, double[] work) {
    int size = gather(vector, columns, work);
    for (int t = 0; t < rank; t++) {
      int j = columnOf[t];
      work[j] /= diagonal[t];
      subtract(work[j], triangle, t * size, work, j + 1, size);
    }
    scatter(work, columns, size, vector);
    return BEST.maxAbs(work, 0, size);
  }

  private static void swap(double[] array, int a, int b) {
    double kept = array[a];
    array[a] = array[b];
    array[b] = kept;
  }
}
