package dev.secant.grid.internal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The bounding boxes of a mesh's cells in a balanced binary tree, split at the median along the
 * longest axis. Unlike even bins, it finds a point in O(log n) steps on graded meshes too.
 */
final class BoxTree {
  private static final int LEAF_CELLS = 4;

  private final int dimension;

  /** The cells, ordered so that each node of the tree holds a range of them. */
  private final int[] order;

  /** For node t, whose children are 2t and 2t + 1: the lower and the upper end of each axis. */
  private final double[] boxes;

  /** Each cell's box is widened on all sides by {@code margin} times its longest side. */
  BoxTree(Simplices mesh, double margin) {
    dimension = mesh.dimension();
    order = IntStream.range(0, mesh.cells()).toArray();
    boxes = new double[8 * dimension * Integer.highestOneBit(order.length / LEAF_CELLS + 1)];
    double[][] centres = new double[dimension][order.length];
    for (int a = 0; a < dimension; a++) {
      for (int k = 0; k < mesh.corners().length; k++) {
        centres[a][k / (dimension + 1)] += mesh.coordinates()[a][mesh.corners()[k]];
      }
    }
    build(mesh, centres, margin, 1, 0, order.length);
  }

  /** Offers the cells whose boxes may hold a point, until one is accepted. */
  boolean search(double[] point, IntPredicate accept) {
    return search(point, accept, 1, 0, order.length);
  }

  private boolean search(double[] point, IntPredicate accept, int node, int from, int to) {
    for (int a = 0, at = 2 * dimension * node; a < dimension; a++, at += 2) {
      if (!(point[a] >= boxes[at] && point[a] <= boxes[at + 1])) {
        return false;
      }
    }
    if (to - from > LEAF_CELLS) {
      int middle = (from + to) >>> 1;
      return search(point, accept, 2 * node, from, middle)
          || search(point, accept, 2 * node + 1, middle, to);
    }
    for (int i = from; i < to; i++) {
      if (accept.test(order[i])) {
        return true;
      }
    }
    return false;
  }

  private void build(
      Simplices mesh, double[][] centres, double margin, int node, int from, int to) {
    int size = 2 * dimension;
    if (to - from <= LEAF_CELLS) {
      System.arraycopy(leafBox(mesh, margin, from, to), 0, boxes, size * node, size);
      return;
    }
    int middle = (from + to) >>> 1;
    select(widest(centres, from, to), from, to - 1, middle);
    build(mesh, centres, margin, 2 * node, from, middle);
    build(mesh, centres, margin, 2 * node + 1, middle, to);
    for (int end = 0; end < size; end++) {
      double first = boxes[size * 2 * node + end];
      double second = boxes[size * (2 * node + 1) + end];
      boxes[size * node + end] = end % 2 == 0 ? Math.min(first, second) : Math.max(first, second);
    }
  }

  private double[] leafBox(Simplices mesh, double margin, int from, int to) {
    double[] box = new double[2 * dimension];
    Arrays.setAll(box, end -> end % 2 == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    double longest = 0;
    for (int i = from; i < to; i++) {
      for (int a = 0; a < dimension; a++) {
        double[] coordinate = mesh.coordinates()[a];
        for (int k = 0; k <= dimension; k++) {
          double value = coordinate[mesh.corner(order[i], k)];
          box[2 * a] = Math.min(box[2 * a], value);
          box[2 * a + 1] = Math.max(box[2 * a + 1], value);
          longest = Math.max(longest, Math.abs(value - coordinate[mesh.corner(order[i], 0)]));
        }
      }
    }
    for (int end = 0; end < box.length; end++) {
      box[end] += (end % 2 == 0 ? -margin : margin) * longest;
    }
    return box;
  }

  private double[] widest(double[][] centres, int from, int to) {
    double[] widest = centres[0];
    double width = 0;
    for (double[] centre : centres) {
      double low = centre[order[from]];
      double high = low;
      for (int i = from; i < to; i++) {
        low = Math.min(low, centre[order[i]]);
        high = Math.max(high, centre[order[i]]);
      }
      if (high - low > width) {
        width = high - low;
        widest = centre;
      }
    }
    return widest;
  }

  /** Hoare's selection: no key before the position is larger than one after it. */
  private void select(double[] keys, int first, int last, int position) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = keys[order[position]];
      int i = low;
      int j = high;
      while (i <= j) {
        while (keys[order[i]] < pivot) {
          i++;
        }
        while (keys[order[j]] > pivot) {
          j--;
        }
        if (i <= j) {
          int cell = order[i];
          order[i++] = order[j];
          order[j--] = cell;
        }
      }
      low = j < position ? i : low;
      high = position < i ? j : high;
    }
  }
}
