package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;

/**
 * One dense front of {@link SparseLu}. Pivots come from its leading, fully summed rows and columns;
 * those that offer none large enough are delayed to the parent with the Schur complement.
 */
final class LuFront {
  /** Pivots applied to the other columns at a time; this many columns stay in the cache. */
  private static final int PANEL = 48;

  /** Below this length a column's update is faster in a plain loop. */
  private static final int SHORT = 24;

  final int[] rows;
  final int[] columns;
  final int summed;

  /** The entries, by columns. */
  final double[][] entries;

  /** The number of pivots found. */
  int pivots;

  /** For each column, the number of pivots that it has been updated with. */
  private final int[] applied;

  /** The factors of a front: its pivot columns in full, and the rest of its pivot rows. */
  record FrontFactors(int[] rows, int[] columns, int pivots, double[] left, double[] upper) {
    /** Applies L⁻¹ to a vector indexed by rows. */
    void forward(double[] vector, double[] work) {
      int size = gather(vector, rows, work);
      for (int t = 0; t < pivots; t++) {
        subtract(work[t], left, t * size, work, t + 1, size);
      }
      scatter(work, rows, size, vector);
    }

    /** Finds the unknowns of the pivot columns from the later ones and from L⁻¹b. */
    void backward(double[] right, double[] x, double[] work) {
      int size = gather(x, columns, work);
      int rest = size - pivots;
      for (int t = 0; t < pivots; t++) {
        work[t] = right[rows[t]] - dot(upper, t * rest - pivots, work, pivots, size);
      }
      for (int t = pivots - 1; t >= 0; t--) {
        work[t] /= left[t * size + t];
        subtract(work[t], left, t * size, work, 0, t);
      }
      scatter(work, columns, pivots, x);
    }

    /** Applies U⁻ᵀ to a vector indexed by columns. */
    void forwardTransposed(double[] vector, double[] work) {
      int size = gather(vector, columns, work);
      for (int t = 0; t < pivots; t++) {
        work[t] = (work[t] - dot(left, t * size, work, 0, t)) / left[t * size + t];
        subtract(work[t], upper, t * (size - pivots) - pivots, work, pivots, size);
      }
      scatter(work, columns, size, vector);
    }

    /** Finds the unknowns of the pivot rows from the later ones and from U⁻ᵀb. */
    void backwardTransposed(double[] right, double[] x, double[] work) {
      int size = gather(x, rows, work);
      for (int t = pivots - 1; t >= 0; t--) {
        work[t] = right[columns[t]] - dot(left, t * size, work, t + 1, size);
      }
      scatter(work, rows, pivots, x);
    }
  }

  LuFront(int[] rows, int[] columns, int summed) {
    this.rows = rows;
    this.columns = columns;
    this.summed = summed;
    entries = new double[rows.length][];
    Arrays.setAll(entries, j -> new double[rows.length]);
    applied = new int[rows.length];
  }

  /** Takes every pivot that is at least {@code threshold} times its column's largest entry. */
  void eliminate(double threshold, Runnable poll) {
    double[] weights = new double[Math.min(PANEL, summed)];
    for (int before = -1; pivots > before && pivots < summed; ) {
      // A column that failed may pass once others have been eliminated.
      before = pivots;
      int untried = summed;
      while (pivots < untried) {
        poll.run();
        int first = pivots;
        double[][] panel = new double[weights.length][];
        while (pivots < untried && pivots - first < panel.length) {
          update(pivots, panel, first, weights);
          if (pivot(threshold)) {
            panel[pivots - first] = entries[pivots];
            pivots++;
          } else {
            swapColumns(pivots, --untried);
          }
        }
        updateRest(panel, first);
      }
    }
  }

  FrontFactors factors() {
    int size = rows.length;
    int rest = size - pivots;
    double[] left = new double[Math.multiplyExact(size, pivots)];
    double[] upper = new double[pivots * rest];
    for (int t = 0; t < pivots; t++) {
      System.arraycopy(entries[t], 0, left, t * size, size);
    }
    for (int j = 0; j < rest; j++) {
      double[] column = entries[pivots + j];
      for (int t = 0; t < pivots; t++) {
        upper[t * rest + j] = column[t];
      }
    }
    return new FrontFactors(rows, columns, pivots, left, upper);
  }

  private boolean pivot(double threshold) {
    double[] column = entries[pivots];
    int best = pivots;
    for (int i = pivots + 1; i < summed; i++) {
      best = Math.abs(column[i]) > Math.abs(column[best]) ? i : best;
    }
    double pivot = column[best];
    double largest = BEST.maxAbs(column, summed, column.length);
    if (!(Math.abs(pivot) >= Math.max(threshold * largest, Double.MIN_NORMAL))) {
      return false;
    }
    if (best != pivots) {
      swap(rows, pivots, best);
      for (double[] other : entries) {
        double kept = other[pivots];
        other[pivots] = other[best];
        other[best] = kept;
      }
    }
    for (int i = pivots + 1; i < column.length; i++) {
      column[i] /= pivot;
    }
    return true;
  }

  private void updateRest(double[][] panel, int first) {
    int rest = rows.length - pivots;
    int width = (int) Math.max(4, 100_000 / ((pivots - first) * (long) rest + 1));
    Parallel.tasks(
        (rest + width - 1) / width,
        task -> {
          double[] weights = new double[panel.length];
          for (int j = task * width; j < Math.min(rest, (task + 1) * width); j++) {
            update(pivots + j, panel, first, weights);
          }
        });
  }

  /** Applies to a column those pivots of the panel that it has not had. */
  private void update(int j, double[][] panel, int first, double[] weights) {
    double[] column = entries[j];
    int from = applied[j];
    applied[j] = pivots;
    // Rows enter a front with zeros in most columns, and those pivots change nothing.
    while (from < pivots && column[from] == 0) {
      from++;
    }
    int end = column.length - pivots < SHORT ? column.length : pivots;
    for (int t = from; t < pivots; t++) {
      weights[t - from] = -column[t];
      subtract(column[t], entries[t], 0, column, t + 1, end);
    }
    if (from < pivots && end < column.length) {
      double[][] used = from == first ? panel : Arrays.copyOfRange(entries, from, pivots);
      BEST.combine(1, column, weights, used, pivots - from, column, end, column.length);
    }
  }

  private void swapColumns(int a, int b) {
    swap(columns, a, b);
    swap(applied, a, b);
    double[] kept = entries[a];
    entries[a] = entries[b];
    entries[b] = kept;
  }

  private static void swap(int[] array, int a, int b) {
    int kept = array[a];
    array[a] = array[b];
    array[b] = kept;
  }

  /** Subtracts factor · a[shift + i] from out[i]. */
  static void subtract(double factor, double[] a, int shift, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] -= factor * a[shift + i];
    }
  }

  /** Returns Σ a[shift + i] b[i]. */
  static double dot(double[] a, int shift, double[] b, int from, int to) {
    double even = 0;
    double odd = 0;
    int i = from;
    for (; i + 1 < to; i += 2) {
      even += a[shift + i] * b[i];
      odd += a[shift + i + 1] * b[i + 1];
    }
    return i < to ? even + odd + a[shift + i] * b[i] : even + odd;
  }

  /** Copies the indexed entries to the start of {@code work}, and returns their number. */
  static int gather(double[] vector, int[] indices, double[] work) {
    for (int i = 0; i < indices.length; i++) {
      work[i] = vector[indices[i]];
    }
    return indices.length;
  }

  static void scatter(double[] work, int[] indices, int count, double[] vector) {
    for (int i = 0; i < count; i++) {
      vector[indices[i]] = work[i];
    }
  }
}
