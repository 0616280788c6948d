package dev.secant.linalg.internal.sparse.multifrontal;

import static dev.secant.linalg.internal.sparse.ordering.EliminationTree.NONE;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparseFactors.Cost;
import dev.secant.linalg.internal.sparse.ordering.EliminationTree;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * Multifrontal Householder QR of a matrix of any shape, with columns ordered by the pattern of AᵀA.
 * A column that depends on earlier ones to within a tolerance is left out, and its unknown is 0.
 *
 * <p>M. T. Heath, <i>Some extensions of an algorithm for sparse linear least squares problems</i>,
 * 1982; T. A. Davis, <i>Algorithm 915, SuiteSparseQR</i>, 2011.
 */
public final class SparseQr {
  /** A triangular solve for a direction rescales its vector beyond this. */
  private static final double OVERFLOW_GUARD = 1e100;

  private final AssemblyTree tree;
  private final int[] variableOfColumn;

  /** Column s lists the rows whose first variable is eliminated in node s. */
  private final DMatrixSparseCSC rowsOfNode;

  private final Cost cost;
  private final List<QrFront> fronts = new ArrayList<>();

  /** For each variable, where Qᵀb keeps the entry for its row of R; NONE if it was left out. */
  private final int[] rowOfVariable;

  private int largestFront;

  /** Analyses the pattern. Check {@link #leastCost} first, since that of AᵀA is written out. */
  public SparseQr(DMatrixSparseCSC matrix, Runnable poll) {
    DMatrixSparseCSC byRows = CommonOps_DSCC.transpose(matrix, null, null);
    Graph graph = Graph.of(normalPattern(matrix, byRows, poll));
    tree = new AssemblyTree(Ordering.minimumDegree(graph, poll).improved(poll));
    variableOfColumn = EliminationTree.inverse(tree.permutation);
    rowOfVariable = new int[matrix.numCols];
    int[] nodes = FrontVariables.nodes(tree);
    SparseBuilder assigned = new SparseBuilder(matrix.numRows, tree.nodes, matrix.numRows);
    for (int i = 0; i < matrix.numRows; i++) {
      if (byRows.col_idx[i] < byRows.col_idx[i + 1]) {
        assigned.add(i, nodes[firstVariable(byRows, i)]);
      }
    }
    rowsOfNode = assigned.build();
    cost = predict(matrix.nz_length);
  }

  /** A lower bound on the cost, without an analysis: the longest row fills a triangle of R. */
  public static Cost leastCost(DMatrixSparseCSC matrix) {
    int[] lengths = new int[matrix.numRows];
    long longest = 0;
    for (int k = 0; k < matrix.nz_length; k++) {
      longest = Math.max(longest, ++lengths[matrix.nz_rows[k]]);
    }
    // The pattern of AᵀA has that triangle twice, and is built before any rank is known.
    long pattern = longest * longest;
    double flops = (double) pattern * (double) Math.min(longest, matrix.numRows);
    return new Cost(pattern / 2, flops, SparseBuilder.bytes(Math.min(pattern, 1L << 50) / 2, 0));
  }

  /** The lower triangle of AᵀA. A row with the pattern of the one before adds nothing to it. */
  private static DMatrixSparseCSC normalPattern(
      DMatrixSparseCSC matrix, DMatrixSparseCSC byRows, Runnable poll) {
    int[] starts = byRows.col_idx;
    int[] columns = byRows.nz_rows;
    boolean[] repeats = new boolean[matrix.numRows];
    for (int i = 1; i < repeats.length; i++) {
      repeats[i] =
          Arrays.equals(columns, starts[i - 1], starts[i], columns, starts[i], starts[i + 1]);
    }
    SparseBuilder pattern = new SparseBuilder(matrix.numCols, matrix.numCols);
    int[] seenIn = new int[matrix.numCols];
    long entries = 0;
    for (int j = 0; j < matrix.numCols; j++) {
      poll.run();
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int i = matrix.nz_rows[k];
        for (int at = starts[i + 1] - 1; !repeats[i] && columns[at] > j; at--) {
          if (seenIn[columns[at]] != j + 1) {
            seenIn[columns[at]] = j + 1;
            pattern.add(columns[at], j);
            if (++entries % (1 << 22) == 0) {
              Heap.reserveBytes("The analysis for QR", (double) SparseBuilder.bytes(entries, 0));
            }
          }
        }
      }
    }
    return pattern.build();
  }

  private int firstVariable(DMatrixSparseCSC byRows, int row) {
    int first = Integer.MAX_VALUE;
    for (int k = byRows.col_idx[row]; k < byRows.col_idx[row + 1]; k++) {
      first = Math.min(first, variableOfColumn[byRows.nz_rows[k]]);
    }
    return first;
  }

  /** Counts every front as dense, which bounds the cost at full rank. */
  private Cost predict(long nonzeros) {
    double[] inherited = new double[tree.nodes];
    double[] children = new double[tree.nodes];
    double stored = 0;
    double flops = 0;
    double waiting = 0;
    double peak = 0;
    for (int node = 0; node < tree.nodes; node++) {
      double rows = inherited[node] + rowsOfNode.col_idx[node + 1] - rowsOfNode.col_idx[node];
      double columns = tree.sizes[node];
      double steps = Math.min(rows, columns);
      double rank = Math.min(rows, tree.pivots(node));
      stored += steps * (rows - steps / 2) + rank * columns;
      flops += 2 * steps * steps * (Math.max(rows, columns) - steps / 3);
      peak = Math.max(peak, stored + waiting + rows * columns);
      waiting -= children[node];
      int parent = tree.parents[node];
      if (parent != NONE) {
        inherited[parent] += steps - rank;
        children[parent] += rows * columns;
        waiting += rows * columns;
      }
    }
    // A node's indices and the headers of its arrays take about 600 bytes.
    double bytes = Double.BYTES * peak + 600.0 * tree.nodes + 12.0 * (double) nonzeros;
    return new Cost((long) stored, flops, (long) bytes);
  }

  public Cost cost() {
    return cost;
  }

  /**
   * Factorises a matrix with the analysed pattern, and returns the number of columns kept.
   *
   * @param tolerance a column this close to the span of those before it is left out
   */
  public int factorize(DMatrixSparseCSC matrix, double tolerance, Runnable poll) {
    fronts.clear();
    Arrays.fill(rowOfVariable, NONE);
    DMatrixSparseCSC byRows = CommonOps_DSCC.transpose(matrix, null, null);
    FrontVariables variables = new FrontVariables(tree);
    int[] local = new int[matrix.numCols];
    List<QrFront> stack = new ArrayList<>();
    int[] childCounts = new int[tree.nodes];
    int rank = 0;
    for (int node = 0; node < tree.nodes; node++) {
      List<QrFront> children = stack.subList(stack.size() - childCounts[node], stack.size());
      int[] own =
          Arrays.copyOfRange(
              rowsOfNode.nz_rows, rowsOfNode.col_idx[node], rowsOfNode.col_idx[node + 1]);
      variables.begin(node);
      QrFront front =
          assemble(byRows, own, children, columns(byRows, own, children, variables), local);
      children.clear();
      front.reduce(tree.pivots(node), tolerance, poll);
      for (int t = 0; t < front.rank; t++, rank++) {
        rowOfVariable[front.columns[front.columnOf[t]]] = front.rows[t];
      }
      fronts.add(front);
      largestFront = Math.max(largestFront, Math.max(front.rows.length, front.columns.length));
      if (tree.parents[node] == NONE) {
        front.entries = new double[0][];
      } else {
        stack.add(front);
        childCounts[tree.parents[node]]++;
      }
    }
    return rank;
  }

  private int[] columns(
      DMatrixSparseCSC byRows, int[] own, List<QrFront> children, FrontVariables variables) {
    for (int row : own) {
      for (int k = byRows.col_idx[row]; k < byRows.col_idx[row + 1]; k++) {
        variables.add(variableOfColumn[byRows.nz_rows[k]]);
      }
    }
    for (QrFront child : children) {
      for (int j = child.firstRemaining(); j < child.columns.length; j++) {
        variables.add(child.columns[j]);
      }
    }
    return variables.sorted(0);
  }

  /** Stacks the node's own rows and the children's triangles, sorted by their first columns. */
  private QrFront assemble(
      DMatrixSparseCSC byRows, int[] own, List<QrFront> children, int[] columns, int[] local) {
    for (int j = 0; j < columns.length; j++) {
      local[columns[j]] = j;
    }
    int[] next = new int[columns.length + 1];
    for (int row : own) {
      next[local[firstVariable(byRows, row)] + 1]++;
    }
    for (QrFront child : children) {
      for (int t = child.rank; t < child.count; t++) {
        next[local[child.columns[child.columnOf[t]]] + 1]++;
      }
    }
    for (int j = 0; j < columns.length; j++) {
      next[j + 1] += next[j];
    }
    // Once every row has its place, each count has become the end of its column's step.
    QrFront front = new QrFront(new int[next[columns.length]], columns, next);
    for (int row : own) {
      int i = next[local[firstVariable(byRows, row)]]++;
      front.rows[i] = row;
      for (int k = byRows.col_idx[row]; k < byRows.col_idx[row + 1]; k++) {
        front.entries[local[variableOfColumn[byRows.nz_rows[k]]]][i] = byRows.nz_values[k];
      }
    }
    for (QrFront child : children) {
      int[] places = new int[child.count];
      for (int t = child.rank; t < child.count; t++) {
        places[t] = next[local[child.columns[child.columnOf[t]]]]++;
        front.rows[places[t]] = child.rows[t];
      }
      for (int j = child.firstRemaining(); j < child.columns.length; j++) {
        double[] target = front.entries[local[child.columns[j]]];
        for (int t = child.rank; t < child.count && child.columnOf[t] <= j; t++) {
          target[places[t]] = child.entries[j][t];
        }
      }
      child.entries = new double[0][];
    }
    return front;
  }

  /** Whether the last factorisation kept a column. */
  public boolean keeps(int column) {
    return rowOfVariable[variableOfColumn[column]] != NONE;
  }

  /**
   * Solves r + Ax = f and Aᵀr = g over the columns kept. With g = 0, x solves the least-squares
   * problem for f; with f = 0, r is the shortest solution of Aᵀr = g.
   *
   * @param right f followed by g
   * @param solution receives r followed by x
   */
  public void solveAugmented(double[] right, double[] solution) {
    int rows = right.length - rowOfVariable.length;
    double[] work = new double[largestFront];
    double[] y = new double[rowOfVariable.length];
    for (int j = 0; j < y.length; j++) {
      y[variableOfColumn[j]] = right[rows + j];
    }
    System.arraycopy(right, 0, solution, 0, rows);
    for (QrFront front : fronts) {
      front.applyTransposedQ(solution, work);
      front.solveTransposedR(y, work);
    }
    for (int variable = 0; variable < y.length; variable++) {
      int row = rowOfVariable[variable];
      double h = y[variable];
      y[variable] = row == NONE ? 0 : solution[row] - h;
      if (row != NONE) {
        solution[row] = h;
      }
    }
    for (int node = fronts.size() - 1; node >= 0; node--) {
      fronts.get(node).solveR(y, work);
      fronts.get(node).applyQ(solution, work);
    }
    for (int j = 0; j < y.length; j++) {
      solution[rows + j] = y[variableOfColumn[j]];
    }
  }

  /** Estimates the last right singular vector of the columns kept, by inverse iteration. */
  public double[] smallestSingularVector() {
    double[] work = new double[largestFront];
    double[] y = new SplittableRandom(1).doubles(rowOfVariable.length, -1, 1).toArray();
    for (int pass = 0; pass < 4; pass++) {
      for (int k = 0; k < fronts.size(); k++) {
        double largest =
            pass % 2 == 0
                ? fronts.get(k).solveTransposedR(y, work)
                : fronts.get(fronts.size() - 1 - k).solveR(y, work);
        if (largest > OVERFLOW_GUARD) {
          Vectors.scale(1 / largest, y, y);
        }
      }
      Arrays.setAll(y, variable -> rowOfVariable[variable] == NONE ? 0 : y[variable]);
      Vectors.scale(1 / Vectors.norm(y), y, y);
    }
    double[] vector = new double[y.length];
    LuFront.gather(y, variableOfColumn, vector);
    return vector;
  }
}
