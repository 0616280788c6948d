package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.sparse.ordering.EliminationTree.NONE;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparseFactors;
import dev.secant.linalg.internal.sparse.ordering.EliminationTree;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Multifrontal LU with threshold partial pivoting. The caller pairs each column with the row that
 * is expected to hold its pivot, and the pairs are ordered by the pattern of B + Bᵀ, where B has
 * them on its diagonal. A column without an acceptable pivot in its front is delayed to the parent.
 *
 * <p>I. S. Duff and J. K. Reid, <i>The multifrontal solution of unsymmetric sets of linear
 * equations</i>, 1984.
 */
public final class SparseLu implements SparseFactors {
  /** A pivot's least size beside the largest entry of its column; the default of MUMPS. */
  public static final double THRESHOLD = 0.01;

  /** Nearly partial pivoting, which delays many more pivots. */
  public static final double STRICT_THRESHOLD = 0.5;

  private final AssemblyTree tree;
  private final int[] variableOfRow;
  private final int[] variableOfColumn;
  private final Cost cost;

  /** Node s assembles the entries from {@code firstEntry[s]} on, with their columns' variables. */
  private final int[] firstEntry;

  private final int[] entries;
  private final int[] entryColumns;
  private final List<LuFront.FrontFactors> factors = new ArrayList<>();
  private double threshold = THRESHOLD;
  private int largestFront;

  /** Analyses a square matrix, given the row to pair with each column. */
  public SparseLu(DMatrixSparseCSC matrix, int[] rowOfColumn, Runnable poll) {
    int size = matrix.numCols;
    int[] columnOfRow = EliminationTree.inverse(rowOfColumn);
    SparseBuilder paired = new SparseBuilder(size, size, matrix.nz_length);
    for (int j = 0; j < size; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        paired.add(columnOfRow[matrix.nz_rows[k]], j);
      }
    }
    tree = new AssemblyTree(Ordering.minimumDegree(Graph.of(paired.build()), poll).improved(poll));
    variableOfColumn = EliminationTree.inverse(tree.permutation);
    variableOfRow = new int[size];
    Arrays.setAll(variableOfRow, i -> variableOfColumn[columnOfRow[i]]);
    firstEntry = new int[tree.nodes + 1];
    entries = new int[matrix.nz_length];
    entryColumns = new int[matrix.nz_length];
    distributeEntries(matrix);
    cost = predict();
  }

  /** An entry joins the front that eliminates the earlier of its row and its column. */
  private void distributeEntries(DMatrixSparseCSC matrix) {
    int[] nodes = FrontVariables.nodes(tree);
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        firstEntry[nodes[Math.min(variableOfRow[matrix.nz_rows[k]], variableOfColumn[j])]]++;
      }
    }
    Arrays.parallelPrefix(firstEntry, Integer::sum);
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int node = nodes[Math.min(variableOfRow[matrix.nz_rows[k]], variableOfColumn[j])];
        entries[--firstEntry[node]] = k;
        entryColumns[firstEntry[node]] = variableOfColumn[j];
      }
    }
  }

  private Cost predict() {
    long stored = 0;
    double flops = 0;
    double waiting = 0;
    double peak = 0;
    double[] children = new double[tree.nodes];
    for (int node = 0; node < tree.nodes; node++) {
      double front = (double) tree.sizes[node] * tree.sizes[node];
      stored += 2 * tree.entries(node) - tree.pivots(node);
      flops += 2 * EliminationTree.flops(tree.pivots(node), tree.sizes[node]);
      peak = Math.max(peak, stored + waiting + front);
      waiting -= children[node];
      if (tree.parents[node] != NONE) {
        children[tree.parents[node]] += front;
        waiting += front;
      }
    }
    // A node's indices and the headers of its arrays take about 200 bytes.
    return new Cost(stored, flops, (long) (Double.BYTES * peak + 200.0 * tree.nodes));
  }

  /** Sets the pivot threshold of later factorisations; 1 is partial pivoting. */
  public void pivotThreshold(double fraction) {
    threshold = fraction;
  }

  @Override
  public Cost cost() {
    return cost;
  }

  @Override
  public boolean factorize(DMatrixSparseCSC matrix, Runnable poll) {
    factors.clear();
    FrontVariables variables = new FrontVariables(tree);
    int[] localRows = new int[matrix.numCols];
    int[] localColumns = new int[matrix.numCols];
    // In postorder, the children of a node are the fronts on top of the stack.
    List<LuFront> stack = new ArrayList<>();
    int[] childCounts = new int[tree.nodes];
    for (int node = 0; node < tree.nodes; node++) {
      List<LuFront> children = stack.subList(stack.size() - childCounts[node], stack.size());
      LuFront front = allocate(matrix, node, children, variables);
      for (int i = 0; i < front.rows.length; i++) {
        localRows[front.rows[i]] = i;
        localColumns[front.columns[i]] = i;
      }
      for (int at = firstEntry[node]; at < firstEntry[node + 1]; at++) {
        int row = localRows[variableOfRow[matrix.nz_rows[entries[at]]]];
        front.entries[localColumns[entryColumns[at]]][row] = matrix.nz_values[entries[at]];
      }
      children.forEach(child -> extendAdd(child, front, localRows, localColumns));
      children.clear();
      front.eliminate(threshold, poll);
      factors.add(front.factors());
      largestFront = Math.max(largestFront, front.rows.length);
      if (tree.parents[node] != NONE) {
        stack.add(front);
        childCounts[tree.parents[node]]++;
      } else if (front.pivots < front.rows.length) {
        factors.clear();
        return false;
      }
    }
    return true;
  }

  /** An empty front: the children's delayed pivots, the node's own, and the later variables. */
  private LuFront allocate(
      DMatrixSparseCSC matrix, int node, List<LuFront> children, FrontVariables variables) {
    variables.begin(node);
    for (int at = firstEntry[node]; at < firstEntry[node + 1]; at++) {
      variables.add(Math.max(variableOfRow[matrix.nz_rows[entries[at]]], entryColumns[at]));
    }
    int delayed = 0;
    for (LuFront child : children) {
      delayed += child.summed - child.pivots;
      for (int i = child.summed; i < child.rows.length; i++) {
        variables.add(child.rows[i]);
      }
    }
    int[] rows = variables.sorted(delayed);
    int[] columns = rows.clone();
    int at = 0;
    for (LuFront child : children) {
      int count = child.summed - child.pivots;
      System.arraycopy(child.rows, child.pivots, rows, at, count);
      System.arraycopy(child.columns, child.pivots, columns, at, count);
      at += count;
    }
    if (delayed > 0) {
      Heap.reserve("A front of the LU factorisation", 2L * rows.length * rows.length);
    }
    return new LuFront(rows, columns, delayed + tree.pivots(node));
  }

  private static void extendAdd(LuFront child, LuFront front, int[] localRows, int[] localColumns) {
    int size = child.rows.length;
    int[] places = new int[size];
    for (int i = child.pivots; i < size; i++) {
      places[i] = localRows[child.rows[i]];
    }
    for (int j = child.pivots; j < size; j++) {
      double[] source = child.entries[j];
      double[] target = front.entries[localColumns[child.columns[j]]];
      for (int i = child.pivots; i < size; i++) {
        target[places[i]] += source[i];
      }
    }
  }

  @Override
  public void solve(double[] b, double[] x) {
    double[] right = permuted(b, variableOfRow);
    double[] solution = new double[b.length];
    double[] work = new double[largestFront];
    factors.forEach(front -> front.forward(right, work));
    for (int node = factors.size() - 1; node >= 0; node--) {
      factors.get(node).backward(right, solution, work);
    }
    LuFront.gather(solution, variableOfColumn, x);
  }

  @Override
  public void solveTransposed(double[] b, double[] x) {
    double[] right = permuted(b, variableOfColumn);
    double[] solution = new double[b.length];
    double[] work = new double[largestFront];
    factors.forEach(front -> front.forwardTransposed(right, work));
    for (int node = factors.size() - 1; node >= 0; node--) {
      factors.get(node).backwardTransposed(right, solution, work);
    }
    LuFront.gather(solution, variableOfRow, x);
  }

  private static double[] permuted(double[] vector, int[] variables) {
    double[] permuted = new double[vector.length];
    LuFront.scatter(vector, variables, vector.length, permuted);
    return permuted;
  }
}
