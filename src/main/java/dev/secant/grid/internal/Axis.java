package dev.secant.grid.internal;

import java.io.Serializable;

/** Evenly spaced nodes on an interval. An end that is not free holds a boundary value. */
public record Axis(int nodes, double lower, double upper, boolean freeLower, boolean freeUpper)
    implements Serializable {
  /** Stands for a dimension that a grid lacks, so that all loops can run over three axes. */
  public static final Axis ABSENT = new Axis(1, 0, 0, true, true);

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

  /** The number of free nodes. */
  public int count() {
    return nodes - first() - (freeUpper ? 0 : 1);
  }

  public boolean isFree(int node) {
    return node >= first() && node < first() + count();
  }

  /** Half as many cells, rounded up, and no fewer than two. */
  public Axis coarser() {
    return cells() <= 2 ? this : withNodes((cells() + 1) / 2 + 1);
  }

  public Axis withNodes(int count) {
    return new Axis(count, lower, upper, freeLower, freeUpper);
  }

  /** This axis with its fixed ends counted as unknowns. */
  public Axis allFree() {
    return new Axis(nodes, lower, upper, true, true);
  }
}
