package dev.secant.grid.internal;

import dev.secant.linalg.internal.Heap;
import java.util.Arrays;

/** Joins the unknowns of a box with its boundary values, which are all that it stores. */
public final class Nodes {
  /** Fills {@code out} with a field's values at the first {@code count} points. */
  @FunctionalInterface
  public interface Values {
    void at(int field, double[][] coordinates, int count, double[] out);
  }

  private final Box box;
  private final Shape free;
  private final Shape all;

  /** For each row along x: all its values if it lies on a fixed side, else those of its ends. */
  private final double[][] fixed;

  public Nodes(Box box, Values boundary) {
    this.box = box;
    free = box.free();
    all = box.all();
    int rows = all.ny() * all.nz();
    int count = all.nodes() - free.nodes();
    // Three coordinates and a value for each boundary node, and then a small array for each row.
    Heap.reserve("The boundary of the grid", 4L * count + box.fields() * (count + 3L * rows));
    fixed = new double[rows * box.fields()][];
    double[][] points = new double[3][count];
    forEachFixed(
        (at, row, slot, i) -> {
          points[0][at] = box.axis(0).coordinate(i);
          points[1][at] = box.axis(1).coordinate(row % all.ny());
          points[2][at] = box.axis(2).coordinate(Math.floorDiv(row, all.ny()));
        });
    Arrays.setAll(fixed, row -> new double[isFree(row % rows) ? 2 : all.nx()]);
    double[] values = new double[count];
    for (int field = 0; field < box.fields(); field++) {
      int offset = field * rows;
      boundary.at(field, points, count, values);
      forEachFixed((at, row, slot, i) -> fixed[offset + row][slot] = values[at]);
    }
  }

  public Box box() {
    return box;
  }

  /** The index of the unknown at a node, or -1 if the node is fixed. */
  public int unknown(int i, int j, int k, int field) {
    Axis x = box.axis(0);
    Axis y = box.axis(1);
    Axis z = box.axis(2);
    return x.isFree(i) && y.isFree(j) && z.isFree(k)
        ? free.index(i - x.first(), j - y.first(), k - z.first(), field)
        : -1;
  }

  /** The value at a fixed node. */
  private double boundary(int i, int j, int k, int field) {
    int row = j + all.ny() * k;
    return fixed[row + all.ny() * all.nz() * field][isFree(row) ? Math.min(i, 1) : i];
  }

  /** Copies the values of {@code count} nodes along x, from node (i, j, k) on. */
  public void load(double[] x, int i, int j, int k, int field, int count, double[] out, int at) {
    double[] stored = fixed[j + all.ny() * (k + all.nz() * field)];
    Axis axis = box.axis(0);
    int origin = unknown(axis.first(), j, k, field);
    if (origin < 0) {
      System.arraycopy(stored, i, out, at, count);
      return;
    }
    int from = Math.max(i, axis.first());
    int to = Math.min(i + count, axis.first() + axis.count());
    out[at] = stored[0];
    if (to < i + count) {
      out[at + count - 1] = stored[1];
    }
    System.arraycopy(x, origin + from - axis.first(), out, at + from - i, Math.max(0, to - from));
  }

  /** The values at all nodes. */
  public double[] expand(double[] x) {
    double[] values = new double[all.size()];
    all.forEachSegment((at, count, i, j, k, field) -> load(x, i, j, k, field, count, values, at));
    return values;
  }

  /** Interpolation from the values at all nodes of one box to the unknowns of another. */
  public static Transfer interpolation(Box from, Box to, int points) {
    return Transfer.interpolation(from.map(Axis::allFree), to, points);
  }

  /**
   * Transfinite (Coons) interpolation of the boundary values: each axis in turn interpolates
   * linearly the error that the earlier axes leave on its fixed sides.
   */
  public double[] blend() {
    double[] x = new double[free.size()];
    free.forEachSegment(
        (index, count, i, j, k, field) -> {
          int[] node = {i + box.axis(0).first(), j + box.axis(1).first(), k + box.axis(2).first()};
          addBlend(1, box.dimension(), node, field, count, x, index);
        });
    return x;
  }

  /** Adds a multiple of the blend over the first {@code axes} axes, on a run of nodes along x. */
  private void addBlend(
      double weight, int axes, int[] node, int field, int count, double[] out, int at) {
    if (axes == 0) {
      return;
    }
    int a = axes - 1;
    Axis axis = box.axis(a);
    addBlend(weight, a, node, field, count, out, at);
    for (int end : new int[] {0, axis.cells()}) {
      if (axis.isFree(end)) {
        continue;
      }
      // The side's weight falls to zero at the opposite side, unless that one is free.
      double decay = axis.isFree(axis.cells() - end) ? 0 : 1.0 / axis.cells();
      int[] side = node.clone();
      side[a] = end;
      if (a == 0) {
        double value = weight * boundary(end, node[1], node[2], field);
        for (int t = 0; t < count; t++) {
          out[at + t] += value * (1 - decay * Math.abs(node[0] + t - end));
        }
      } else {
        double sideWeight = weight * (1 - decay * Math.abs(node[a] - end));
        double[] row = fixed[side[1] + all.ny() * (side[2] + all.nz() * field)];
        for (int t = 0; t < count; t++) {
          out[at + t] += sideWeight * row[node[0] + t];
        }
        addBlend(-sideWeight, a, side, field, count, out, at);
      }
    }
  }

  private boolean isFree(int row) {
    return box.axis(1).isFree(row % all.ny()) && box.axis(2).isFree(row / all.ny());
  }

  private interface Visit {
    void node(int at, int row, int slot, int i);
  }

  private void forEachFixed(Visit visit) {
    Axis x = box.axis(0);
    int at = 0;
    for (int row = 0; row < all.ny() * all.nz(); row++) {
      if (!isFree(row)) {
        for (int i = 0; i < x.nodes(); i++) {
          visit.node(at++, row, i, i);
        }
        continue;
      }
      if (!x.freeLower()) {
        visit.node(at++, row, 0, 0);
      }
      if (!x.freeUpper()) {
        visit.node(at++, row, 1, x.cells());
      }
    }
  }
}
