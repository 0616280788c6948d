package dev.secant.mesh.internal;

import java.util.Arrays;

/** Numberings in which neighbours are close, and in which regular parts of a mesh form runs. */
public final class RowOrder {
  /** Cells are grouped by shape among this many consecutive nodes, which stay in the cache. */
  private static final int NODES_PER_GROUP = 512;

  private RowOrder() {}

  /** The nodes in a grid's order: x runs fastest, then y, then z. */
  public static int[] nodes(double[][] coordinates) {
    int count = coordinates[0].length;
    int indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(count);
    int axisBits = (Long.SIZE - 1 - indexBits) / coordinates.length;
    long[] keys = new long[count];
    for (int axis = coordinates.length - 1; axis >= 0; axis--) {
      double[] position = coordinates[axis];
      double lower = Double.POSITIVE_INFINITY;
      double upper = Double.NEGATIVE_INFINITY;
      for (double value : position) {
        lower = Math.min(lower, value);
        upper = Math.max(upper, value);
      }
      double scale = ((1L << axisBits) - 1) / (upper - lower);
      for (int i = 0; i < count; i++) {
        keys[i] = keys[i] << axisBits | (long) ((position[i] - lower) * scale);
      }
    }
    for (int i = 0; i < count; i++) {
      keys[i] = keys[i] << indexBits | i;
    }
    Arrays.sort(keys);
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      order[i] = (int) (keys[i] & ((1L << indexBits) - 1));
    }
    return order;
  }

  /** The position of each entry in an order. */
  public static int[] inverse(int[] order) {
    int[] positions = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      positions[order[i]] = i;
    }
    return positions;
  }

  /** The values in an order. */
  public static double[] gather(double[] values, int[] order) {
    double[] ordered = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      ordered[i] = values[order[i]];
    }
    return ordered;
  }

  /**
   * The cells by their lowest corner. Those that stand on a row of nodes come apart from those that
   * hang from one, so that each corner of consecutive cells counts upwards.
   *
   * @param sorted the corners, ascending within each cell
   */
  static int[] cells(int[] sorted, int width, int nodes) {
    int[] keys = new int[sorted.length / width];
    for (int cell = 0; cell < keys.length; cell++) {
      int lowest = sorted[cell * width];
      int shape = sorted[cell * width + 1] == lowest + 1 ? 0 : 1;
      keys[cell] = lowest + (lowest / NODES_PER_GROUP + shape) * NODES_PER_GROUP;
    }
    return Buckets.of(keys, 2 * (nodes + NODES_PER_GROUP)).items();
  }
}
