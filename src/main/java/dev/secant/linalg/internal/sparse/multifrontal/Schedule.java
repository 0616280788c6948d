package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.sparse.ordering.EliminationTree.NONE;

import dev.secant.linalg.internal.dense.PackedTriangle;
import dev.secant.linalg.internal.sparse.ordering.EliminationTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The subtrees that are factorised in parallel, and the room for fronts. The other nodes follow one
 * at a time, with the threads inside each front. Every front adds up its children in the same order
 * either way.
 */
final class Schedule {
  /** Assembling an entry of a front takes about as long as this many operations. */
  private static final double FLOPS_PER_ENTRY = 30;

  private static final double FLOPS_PER_NODE = 3000;

  /** Less work than this does not repay waking a thread. */
  private static final double LEAST_WORK = 1e6;

  /** More work than this would keep an interrupted caller waiting for the other threads. */
  private static final double MOST_WORK = 4e9;

  private static final double LARGEST_FRACTION = 1.0 / 12;

  /** A subtree's update is copied and kept, which only pays for this much work on each entry. */
  private static final double WORK_PER_KEPT_ENTRY = 300;

  /** The nodes from {@code first} to {@code root}. */
  record Subtree(int first, int root, double work) {}

  /** In descending order of their work. */
  final List<Subtree> subtrees = new ArrayList<>();

  /** For the first node and the root of each subtree, the index of that subtree; otherwise NONE. */
  final int[] subtreeAt;

  /** Which of two stacks holds a node's front: the one that does not hold its parent's. */
  final byte[] stacks;

  /** The most entries on each stack, within the subtrees and above them. */
  final long[] subtreePeaks = new long[2];

  final long[] topPeaks = new long[2];

  /** The entries of all the subtrees' updates. */
  long keptEntries;

  Schedule(AssemblyTree tree) {
    subtreeAt = new int[tree.nodes];
    stacks = new byte[tree.nodes];
    for (int s = tree.nodes - 1; s >= 0; s--) {
      subtreeAt[s] = NONE;
      stacks[s] = (byte) (tree.parents[s] == NONE ? 0 : 1 - stacks[tree.parents[s]]);
    }
    chooseSubtrees(tree);
    boolean[] open = new boolean[tree.nodes];
    for (int t = 0; t < subtrees.size(); t++) {
      Subtree subtree = subtrees.get(t);
      simulate(tree, subtree.first, subtree.root, open, subtreePeaks);
      subtreeAt[subtree.first] = t;
      subtreeAt[subtree.root] = t;
      keptEntries += updateEntries(tree, subtree.root);
    }
    simulate(tree, 0, tree.nodes - 1, open, topPeaks);
  }

  private static long updateEntries(AssemblyTree tree, int node) {
    return PackedTriangle.entries(tree.updateSize(node));
  }

  private void chooseSubtrees(AssemblyTree tree) {
    double[] work = new double[tree.nodes];
    int[] descendants = new int[tree.nodes];
    double total = 0;
    for (int s = 0; s < tree.nodes; s++) {
      double own =
          EliminationTree.flops(tree.pivots(s), tree.sizes[s])
              + FLOPS_PER_ENTRY * PackedTriangle.entries(tree.sizes[s])
              + FLOPS_PER_NODE;
      total += own;
      work[s] += own;
      if (tree.parents[s] != NONE) {
        work[tree.parents[s]] += work[s];
        descendants[tree.parents[s]] += descendants[s] + 1;
      }
    }
    double limit = Math.min(MOST_WORK, Math.max(4 * LEAST_WORK, LARGEST_FRACTION * total));
    for (int s = tree.nodes - 1; s >= 0; s--) {
      if (work[s] <= limit) {
        if (work[s] >= Math.max(LEAST_WORK, WORK_PER_KEPT_ENTRY * updateEntries(tree, s))) {
          subtrees.add(new Subtree(s - descendants[s], s, work[s]));
        }
        s -= descendants[s];
      }
    }
    if (subtrees.size() < 2) {
      subtrees.clear();
    }
    subtrees.sort(Comparator.comparingDouble(Subtree::work).reversed());
  }

  /** Follows the heights of the stacks as {@link NumericFactors} goes through a range of nodes. */
  private void simulate(AssemblyTree tree, int first, int last, boolean[] open, long[] peaks) {
    long[] heights = new long[2];
    for (int s = first; s <= last; s++) {
      boolean done = subtreeAt[s] != NONE;
      if (done) {
        s = subtrees.get(subtreeAt[s]).root;
      }
      int[] opened = {done ? NONE : s, s == last ? NONE : tree.parents[s]};
      for (int node : opened) {
        if (node != NONE && !open[node]) {
          open[node] = true;
          heights[stacks[node]] += PackedTriangle.entries(tree.sizes[node]);
          peaks[stacks[node]] = Math.max(peaks[stacks[node]], heights[stacks[node]]);
        }
      }
      heights[stacks[s]] -= done ? 0 : PackedTriangle.entries(tree.sizes[s]);
    }
  }
}
