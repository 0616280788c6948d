package dev.secant.linalg.internal.sparse.multifrontal;

import java.util.Arrays;

/** Collects the variables of one front after another, numbered in the order of elimination. */
final class FrontVariables {
  private final AssemblyTree tree;
  private final int[] seenIn;
  private final int[] variables;
  private int node;
  private int count;

  FrontVariables(AssemblyTree tree) {
    this.tree = tree;
    seenIn = new int[tree.permutation.length];
    variables = new int[seenIn.length];
    Arrays.fill(seenIn, -1);
  }

  /** The node that eliminates each variable. */
  static int[] nodes(AssemblyTree tree) {
    int[] nodes = new int[tree.permutation.length];
    for (int node = 0; node < tree.nodes; node++) {
      Arrays.fill(nodes, tree.firstPivot[node], tree.firstPivot[node + 1], node);
    }
    return nodes;
  }

  /** Starts with the node's own variables. */
  void begin(int next) {
    node = next;
    count = 0;
    for (int variable = tree.firstPivot[node]; variable < tree.firstPivot[node + 1]; variable++) {
      add(variable);
    }
  }

  void add(int variable) {
    if (seenIn[variable] != node) {
      seenIn[variable] = node;
      variables[count++] = variable;
    }
  }

  /** The variables in rising order, after {@code room} places that the caller fills. */
  int[] sorted(int room) {
    Arrays.sort(variables, 0, count);
    int[] sorted = new int[room + count];
    System.arraycopy(variables, 0, sorted, room, count);
    return sorted;
  }
}
