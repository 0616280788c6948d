package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;

/** A partition of vertices into groups, each of which is eliminated as one. */
final class Groups {
  final int count;
  final int[] groupOf;

  /**
   * The vertices of group g are {@code members[starts[g]]} up to {@code members[starts[g + 1]]}.
   */
  final int[] starts;

  final int[] members;

  Groups(int count, int[] groupOf) {
    this.count = count;
    this.groupOf = groupOf;
    starts = new int[count + 1];
    members = new int[groupOf.length];
    for (int group : groupOf) {
      starts[group]++;
    }
    for (int g = 0; g < count; g++) {
      starts[g + 1] += starts[g];
    }
    for (int v = groupOf.length - 1; v >= 0; v--) {
      members[--starts[groupOf[v]]] = v;
    }
  }

  static Groups singletons(int size) {
    int[] groupOf = new int[size];
    Arrays.setAll(groupOf, v -> v);
    return new Groups(size, groupOf);
  }

  /** Groups each vertex with its partner, or leaves it alone if that is -1. */
  static Groups pairs(int[] partners) {
    int[] groupOf = new int[partners.length];
    int count = 0;
    for (int v = 0; v < partners.length; v++) {
      groupOf[v] = partners[v] >= 0 && partners[v] < v ? groupOf[partners[v]] : count++;
    }
    return new Groups(count, groupOf);
  }

  /**
   * Groups adjacent vertices that have the same other neighbours, such as the unknowns of one node
   * of a mesh (Ashcraft, SIAM J. Sci. Comput. 16, 1995).
   */
  static Groups indistinguishable(Graph graph) {
    long[] hashes = new long[graph.size];
    for (int v = 0; v < graph.size; v++) {
      long hash = hash(v);
      for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
        hash += hash(graph.neighbours[p]);
      }
      hashes[v] = hash;
    }
    // Equal hashes are not verified: any grouping gives a valid ordering, at worst with more fill.
    int[] groupOf = new int[graph.size];
    Arrays.fill(groupOf, -1);
    int count = 0;
    for (int v = 0; v < graph.size; v++) {
      if (groupOf[v] < 0) {
        for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
          if (hashes[graph.neighbours[p]] == hashes[v]) {
            groupOf[graph.neighbours[p]] = count;
          }
        }
        groupOf[v] = count++;
      }
    }
    return new Groups(count, groupOf);
  }

  static long hash(int number) {
    long mixed = (number + 1L) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 32)) * mixed;
  }
}
