package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.sparse.ordering.EliminationTree.NONE;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.multifrontal.Schedule.Subtree;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Forward and back substitution, with the subtrees of the {@link Schedule} in parallel. */
final class Substitution {
  private final AssemblyTree tree;
  private final Schedule schedule;
  private final FrontIndices indices;
  private final LowerFactor lower;

  /** What each subtree adds to the rows below its root's pivots. */
  private final double[][] updates;

  private final Queue<double[]> idle = new ConcurrentLinkedQueue<>();

  Substitution(AssemblyTree tree, Schedule schedule, FrontIndices indices, LowerFactor lower) {
    this.tree = tree;
    this.schedule = schedule;
    this.indices = indices;
    this.lower = lower;
    updates = new double[schedule.subtrees.size()][];
    Arrays.setAll(updates, t -> new double[tree.updateSize(schedule.subtrees.get(t).root())]);
  }

  /** Overwrites x with L⁻¹x. */
  void forward(double[] x) {
    Parallel.tasks(updates.length, t -> forwardInSubtree(t, x));
    for (int s = 0; s < tree.nodes; s++) {
      int t = schedule.subtreeAt[s];
      if (t == NONE) {
        lower.forward(s, x);
      } else {
        s = schedule.subtrees.get(t).root();
        for (int i = 0; i < updates[t].length; i++) {
          x[updateRow(t, i)] += updates[t][i];
        }
      }
    }
  }

  /** Works on a copy, because subtrees share the rows above them. */
  private void forwardInSubtree(int t, double[] x) {
    Subtree subtree = schedule.subtrees.get(t);
    double[] found = idle.poll();
    double[] copy = found == null ? new double[x.length] : found;
    int from = tree.firstPivot[subtree.first()];
    int length = tree.firstPivot[subtree.root() + 1] - from;
    System.arraycopy(x, from, copy, from, length);
    for (int i = 0; i < updates[t].length; i++) {
      copy[updateRow(t, i)] = 0;
    }
    for (int s = subtree.first(); s <= subtree.root(); s++) {
      lower.forward(s, copy);
    }
    for (int i = 0; i < updates[t].length; i++) {
      updates[t][i] = copy[updateRow(t, i)];
    }
    System.arraycopy(copy, from, x, from, length);
    idle.add(copy);
  }

  private int updateRow(int t, int i) {
    return indices.rows[indices.rowStarts[schedule.subtrees.get(t).root() + 1] - 1 - i];
  }

  /** Overwrites x with L⁻ᵀx. */
  void back(double[] x) {
    for (int s = tree.nodes - 1; s >= 0; s--) {
      int t = schedule.subtreeAt[s];
      if (t == NONE) {
        lower.back(s, x);
      } else {
        s = schedule.subtrees.get(t).first();
      }
    }
    Parallel.tasks(
        updates.length,
        t -> {
          Subtree subtree = schedule.subtrees.get(t);
          for (int s = subtree.root(); s >= subtree.first(); s--) {
            lower.back(s, x);
          }
        });
  }
}
