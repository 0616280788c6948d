package dev.secant.grid.internal.multigrid;

import dev.secant.grid.internal.Axis;
import dev.secant.grid.internal.AxisTransfer;
import java.util.Arrays;

/**
 * The nodes that a multigrid level keeps along one axis. Unlike the levels of a hierarchy they are
 * always a subset of the finer ones, so that Galerkin stencils do not widen.
 */
final class Coarsening {
  private final Axis axis;
  private final double[] positions;

  private Coarsening(Axis axis, double[] positions) {
    this.axis = axis;
    this.positions = positions;
  }

  static Coarsening of(Axis axis) {
    double[] positions = new double[axis.nodes()];
    Arrays.setAll(positions, node -> node);
    return new Coarsening(axis, positions);
  }

  /**
   * Merges the cells in pairs. Of an odd number, the widest cell at an even position stays single.
   */
  Coarsening coarser() {
    int cells = axis.cells();
    if (cells == 1) {
      return of(Axis.ABSENT);
    }
    int single = cells;
    if (cells % 2 == 1) {
      single = cells / 4 * 2;
      for (int cell = 0; cell < cells; cell += 2) {
        single = width(cell) > width(single) ? cell : single;
      }
    }
    double[] kept = new double[(cells + 1) / 2 + 1];
    for (int node = 0; node < kept.length; node++) {
      kept[node] = positions[2 * node <= single ? 2 * node : 2 * node - 1];
    }
    return new Coarsening(axis.withNodes(kept.length), kept);
  }

  /** Interpolation through {@code points} nodes from a subset of these nodes. */
  AxisTransfer interpolationFrom(Coarsening coarse, int points) {
    double[] inCells = new double[axis.count()];
    int cell = 0;
    for (int row = 0; row < inCells.length && coarse.axis.nodes() > 1; row++) {
      double position = positions[row + axis.first()];
      while (cell + 1 < coarse.axis.cells() && position >= coarse.positions[cell + 1]) {
        cell++;
      }
      inCells[row] = cell + (position - coarse.positions[cell]) / coarse.width(cell);
    }
    return AxisTransfer.interpolation(coarse.axis, inCells, coarse == this ? 1 : points);
  }

  private double width(int cell) {
    return positions[cell + 1] - positions[cell];
  }
}
