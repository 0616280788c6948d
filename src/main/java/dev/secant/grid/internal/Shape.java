package dev.secant.grid.internal;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Segments;

/**
 * How a vector lies on a box: x runs fastest, then y, then z, then the field.
 *
 * @param periodic bit a is set if the first entry along axis a follows the last
 */
public record Shape(int nx, int ny, int nz, int fields, int periodic) {
  public Shape(int nx, int ny, int nz, int fields) {
    this(nx, ny, nz, fields, 0);
  }

  /** Work on {@code count} entries along x, the first of which is at {@code index}. */
  @FunctionalInterface
  public interface Segment {
    void run(int index, int count, int i, int j, int k, int field);
  }

  public int count(int axis) {
    return axis == 0 ? nx : axis == 1 ? ny : nz;
  }

  public int stride(int axis) {
    return axis == 0 ? 1 : axis == 1 ? nx : nx * ny;
  }

  /** The number of entries in one field. */
  public int nodes() {
    return nx * ny * nz;
  }

  public int size() {
    return nodes() * fields;
  }

  /** This shape with another number of nodes along one axis. */
  public Shape with(int axis, int count) {
    return new Shape(
        axis == 0 ? count : nx, axis == 1 ? count : ny, axis == 2 ? count : nz, fields, periodic);
  }

  /** This shape with x and another axis exchanged. */
  public Shape swapped(int axis) {
    Shape counts = with(0, count(axis)).with(axis, nx);
    int flipped = wraps(0) == wraps(axis) ? 0 : 1 | 1 << axis;
    return new Shape(counts.nx, counts.ny, counts.nz, fields, periodic ^ flipped);
  }

  public boolean wraps(int axis) {
    return (periodic >> axis & 1) != 0;
  }

  /** Any position along an axis as one in the box, or -1 if there is none. */
  public int wrap(int axis, int position) {
    int count = count(axis);
    if (position >= 0 && position < count) {
      return position;
    }
    return wraps(axis) ? Math.floorMod(position, count) : -1;
  }

  /** The first node of the row at any position (j, k), or -1 if there is none. */
  public int row(int j, int k) {
    int y = wrap(1, j);
    int z = wrap(2, k);
    return (y | z) < 0 ? -1 : nx * (y + ny * z);
  }

  /** The node at any position (i, j, k), or -1 if there is none. */
  public int node(int i, int j, int k) {
    int x = wrap(0, i);
    int row = row(j, k);
    return (x | row) < 0 ? -1 : row + x;
  }

  /**
   * Writes a weighted sum of rows of a vector, on {@code count} positions along x from {@code from}
   * on. They may pass the ends of a periodic axis.
   *
   * @param rows the first entries of the {@code used} rows; overwritten
   */
  public void blend(
      double[] weights,
      double[] vector,
      int[] rows,
      int used,
      int from,
      int count,
      double[] out,
      int at) {
    int previous = 0;
    int done = 0;
    while (done < count) {
      int i = wrap(0, from + done);
      for (int t = 0; t < used; t++) {
        rows[t] += i - previous;
      }
      int length = Math.min(count - done, nx - i);
      Segments.combine(weights, vector, rows, used, out, at + done, length);
      previous = i;
      done += length;
    }
  }

  public Shape oneField() {
    return new Shape(nx, ny, nz, 1, periodic);
  }

  public int index(int i, int j, int k, int field) {
    return i + nx * (j + ny * (k + nz * field));
  }

  /** Covers the vector with segments of at most {@link Parallel#BLOCK} entries, on all cores. */
  public void forEachSegment(Segment body) {
    Parallel.blocks(size(), (from, to) -> segments(from, to, body));
  }

  /** Covers a range of the vector with segments, in order. */
  public void segments(int from, int to, Segment body) {
    int index = from;
    while (index < to) {
      int row = index / nx;
      int i = index - row * nx;
      int count = Math.min(nx - i, to - index);
      body.run(index, count, i, row % ny, row / ny % nz, row / ny / nz);
      index += count;
    }
  }
}
