package dev.secant.linalg.internal.sparse.ordering;

/** A fill-reducing order of a symmetric pattern, with the cost of its Cholesky factor. */
public final class Ordering {
  /**
   * Nested dissection takes about as long as two factorisations of this many operations for each
   * entry of the pattern. Plane meshes of a million nodes stay below it; solid ones are far above.
   */
  private static final double FLOPS_PER_EDGE = 10_000;

  private static final double LEAST_FLOPS = 2e8;

  private final Groups groups;
  private final Graph quotient;
  private final EliminationTree tree;
  private final long entries;
  private final double flops;

  private Ordering(Groups groups, Graph quotient, int[] order) {
    this.groups = groups;
    this.quotient = quotient;
    tree = new EliminationTree(quotient, order);
    long entrySum = 0;
    double flopSum = 0;
    for (int k = 0; k < quotient.size; k++) {
      entrySum += EliminationTree.entries(tree.widths[k], tree.counts[k]);
      flopSum += EliminationTree.flops(tree.widths[k], tree.counts[k]);
    }
    entries = entrySum;
    flops = flopSum;
  }

  /** Approximate minimum degree, which is cheap enough to serve as a prediction of the cost. */
  public static Ordering minimumDegree(Graph graph, Runnable poll) {
    return minimumDegree(graph, Groups.indistinguishable(graph), poll);
  }

  /**
   * Approximate minimum degree that keeps pairs of variables in one node of the tree.
   *
   * @param partners the partner of each variable, or -1
   */
  public static Ordering minimumDegree(Graph graph, int[] partners, Runnable poll) {
    Groups pairs = Groups.pairs(partners);
    return pairs.count == graph.size
        ? minimumDegree(graph, poll)
        : minimumDegree(graph, pairs, poll);
  }

  private static Ordering minimumDegree(Graph graph, Groups groups, Runnable poll) {
    Graph quotient = groups.count == graph.size ? graph : graph.quotient(groups);
    return new Ordering(groups, quotient, MinimumDegree.order(quotient, poll));
  }

  /** This ordering, or nested dissection if that is worth computing and needs fewer operations. */
  public Ordering improved(Runnable poll) {
    if (flops < LEAST_FLOPS + FLOPS_PER_EDGE * quotient.starts[quotient.size]) {
      return this;
    }
    Ordering dissection = new Ordering(groups, quotient, NestedDissection.order(quotient, poll));
    return dissection.flops < flops ? dissection : this;
  }

  /** The pattern that was ordered, with one vertex for each node of the tree. */
  public Graph graph() {
    return quotient;
  }

  /** The tree, whose nodes hold successive variables of {@link #permutation()}. */
  public EliminationTree tree() {
    return tree;
  }

  /** The entries of L, the diagonal included. */
  public long entries() {
    return entries;
  }

  /** The additions and multiplications of a Cholesky factorisation. */
  public double flops() {
    return flops;
  }

  /** The variables in the order of their elimination. */
  public int[] permutation() {
    int[] permutation = new int[groups.members.length];
    int count = 0;
    for (int group : tree.vertices) {
      for (int m = groups.starts[group]; m < groups.starts[group + 1]; m++) {
        permutation[count++] = groups.members[m];
      }
    }
    return permutation;
  }
}
