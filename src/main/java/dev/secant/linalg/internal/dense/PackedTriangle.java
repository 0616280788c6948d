package dev.secant.linalg.internal.dense;

/**
 * The lower triangle of a symmetric matrix, stored column after column in part of an array. Places
 * are counted from its end, so a trailing submatrix is a packed triangle with the same end, and
 * rows and columns can be added in front without moving the others.
 */
public final class PackedTriangle {
  public double[] values = new double[0];
  public int end;
  public int size;

  /** The entries of a triangle with the given number of rows. */
  public static long entries(long size) {
    return size * (size + 1) / 2;
  }

  /** Makes this a view of the triangle that ends just before {@code values[end]}. */
  public PackedTriangle view(double[] values, int end, int size) {
    this.values = values;
    this.end = end;
    this.size = size;
    return this;
  }

  /** Entry (i, j), for i ≥ j, is {@code values[column(j) + i]}. */
  public int column(int j) {
    return end - (int) entries(size - j) - j;
  }

  /** Exchanges rows p and q and columns p and q, for p below q. */
  void exchange(int p, int q) {
    for (int j = 0; j < p; j++) {
      swap(values, column(j) + p, column(j) + q);
    }
    int first = column(p);
    int second = column(q);
    swap(values, first + p, second + q);
    for (int i = p + 1; i < q; i++) {
      swap(values, first + i, column(i) + q);
    }
    for (int i = q + 1; i < size; i++) {
      swap(values, first + i, second + i);
    }
  }

  static void swap(double[] array, int i, int j) {
    double kept = array[i];
    array[i] = array[j];
    array[j] = kept;
  }
}
