package dev.secant.method.equations.internal;

import dev.secant.linalg.internal.simd.Kernels;
import dev.secant.method.internal.Saved;
import java.util.Arrays;
import java.util.Map;

/** The factors H = QT of a small square matrix that gains and loses rows and columns, in O(k²). */
public final class SmallQr {
  /** A pivot below this fraction of the largest counts as zero. */
  private static final double SINGULAR = 1e-14;

  /** The rows of Qᵀ and of T, so that one rotation acts on both alike. */
  private double[][] qt = new double[0][];

  private double[][] t = new double[0][];
  private int size;

  void clear() {
    size = 0;
  }

  /** Adds a last column and a last row, of size + 1 entries each. The corner is the column's. */
  public void append(double[] column, double[] row) {
    int k = size;
    if (k == t.length) {
      qt = grown(qt);
      t = grown(t);
    }
    for (int i = 0; i < k; i++) {
      t[i][k] = dot(qt[i], column, 0, k);
      qt[i][k] = 0;
    }
    System.arraycopy(row, 0, t[k], 0, k);
    t[k][k] = column[k];
    Arrays.fill(qt[k], 0);
    qt[k][k] = 1;
    size++;
    for (int i = 0; i < k; i++) {
      rotate(i, k, t[i][i], t[k][i], i);
      t[k][i] = 0;
    }
  }

  /** Removes a row and the column with the same index. */
  void remove(int index) {
    int last = size - 1;
    for (int i = 0; i <= last; i++) {
      System.arraycopy(t[i], index + 1, t[i], index, last - index);
      t[i][last] = 0;
    }
    for (int i = index; i < last; i++) {
      rotate(i, i + 1, t[i][i], t[i + 1][i], i);
      t[i + 1][i] = 0;
    }
    // Turn the row of Q into a unit vector. That makes T Hessenberg, and triangular below its top.
    for (int i = last - 1; i >= 0; i--) {
      rotate(i, i + 1, qt[i][index], qt[i + 1][index], i);
    }
    for (int i = 0; i < last; i++) {
      System.arraycopy(t[i + 1], 0, t[i], 0, last);
      System.arraycopy(qt[i + 1], 0, qt[i], 0, index);
      System.arraycopy(qt[i + 1], index + 1, qt[i], index, last - index);
    }
    size = last;
  }

  /**
   * Overwrites {@code right} with a u for which Hu = δ·right, and returns δ. That is 1 unless H is
   * singular relative to {@code scale}; then u is parallel to adj(H)·right, and δ falls to 0 with
   * the least pivot. Neither the determinant nor the adjugate is formed, since they overflow.
   */
  public double solve(double[] right, double scale) {
    double[] rotated = new double[size];
    int least = 0;
    double largest = scale;
    for (int i = 0; i < size; i++) {
      rotated[i] = dot(qt[i], right, 0, size);
      least = Math.abs(t[i][i]) < Math.abs(t[least][least]) ? i : least;
      largest = Math.max(largest, Math.abs(t[i][i]));
    }
    double ratio = Math.abs(t[least][least]) / largest;
    double delta = 1;
    for (int i = size - 1; i >= 0; i--) {
      double rest = delta * rotated[i] - dot(t[i], right, i + 1, size);
      if (i == least && ratio <= SINGULAR) {
        delta = ratio;
        right[i] = (t[i][i] < 0 ? -rest : rest) / largest;
        for (int j = i + 1; j < size; j++) {
          right[j] *= delta;
        }
      } else {
        right[i] = rest / t[i][i];
      }
    }
    return delta;
  }

  void save(Map<String, double[]> saved) {
    Saved.putRows(saved, "Q", qt, size);
    Saved.putRows(saved, "T", t, size);
  }

  void restore(Map<String, double[]> saved) {
    qt = Saved.rows(saved, "Q");
    t = Saved.rows(saved, "T");
    size = t.length;
  }

  /** The rotation of two rows that turns (a, b) into (r, 0). */
  private void rotate(int upper, int lower, double a, double b, int from) {
    if (b != 0) {
      double radius = Math.hypot(a, b);
      rotate(t[upper], t[lower], a / radius, b / radius, from);
      rotate(qt[upper], qt[lower], a / radius, b / radius, 0);
    }
  }

  private void rotate(double[] upper, double[] lower, double cosine, double sine, int from) {
    for (int j = from; j < size; j++) {
      double first = upper[j];
      double second = lower[j];
      upper[j] = cosine * first + sine * second;
      lower[j] = cosine * second - sine * first;
    }
  }

  private static double[][] grown(double[][] rows) {
    double[][] grown = new double[rows.length + 8 + rows.length / 16][];
    Arrays.setAll(
        grown,
        i -> i < rows.length ? Arrays.copyOf(rows[i], grown.length) : new double[grown.length]);
    return grown;
  }

  private static double dot(double[] a, double[] b, int from, int to) {
    return Kernels.BEST.dot(a, b, from, to);
  }
}
