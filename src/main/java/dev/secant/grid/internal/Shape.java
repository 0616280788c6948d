package dev.secant.grid.internal;

import dev.secant.linalg.internal.parallel.Parallel;

/** How a vector lies on a box: x runs fastest, then y, then z, then the field. */
public record Shape(int nx, int ny, int nz, int fields) {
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
        axis == 0 ? count : nx, axis == 1 ? count : ny, axis == 2 ? count : nz, fields);
  }

  public Shape oneField() {
    return new Shape(nx, ny, nz, 1);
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
