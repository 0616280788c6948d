package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;

/**
 * The elimination tree of an ordered graph and the column counts of its Cholesky factor, both in
 * nearly linear time. Nodes are numbered in postorder, which leaves the fill unchanged.
 */
public final class EliminationTree {
  /** The parent of a root. */
  public static final int NONE = -1;

  /** The vertex of the graph at each node. */
  public final int[] vertices;

  public final int[] parents;

  /** The number of variables of each node. */
  public final int[] widths;

  /** The entries in the first column of each node, the diagonal included. */
  public final int[] counts;

  EliminationTree(Graph graph, int[] order) {
    int size = graph.size;
    int[] unsorted = parents(graph, order);
    int[] postorder = postorder(unsorted, new double[size]);
    int[] renumbered = inverse(postorder);
    vertices = new int[size];
    parents = new int[size];
    widths = new int[size];
    for (int k = 0; k < size; k++) {
      int old = postorder[k];
      vertices[k] = order[old];
      parents[k] = unsorted[old] == NONE ? NONE : renumbered[unsorted[old]];
      widths[k] = graph.weights[vertices[k]];
    }
    counts = columnCounts(graph);
  }

  /** The inverse of a permutation. */
  public static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int k = 0; k < permutation.length; k++) {
      inverse[permutation[k]] = k;
    }
    return inverse;
  }

  /**
   * The nodes of a forest in postorder. Of a node's children the one of highest priority comes
   * first, and the others keep their order. A parent's number must be above its children's.
   */
  public static int[] postorder(int[] parents, double[] priorities) {
    int size = parents.length;
    int[] descendants = new int[size + 1];
    int[] firstChild = new int[size + 1];
    Arrays.fill(firstChild, NONE);
    for (int k = 0; k < size; k++) {
      int parent = parents[k] == NONE ? size : parents[k];
      descendants[parent] += descendants[k] + 1;
      if (firstChild[parent] == NONE || priorities[k] > priorities[firstChild[parent]]) {
        firstChild[parent] = k;
      }
    }
    // Each subtree gets a range of places, which its children fill from the end.
    int[] begin = new int[size + 1];
    int[] end = new int[size + 1];
    end[size] = size;
    int[] order = new int[size];
    for (int k = size - 1; k >= 0; k--) {
      int parent = parents[k] == NONE ? size : parents[k];
      if (firstChild[parent] == k) {
        begin[k] = begin[parent];
      } else {
        end[parent] -= descendants[k] + 1;
        begin[k] = end[parent];
      }
      end[k] = begin[k] + descendants[k];
      order[end[k]] = k;
    }
    return order;
  }

  /** The entries of the first columns of a lower triangle with the given number of rows. */
  public static long entries(long columns, long rows) {
    return columns * rows - columns * (columns - 1) / 2;
  }

  /** The operations that eliminate those columns: the sum of their squared lengths. */
  public static double flops(double columns, double rows) {
    return columns * (rows * (rows - columns + 1) + (columns - 1) * (2 * columns - 1) / 6);
  }

  /** Liu's algorithm, with path compression. */
  private static int[] parents(Graph graph, int[] order) {
    int[] position = inverse(order);
    int[] parents = new int[graph.size];
    int[] ancestors = new int[graph.size];
    for (int k = 0; k < graph.size; k++) {
      parents[k] = NONE;
      ancestors[k] = k;
      for (int p = graph.starts[order[k]]; p < graph.starts[order[k] + 1]; p++) {
        int node = position[graph.neighbours[p]];
        while (node < k) {
          int above = ancestors[node];
          ancestors[node] = k;
          if (above == node) {
            parents[node] = k;
            break;
          }
          node = above;
        }
      }
    }
    return parents;
  }

  /**
   * Row i of the factor is a subtree with root i. Its weight is added at each of its entries in the
   * matrix, and taken off at the common ancestor of successive ones and above i. The sum over the
   * descendants of a node is then its count (Gilbert, Ng and Peyton, 1994).
   */
  private int[] columnCounts(Graph graph) {
    int[] position = inverse(vertices);
    int[] sums = new int[graph.size];
    int[] lastEntry = new int[graph.size];
    Arrays.fill(lastEntry, NONE);
    int[] ancestors = new int[graph.size];
    Arrays.setAll(ancestors, k -> k);
    for (int k = 0; k < graph.size; k++) {
      if (lastEntry[k] == NONE) {
        sums[k] += widths[k];
      }
      for (int p = graph.starts[vertices[k]]; p < graph.starts[vertices[k] + 1]; p++) {
        int row = position[graph.neighbours[p]];
        if (row > k) {
          sums[k] += widths[row];
          if (lastEntry[row] != NONE) {
            sums[root(ancestors, lastEntry[row])] -= widths[row];
          }
          lastEntry[row] = k;
        }
      }
      if (parents[k] != NONE) {
        sums[parents[k]] += sums[k] - widths[k];
        ancestors[k] = parents[k];
      }
    }
    return sums;
  }

  private static int root(int[] ancestors, int start) {
    int node = start;
    while (ancestors[node] != node) {
      ancestors[node] = ancestors[ancestors[node]];
      node = ancestors[node];
    }
    return node;
  }
}
