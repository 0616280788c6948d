package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Heap;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a sum that are held at a value. It is immutable, and a trie on the digits of the
 * index, so fixing one more variable copies only a few small nodes.
 */
public final class FixedVariables implements Serializable {
  private static final int DIGIT_BITS = 5;
  private static final int BRANCHES = 1 << DIGIT_BITS;
  private static final int FIXES_BETWEEN_CHECKS = 1024;

  private final int variables;
  private final int count;
  private final @Nullable Node root;

  /** Work on one fixed variable. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int index, double value);
  }

  /**
   * Work on consecutive free variables, given the first one's index and its rank among the free.
   */
  @FunctionalInterface
  interface RunVisitor {
    void visit(int start, int rank, int length);
  }

  /** A leaf has values, with NaN for a free variable; any other node has children. */
  private static final class Node implements Serializable {
    final @Nullable Node[] children;
    final double[] values;

    /** Marks the call of {@link #with} that made this node, and may still change it. */
    final transient Object owner;

    Node(@Nullable Node original, boolean leaf, Object owner) {
      this.owner = owner;
      children = original == null ? new Node[leaf ? 0 : BRANCHES] : original.children.clone();
      values = original == null ? new double[leaf ? BRANCHES : 0] : original.values.clone();
      if (original == null) {
        Arrays.fill(values, Double.NaN);
      }
    }
  }

  private FixedVariables(int variables, int count, @Nullable Node root) {
    this.variables = variables;
    this.count = count;
    this.root = root;
  }

  /** A number of variables that are all free. */
  public static FixedVariables none(int variables) {
    return new FixedVariables(variables, 0, null);
  }

  /** These and some more, given by valid indices and finite values. A later value replaces. */
  public FixedVariables with(int[] indices, double[] values) {
    if (count / FIXES_BETWEEN_CHECKS != (count + (long) indices.length) / FIXES_BETWEEN_CHECKS) {
      // At worst each index gets a leaf and a parent of its own.
      double nodes = Math.min(indices.length + FIXES_BETWEEN_CHECKS, variables / (double) BRANCHES);
      Heap.reserveBytes("Fixing more variables", nodes * 2 * Double.BYTES * BRANCHES);
    }
    Object owner = new Object();
    Node top = new Node(root, topShift() == 0, owner);
    int total = count;
    for (int at = 0; at < indices.length; at++) {
      Node node = top;
      for (int shift = topShift(); shift > 0; shift -= DIGIT_BITS) {
        int digit = (indices[at] >> shift) % BRANCHES;
        Node child = node.children[digit];
        if (child == null || child.owner != owner) {
          child = new Node(child, shift == DIGIT_BITS, owner);
          node.children[digit] = child;
        }
        node = child;
      }
      total += Double.isNaN(node.values[indices[at] % BRANCHES]) ? 1 : 0;
      node.values[indices[at] % BRANCHES] = values[at];
    }
    return new FixedVariables(variables, total, top);
  }

  /** The number of variables, free and fixed. */
  public int variables() {
    return variables;
  }

  /** The number of fixed variables. */
  public int count() {
    return count;
  }

  /** The number of free variables. */
  public int free() {
    return variables - count;
  }

  /** Visits the fixed variables in the order of their indices. */
  public void forEach(Visitor visitor) {
    visit(root, 0, visitor);
  }

  /** Visits the runs of free variables between the fixed ones; a run may be empty. */
  void forEachFreeRun(RunVisitor visitor) {
    int[] start = {0};
    int[] passed = {0};
    forEach(
        (index, value) -> {
          visitor.visit(start[0], start[0] - passed[0]++, index - start[0]);
          start[0] = index + 1;
        });
    visitor.visit(start[0], start[0] - count, variables - start[0]);
  }

  /** The fixed values, in the order of their indices. */
  public double[] values() {
    double[] values = new double[count];
    int[] next = {0};
    forEach((index, value) -> values[next[0]++] = value);
    return values;
  }

  /** For each variable, its number among the free ones, or ~k if it has fixed value k. */
  public int[] renumber() {
    int[] numbers = new int[variables];
    forEach((index, value) -> numbers[index] = -1);
    int free = 0;
    int fixed = 0;
    for (int variable = 0; variable < variables; variable++) {
      numbers[variable] = numbers[variable] < 0 ? ~fixed++ : free++;
    }
    return numbers;
  }

  private int topShift() {
    return (31 - Integer.numberOfLeadingZeros(Math.max(1, variables - 1)))
        / DIGIT_BITS
        * DIGIT_BITS;
  }

  private static void visit(@Nullable Node node, int prefix, Visitor visitor) {
    for (int digit = 0; node != null && digit < BRANCHES; digit++) {
      if (node.values.length == 0) {
        visit(node.children[digit], prefix * BRANCHES + digit, visitor);
      } else if (!Double.isNaN(node.values[digit])) {
        visitor.visit(prefix * BRANCHES + digit, node.values[digit]);
      }
    }
  }
}
