package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.sparse.ordering.EliminationTree.NONE;

import dev.secant.linalg.internal.sparse.ordering.EliminationTree;
import dev.secant.linalg.internal.sparse.ordering.Ordering;

/**
 * The tree of relaxed supernodes, in postorder. Each node has a dense frontal matrix, whose first
 * rows are the variables that it eliminates. Variables are numbered in the order of elimination.
 */
final class AssemblyTree {
  final int nodes;

  /** The matrix's column for each variable. */
  final int[] permutation;

  /** Node s eliminates the variables from {@code firstPivot[s]} up to {@code firstPivot[s + 1]}. */
  final int[] firstPivot;

  /** The rows of each frontal matrix, without delayed pivots. */
  final int[] sizes;

  final int[] parents;

  /** The vertex of the ordering's graph that holds each variable. */
  final int[] vertices;

  AssemblyTree(Ordering ordering) {
    EliminationTree tree = ordering.tree();
    int[] widths = tree.widths.clone();
    int[] counts = tree.counts.clone();
    boolean[] merged = amalgamate(tree.parents, widths, counts);

    int count = 0;
    int[] nodeOf = new int[widths.length];
    for (int k = 0; k < widths.length; k++) {
      nodeOf[k] = merged[k] ? NONE : count++;
    }
    nodes = count;
    int[] top = new int[nodes];
    int[] above = new int[nodes];
    for (int k = widths.length - 1; k >= 0; k--) {
      int parent = tree.parents[k] == NONE ? NONE : nodeOf[tree.parents[k]];
      if (merged[k]) {
        nodeOf[k] = parent;
      } else {
        top[nodeOf[k]] = k;
        above[nodeOf[k]] = parent;
      }
    }

    // A front is allocated when its first child ends, so the largest subtree should come first.
    double[] flops = new double[nodes];
    for (int s = 0; s < nodes; s++) {
      flops[s] += EliminationTree.flops(widths[top[s]], counts[top[s]]);
      if (above[s] != NONE) {
        flops[above[s]] += flops[s];
      }
    }
    int[] postorder = EliminationTree.postorder(above, flops);
    int[] renumbered = EliminationTree.inverse(postorder);
    firstPivot = new int[nodes + 1];
    sizes = new int[nodes];
    parents = new int[nodes];
    for (int s = 0; s < nodes; s++) {
      int old = postorder[s];
      firstPivot[s + 1] = firstPivot[s] + widths[top[old]];
      sizes[s] = counts[top[old]];
      parents[s] = above[old] == NONE ? NONE : renumbered[above[old]];
    }

    int[] variables = ordering.permutation();
    int[] next = firstPivot.clone();
    permutation = new int[variables.length];
    vertices = new int[variables.length];
    for (int k = 0, at = 0; k < widths.length; k++) {
      for (int end = at + tree.widths[k]; at < end; at++) {
        int i = next[renumbered[nodeOf[k]]]++;
        permutation[i] = variables[at];
        vertices[i] = tree.vertices[k];
      }
    }
  }

  /** Merges children into parents, whose widths and counts grow. Returns which were merged. */
  private static boolean[] amalgamate(int[] parents, int[] widths, int[] counts) {
    boolean[] merged = new boolean[parents.length];
    long[] zeros = new long[parents.length];
    for (int k = 0; k < parents.length; k++) {
      int parent = parents[k];
      if (parent != NONE) {
        int width = widths[k] + widths[parent];
        int count = widths[k] + counts[parent];
        long added = (long) widths[k] * (count - counts[k]);
        long total = zeros[k] + zeros[parent] + added;
        if (added == 0 || total <= zeroFraction(width) * EliminationTree.entries(width, count)) {
          merged[k] = true;
          widths[parent] = width;
          counts[parent] = count;
          zeros[parent] = total;
        }
      }
    }
    return merged;
  }

  /** The fraction of stored zeros that is cheaper than assembling one more front. */
  private static double zeroFraction(int width) {
    return width <= 8 ? 0.5 : width <= 32 ? 0.2 : 0.04;
  }

  int pivots(int node) {
    return firstPivot[node + 1] - firstPivot[node];
  }

  /** The rows that a node passes on to its parent, without delayed pivots. */
  int updateSize(int node) {
    return sizes[node] - pivots(node);
  }

  /** The entries of a node's columns of L, with their stored zeros. */
  long entries(int node) {
    return EliminationTree.entries(pivots(node), sizes[node]);
  }
}
