package dev.secant.grid.internal;

import java.io.Serializable;

/**
 * Evenly spaced nodes on an interval. An end that is not free holds a boundary value. On a periodic
 * axis both ends are free, and the last node is the first again.
 */
public record Axis(
    int nodes, double lower, double upper, boolean freeLower, boolean freeUpper, boolean periodic)
    implements Serializable {
  /** Stands for a dimension that a grid lacks, so that all loops can run over three axes. */
  public static final Axis ABSENT = new Axis(1, 0, 0, true, true, false);

  public int cells() {
    return nodes - 1;
  }

  public double spacing() {
    return nodes == 1 ? 1 : (upper - lower) / cells();
  }

  /** The coordinate of a node, exact at both ends; a fraction gives a point between nodes. */
  public double coordinate(double node) {
    return node == cells() ? upper : lower + (upper - lower) * node / cells();
  }

  /** The first free node. */
  public int first() {
    return freeLower ? 0 : 1;
  }

  /** The number of unknowns. */
  public int count() {
    return nodes - first() - (freeUpper && !periodic ? 0 : 1);
  }

  public boolean isFree(int node) {
    return periodic || (node >= first() && node < first() + count());
  }

  /** The position of a free node among the unknowns. */
  public int unknown(int node) {
    return periodic && node == cells() ? 0 : node - first();
  }

  /** Half as many cells, rounded up, and no fewer than two. */
  public Axis coarser() {
    return cells() <= 2 ? this : withNodes((cells() + 1) / 2 + 1);
  }

  public Axis withNodes(int count) {
    return new Axis(count, lower, upper, freeLower, freeUpper, periodic);
  }

  public Axis withEnds(boolean lowerIsFree, boolean upperIsFree) {
    return new Axis(nodes, lower, upper, lowerIsFree, upperIsFree, periodic);
  }

  /** This axis with every node counted as an unknown. */
  public Axis allFree() {
    return new Axis(nodes, lower, upper, true, true, false);
  }
}
