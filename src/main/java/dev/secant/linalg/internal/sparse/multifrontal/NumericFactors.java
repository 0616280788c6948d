package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.sparse.ordering.EliminationTree.NONE;

import dev.secant.linalg.internal.dense.BlockDiagonal;
import dev.secant.linalg.internal.dense.PackedTriangle;
import dev.secant.linalg.internal.dense.PartialLdl;
import dev.secant.linalg.internal.dense.Pivoting;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.parallel.SharedPoll;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The numerical phase, and the memory that it keeps from one factorisation to the next.
 *
 * <p>A child's update is added to its parent's front as soon as the child ends, so thousands of
 * children of one dense block never wait on a stack. A pivot that fails in a front is delayed: it
 * becomes a leading row of the parent's.
 */
final class NumericFactors {
  private static final int NODES_PER_POLL = 64;

  /** The columns of an update that one task adds to a large front. */
  private static final int COLUMNS_PER_TASK = 128;

  final BlockDiagonal diagonal;
  final Substitution substitution;
  private final FrontIndices indices;
  private final LowerFactor lower;
  private final AssemblyTree tree;
  private final Schedule schedule;

  /** The pivots that each open front has received from its children, or NONE until it opens. */
  private final int[] received;

  /** The update of the root of each subtree. */
  private final PackedTriangle[] updates;

  private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();
  private final Workspace top;
  private double[] entries = new double[0];
  private Pivoting pivoting = Pivoting.POSITIVE;
  private volatile boolean brokenDown;

  NumericFactors(AssemblyTree tree, Schedule schedule, FrontIndices indices) {
    this.tree = tree;
    this.schedule = schedule;
    this.indices = indices;
    lower = new LowerFactor(tree, indices);
    substitution = new Substitution(tree, schedule, indices, lower);
    diagonal = new BlockDiagonal(tree.permutation.length);
    received = new int[tree.nodes];
    updates = new PackedTriangle[schedule.subtrees.size()];
    Arrays.setAll(updates, t -> new PackedTriangle());
    top = new Workspace(diagonal);
    Parallel.tasks(
        schedule.subtrees.isEmpty() ? 0 : 2, k -> top.stacks[k].reset(schedule.topPeaks[k]));
  }

  /** Factorises the matrix with these values. Returns false on a breakdown. */
  boolean factorize(double[] entries, Pivoting pivoting, Runnable poll) {
    this.entries = entries;
    this.pivoting = pivoting;
    brokenDown = false;
    Arrays.fill(received, NONE);
    if (updates.length > 0) {
      Runnable shared = new SharedPoll(poll);
      Parallel.tasks(updates.length, t -> factorizeSubtree(t, shared));
    }
    top.reset(schedule.topPeaks);
    for (int s = 0; s < tree.nodes && !brokenDown; s++) {
      int t = schedule.subtreeAt[s];
      if (t == NONE) {
        passOn(s, eliminate(s, top, poll), top);
      } else {
        s = schedule.subtrees.get(t).root();
        addToParent(s, updates[t], top);
      }
    }
    return !brokenDown;
  }

  /** How often the last factorisation moved a pivot from a front to its parent. */
  long delays() {
    long count = 0;
    for (int delayed : received) {
      count += Math.max(0, delayed);
    }
    return count;
  }

  private void factorizeSubtree(int t, Runnable poll) {
    Workspace found = idle.poll();
    Workspace work = found == null ? new Workspace(diagonal) : found;
    work.reset(schedule.subtreePeaks);
    int root = schedule.subtrees.get(t).root();
    for (int s = schedule.subtrees.get(t).first(); s <= root && !brokenDown; s++) {
      PackedTriangle update = eliminate(s, work, poll);
      if (s < root) {
        passOn(s, update, work);
      } else {
        int length = (int) PackedTriangle.entries(update.size);
        double[] kept = updates[t].values.length < length ? new double[length] : updates[t].values;
        System.arraycopy(update.values, update.column(0), kept, 0, length);
        updates[t].view(kept, length, update.size);
      }
    }
    idle.add(work);
  }

  /** The stack on top of which a node's front lies. The first call opens the front. */
  private FrontStack open(int node, Workspace work) {
    FrontStack stack = work.stacks[schedule.stacks[node]];
    if (received[node] == NONE) {
      received[node] = 0;
      stack.grow(0, tree.sizes[node]);
    }
    return stack;
  }

  /** Completes a node's front, eliminates what it can, and returns the Schur complement. */
  private PackedTriangle eliminate(int node, Workspace work, Runnable poll) {
    if (node % NODES_PER_POLL == 0) {
      poll.run();
    }
    FrontStack stack = open(node, work);
    int delayed = received[node];
    PackedTriangle front = stack.top(tree.sizes[node] + delayed);
    for (int e = indices.entryStarts[node]; e < indices.entryStarts[node + 1]; e++) {
      front.values[front.end + indices.targets[e]] += entries[indices.sources[e]];
    }
    lower.resize(node, front.size);
    int[] variables = lower.variables[node];
    int first = lower.variableStarts[node];
    for (int i = 0; i < delayed; i++) {
      variables[first + i] = work.popDelayed();
    }
    System.arraycopy(
        indices.rows, indices.rowStarts[node], variables, first + delayed, tree.sizes[node]);
    int eliminated =
        work.ldl.eliminate(front, delayed + tree.pivots(node), variables, first, pivoting, poll);
    if (eliminated == PartialLdl.BREAKDOWN) {
      brokenDown = true;
    } else {
      lower.store(node, front, eliminated);
      front.size -= eliminated;
    }
    return front;
  }

  private void passOn(int node, PackedTriangle update, Workspace work) {
    if (!brokenDown) {
      addToParent(node, update, work);
      work.stacks[schedule.stacks[node]].pop(lower.sizes[node]);
    }
  }

  /** The extend-add operation. */
  private void addToParent(int node, PackedTriangle update, Workspace work) {
    int parent = tree.parents[node];
    if (parent == NONE) {
      return;
    }
    FrontStack stack = open(parent, work);
    int delayed = update.size - tree.updateSize(node);
    if (delayed > 0) {
      int size = tree.sizes[parent] + received[parent];
      stack.grow(size, size + delayed);
      received[parent] += delayed;
      for (int i = delayed - 1; i >= 0; i--) {
        work.pushDelayed(
            lower.variables[node][lower.variableStarts[node] + lower.pivots[node] + i]);
      }
    }
    PackedTriangle front = stack.top(tree.sizes[parent] + received[parent]);
    for (int j = 0; j < delayed; j++) {
      System.arraycopy(
          update.values, update.column(j) + j, front.values, front.column(j) + j, delayed - j);
    }
    if (update.size < 2 * COLUMNS_PER_TASK) {
      addColumns(node, update, front, delayed, 0, update.size);
    } else {
      Parallel.tasks(
          (update.size + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK,
          task -> {
            int from = task * COLUMNS_PER_TASK;
            int to = Math.min(update.size, from + COLUMNS_PER_TASK);
            addColumns(node, update, front, delayed, from, to);
          });
    }
  }

  /** Adds some columns of an update, without the rows of its delayed pivots, to the parent. */
  private void addColumns(
      int node, PackedTriangle update, PackedTriangle front, int delayed, int from, int to) {
    int[] inParent = indices.inParent;
    double[] source = update.values;
    double[] target = front.values;
    int offset = received[tree.parents[node]];
    int end = indices.rowStarts[node + 1];
    // Row i of the update, unless it is delayed, is row offset + inParent[shift + i] of the front.
    int shift = end - update.size;
    for (int j = from; j < to; j++) {
      int in = update.column(j) - shift;
      int out = front.column(j < delayed ? j : offset + inParent[shift + j]) + offset;
      for (int p = shift + Math.max(j, delayed); p < end; p++) {
        target[out + inParent[p]] += source[in + p];
      }
    }
  }
}
