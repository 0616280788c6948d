package dev.secant.grid.internal;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;

/** Joins one field's unknowns with its boundary values, which are all that it stores. */
public final class FieldNodes {
  private final Box box;
  private final int offset;
  private final Shape all;

  /** For each row along x: all its values if it lies on a fixed side, else those of its ends. */
  private final double[][] fixed;

  /** Whether all the boundary values are 0. */
  private final boolean isZero;

  FieldNodes(Box box, int offset, Sampler boundary) {
    this.box = box;
    this.offset = offset;
    all = box.all();
    int rows = all.ny() * all.nz();
    int count = all.nodes() - box.map(axis -> axis.periodic() ? axis.allFree() : axis).size();
    // Three coordinates and two values for each boundary node, and a small array for each row.
    Heap.reserve("The boundary of the grid", 5L * count + 3L * rows);
    fixed = new double[rows][];
    double[][] points = new double[3][count];
    double[] alongX = new double[all.nx()];
    Arrays.setAll(alongX, i -> coordinate(0, i));
    // The fixed nodes of a row that does not lie on a fixed side.
    int firstEnd = box.axis(0).freeLower() ? 1 : 0;
    double[] ends = {alongX[0], alongX[all.nx() - 1]};
    ends = Arrays.copyOfRange(ends, firstEnd, box.axis(0).freeUpper() ? 1 : 2);
    for (int row = 0, at = 0; row < rows; row++) {
      at = addPoints(row, isFree(row) ? ends : alongX, points, at);
    }
    double[] values = new double[count];
    boundary.sample(points, count, values);
    isZero = Vectors.maxAbs(values) == 0;
    for (int row = 0, at = 0; row < rows; row++) {
      boolean free = isFree(row);
      int length = free ? ends.length : all.nx();
      fixed[row] = new double[free ? 2 : length];
      System.arraycopy(values, at, fixed[row], free ? firstEnd : 0, length);
      at += length;
    }
  }

  /**
   * Writes the points of a row with the given x from place {@code at} on, and returns their end.
   */
  private int addPoints(int row, double[] x, double[][] points, int at) {
    System.arraycopy(x, 0, points[0], at, x.length);
    Arrays.fill(points[1], at, at + x.length, coordinate(1, row % all.ny()));
    Arrays.fill(points[2], at, at + x.length, coordinate(2, row / all.ny()));
    return at + x.length;
  }

  /** The box of this field alone. */
  public Box box() {
    return box;
  }

  /** The index of this field's first unknown. */
  public int offset() {
    return offset;
  }

  private double coordinate(int a, int node) {
    Axis axis = box.axis(a);
    return axis.coordinate(axis.periodic() ? axis.unknown(node) : node);
  }

  /** The value at a fixed node. */
  private double boundary(int i, int j, int k) {
    int row = j + all.ny() * k;
    return fixed[row][isFree(row) ? Math.min(i, 1) : i];
  }

  /** Copies the values of {@code count} nodes along x, from node (i, j, k) on. */
  void load(double[] x, int i, int j, int k, int count, double[] out, int at) {
    double[] stored = fixed[j + all.ny() * k];
    Axis axis = box.axis(0);
    int origin = box.unknown(axis.first(), j, k);
    if (origin < 0) {
      System.arraycopy(stored, i, out, at, count);
      return;
    }
    int from = Math.max(i, axis.first());
    int to = Math.min(i + count, axis.first() + axis.count());
    out[at] = stored[0];
    if (to < i + count) {
      out[at + count - 1] = axis.periodic() ? x[offset + origin] : stored[1];
    }
    System.arraycopy(
        x, offset + origin + from - axis.first(), out, at + from - i, Math.max(0, to - from));
  }

  /**
   * Transfinite (Coons) interpolation of the boundary values: each axis in turn interpolates
   * linearly the error that the earlier axes leave on its fixed sides. It is added to zeros.
   */
  void blend(double[] x) {
    if (isZero) {
      return;
    }
    double[][] alongX = new double[2][all.nx()];
    Arrays.setAll(alongX[0], i -> sideWeight(0, 0, i));
    Arrays.setAll(alongX[1], i -> sideWeight(0, box.axis(0).cells(), i));
    box.free()
        .forEachSegment(
            (index, count, i, j, k, field) -> {
              int[] node = {
                i + box.axis(0).first(), j + box.axis(1).first(), k + box.axis(2).first()
              };
              addBlend(1, box.dimension(), node, count, alongX, x, offset + index);
            });
  }

  /** A side's weight falls to zero at the opposite side, unless that one is free. */
  private double sideWeight(int a, int end, int node) {
    Axis axis = box.axis(a);
    double decay = axis.isFree(axis.cells() - end) ? 0 : 1.0 / axis.cells();
    return 1 - decay * Math.abs(node - end);
  }

  /**
   * Adds a multiple of the blend over the first {@code axes} axes, on a run of nodes along x.
   *
   * @param alongX the weights of the left and the right side at each node of a row
   */
  private void addBlend(
      double weight, int axes, int[] node, int count, double[][] alongX, double[] out, int at) {
    // Sides 2a and 2a + 1 are the ends of axis a.
    for (int side = 0; side < 2 * axes; side++) {
      int a = side / 2;
      int end = side % 2 * box.axis(a).cells();
      if (box.axis(a).isFree(end)) {
        continue;
      }
      int[] onSide = node.clone();
      onSide[a] = end;
      double factor =
          weight * (a == 0 ? boundary(end, node[1], node[2]) : sideWeight(a, end, node[a]));
      double[] row = a == 0 ? alongX[side] : fixed[onSide[1] + all.ny() * onSide[2]];
      Segments.addScaled(factor, row, node[0], out, at, count);
      addBlend(-factor, a, onSide, count, alongX, out, at);
    }
  }

  private boolean isFree(int row) {
    return box.axis(1).isFree(row % all.ny()) && box.axis(2).isFree(row / all.ny());
  }
}
