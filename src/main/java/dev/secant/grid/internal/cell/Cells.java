package dev.secant.grid.internal.cell;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Nodes;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;

/**
 * The cells of a grid, cut into runs along x. Runs are visited in slabs across the last axis, first
 * the even slabs and then the odd ones, so that no two threads ever add to one node.
 */
final class Cells {
  /** The maximum number of cells in a run. */
  static final int MAX_RUN_LENGTH = 512;

  private static final int SLAB_CELLS = 8192;
  private static final ThreadLocal<double[][]> POINTS =
      ThreadLocal.withInitial(() -> new double[3][MAX_RUN_LENGTH]);

  /** Run number {@code id}: {@code count} cells along x from cell (i, j, k) on. */
  record Run(int id, int count, int i, int j, int k) {}

  /** Work on one run, which returns its term of a sum. */
  interface Visitor {
    double visit(Run run);
  }

  private final Nodes nodes;
  private final Axis x;
  private final int ny;
  private final int nz;
  private final int length;
  private final int perRow;
  private final int perSlab;

  /** Cuts each row into runs of at most {@code capacity} cells. */
  Cells(Nodes nodes, int capacity) {
    this.nodes = nodes;
    x = nodes.box().axis(0);
    ny = Math.max(1, nodes.box().axis(1).cells());
    nz = Math.max(1, nodes.box().axis(2).cells());
    length = Math.min(Math.min(capacity, MAX_RUN_LENGTH), x.cells());
    perRow = (x.cells() + length - 1) / length;
    int dimension = nodes.box().dimension();
    int perLayer = dimension == 1 ? 1 : dimension == 2 ? perRow : perRow * ny;
    perSlab = perLayer * Math.max(1, SLAB_CELLS / length / perLayer);
  }

  int runs() {
    return perRow * ny * nz;
  }

  /** The length of the longest run. */
  int length() {
    return length;
  }

  /** The number of a run's first cell. */
  int first(Run run) {
    return run.i() + x.cells() * (run.j() + ny * run.k());
  }

  /** The number of the slab that holds a run. */
  int slab(Run run) {
    return run.id() / perSlab;
  }

  /** Visits every run, on all cores, and adds the results in a fixed order. */
  double sweep(Visitor visitor) {
    double[] sums = new double[(runs() + perSlab - 1) / perSlab];
    for (int colour = 0; colour < 2; colour++) {
      int parity = colour;
      Parallel.tasks(
          (sums.length + 1 - parity) / 2,
          task -> {
            int slab = 2 * task + parity;
            double sum = 0;
            for (int id = slab * perSlab; id < Math.min(runs(), (slab + 1) * perSlab); id++) {
              int i = id % perRow * length;
              int row = id / perRow;
              sum +=
                  visitor.visit(
                      new Run(id, Math.min(length, x.cells() - i), i, row % ny, row / ny));
            }
            sums[slab] = sum;
          });
    }
    return Arrays.stream(sums).sum();
  }

  /** A piece's centres on a run, as one of this thread's arrays for each coordinate. */
  double[][] centres(Run run, Piece piece) {
    double[][] points = POINTS.get();
    double shift = run.i() + piece.centre(0);
    for (int t = 0; t < run.count(); t++) {
      points[0][t] = x.coordinate(shift + t);
    }
    Arrays.fill(points[1], nodes.box().axis(1).coordinate(run.j() + piece.centre(1)));
    Arrays.fill(points[2], nodes.box().axis(2).coordinate(run.k() + piece.centre(2)));
    return points;
  }

  /** Adds each cell's value to the unknown at one of its corners. */
  void add(Run run, int corner, int field, double[] values, double[] out) {
    add(run, corner, corner, field, values, out);
  }

  /** The same, for the cells in which both that corner and another are free. */
  void add(Run run, int corner, int other, int field, double[] values, double[] out) {
    int from = Math.max(0, x.first() - run.i() - (corner & other & 1));
    int to = Math.min(run.count(), x.first() + x.count() - run.i() - ((corner | other) & 1));
    if (from < to && unknown(run, from, other, 0) >= 0) {
      int index = unknown(run, from, corner, field);
      if (index >= 0) {
        Segments.addScaled(1, values, from, out, index, to - from);
      }
    }
  }

  private int unknown(Run run, int cell, int corner, int field) {
    return nodes.unknown(
        run.i() + cell + (corner & 1), run.j() + (corner >> 1 & 1), run.k() + (corner >> 2), field);
  }

  static void clear(double[] vector) {
    Parallel.blocks(vector.length, (from, to) -> Arrays.fill(vector, from, to, 0));
  }
}
