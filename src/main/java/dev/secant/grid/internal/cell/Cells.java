package dev.secant.grid.internal.cell;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.FieldNodes;
import dev.secant.grid.internal.Nodes;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Segments;
import java.util.Arrays;

/**
 * The cells of a grid, or those along one side, cut into runs along x. Runs are visited in slabs
 * across the last axis, first the even slabs and then the odd ones, so that no two threads ever add
 * to one node. Around a periodic axis the last slab touches the first, and if both are even it goes
 * alone.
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
  private final int[] origin = new int[3];
  private final int nx;
  private final int ny;
  private final int nz;
  private final int length;
  private final int perRow;
  private final int perSlab;

  /** Cuts each row into runs of at most {@code capacity} cells; the side is as in {@link Piece}. */
  Cells(Nodes nodes, int side, int capacity) {
    this.nodes = nodes;
    x = nodes.box().axis(0);
    nx = count(nodes.box(), side, 0);
    ny = count(nodes.box(), side, 1);
    nz = count(nodes.box(), side, 2);
    if (side != Piece.INSIDE && side % 2 == 1) {
      origin[side / 2] = nodes.box().axis(side / 2).cells() - 1;
    }
    length = Math.min(Math.min(capacity, MAX_RUN_LENGTH), nx);
    perRow = (nx + length - 1) / length;
    int dimension = nodes.box().dimension();
    int perLayer = dimension == 1 ? 1 : dimension == 2 ? perRow : perRow * ny;
    perSlab = perLayer * Math.max(1, SLAB_CELLS / length / perLayer);
  }

  /** The number of a side's cells along an axis. */
  static int count(Box box, int side, int axis) {
    return side != Piece.INSIDE && side / 2 == axis ? 1 : Math.max(1, box.axis(axis).cells());
  }

  int size() {
    return nx * ny * nz;
  }

  int slabs() {
    return (runs() + perSlab - 1) / perSlab;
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
    return run.i() - origin[0] + nx * (run.j() - origin[1] + ny * (run.k() - origin[2]));
  }

  /** The number of the slab that holds a run. */
  int slab(Run run) {
    return run.id() / perSlab;
  }

  /** Visits every run, on all cores, and adds the results in a fixed order. */
  double sweep(Visitor visitor) {
    double[] sums = new double[slabs()];
    boolean periodic = nodes.box().axis(nodes.box().dimension() - 1).periodic();
    int paired = periodic ? sums.length - sums.length % 2 : sums.length;
    for (int colour = 0; colour < 2; colour++) {
      int parity = colour;
      Parallel.tasks(
          (paired + 1 - parity) / 2,
          task -> sums[2 * task + parity] = visit(2 * task + parity, visitor));
    }
    if (paired < sums.length) {
      sums[paired] = visit(paired, visitor);
    }
    return Arrays.stream(sums).sum();
  }

  private double visit(int slab, Visitor visitor) {
    double sum = 0;
    for (int id = slab * perSlab; id < Math.min(runs(), (slab + 1) * perSlab); id++) {
      int i = id % perRow * length;
      int row = id / perRow;
      sum +=
          visitor.visit(
              new Run(
                  id,
                  Math.min(length, nx - i),
                  origin[0] + i,
                  origin[1] + row % ny,
                  origin[2] + row / ny));
    }
    return sum;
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
    FieldNodes own = nodes.field(field);
    add(run, corner, corner, own.box(), own.offset(), values, out);
  }

  /** Adds to a stencil's coefficients at one corner, in the cells where another is free too. */
  void addCoefficients(Run run, int corner, int other, double[] values, double[] out) {
    add(run, corner, other, nodes.box(), 0, values, out);
  }

  private static void add(
      Run run, int corner, int other, Box box, int offset, double[] values, double[] out) {
    Axis x = box.axis(0);
    int from = Math.max(0, x.first() - run.i() - (corner & other & 1));
    int further = (x.periodic() ? corner : corner | other) & 1;
    int to = Math.min(run.count(), x.first() + x.count() - run.i() - further);
    int index = from < to || x.periodic() ? unknown(box, run, from, corner) : -1;
    if (index >= 0 && unknown(box, run, from, other) >= 0) {
      Segments.addScaled(1, values, from, out, offset + index, to - from);
      if (x.periodic() && to < run.count()) {
        out[offset + unknown(box, run, to, corner)] += values[to];
      }
    }
  }

  private static int unknown(Box box, Run run, int cell, int corner) {
    return box.unknown(
        run.i() + cell + (corner & 1), run.j() + (corner >> 1 & 1), run.k() + (corner >> 2));
  }
}
