package dev.secant.linalg.internal.sparse.multifrontal;

import dev.secant.linalg.internal.dense.PackedTriangle;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.ordering.EliminationTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The unit triangular L, as the leading packed columns of every front. Each node has a place of the
 * predicted size in a shared array, and moves to an array of its own if delayed pivots outgrow
 * that.
 */
final class LowerFactor {
  /** The entries of a shared array, unless one node needs more. */
  private static final int CHUNK = 1 << 22;

  private record Chunk(int first, int end, int length) {}

  /** The variable of each row of a node, from its {@link #variableStarts} on. */
  final int[][] variables;

  final int[] variableStarts;

  /** The rows of each front, delayed pivots included. */
  final int[] sizes;

  /** The variables that each node has eliminated. */
  final int[] pivots;

  private final int[] variableRoom;
  private final double[][] values;
  private final int[] valueStarts;
  private final int[] valueRoom;

  LowerFactor(AssemblyTree tree, FrontIndices indices) {
    int nodes = tree.nodes;
    variables = new int[nodes][];
    variableStarts = indices.rowStarts.clone();
    variableRoom = tree.sizes.clone();
    sizes = new int[nodes];
    pivots = new int[nodes];
    values = new double[nodes][];
    valueStarts = new int[nodes];
    valueRoom = new int[nodes];
    Arrays.fill(variables, new int[indices.rows.length]);
    List<Chunk> chunks = new ArrayList<>();
    for (int first = 0, end = 0; first < nodes; first = end) {
      long length = 0;
      for (; end < nodes && (end == first || length + tree.entries(end) <= CHUNK); end++) {
        valueStarts[end] = (int) length;
        valueRoom[end] = Multifrontal.arrayLength(tree.entries(end));
        length += valueRoom[end];
      }
      chunks.add(new Chunk(first, end, (int) length));
    }
    // Touching new memory can take as long as the arithmetic, so the threads share that too.
    Parallel.tasks(
        chunks.size(),
        c -> {
          Chunk chunk = chunks.get(c);
          Arrays.fill(values, chunk.first, chunk.end, new double[chunk.length]);
        });
  }

  /** Sets the number of a node's rows, and makes room for their variables. */
  void resize(int node, int size) {
    sizes[node] = size;
    if (size > variableRoom[node]) {
      variableRoom[node] = size + size / 4;
      variables[node] = new int[variableRoom[node]];
      variableStarts[node] = 0;
    }
  }

  /** Keeps the eliminated columns of a node's front. */
  void store(int node, PackedTriangle front, int eliminated) {
    pivots[node] = eliminated;
    long entries = EliminationTree.entries(eliminated, front.size);
    if (entries > valueRoom[node]) {
      valueRoom[node] = Multifrontal.arrayLength(entries + entries / 4);
      values[node] = new double[valueRoom[node]];
      valueStarts[node] = 0;
    }
    System.arraycopy(front.values, front.column(0), values[node], valueStarts[node], (int) entries);
  }

  /** Forward substitution with the columns of node s. Pairs halve the indexed accesses. */
  void forward(int s, double[] x) {
    double[] l = values[s];
    int[] rows = variables[s];
    int end = variableStarts[s] + sizes[s];
    int last = variableStarts[s] + pivots[s] - 1;
    int j = variableStarts[s];
    // The entry of column j in the row of rows[i] is l[column + i].
    int column = valueStarts[s] - j;
    for (; j < last; j += 2) {
      int next = column + end - j - 1;
      double first = x[rows[j]];
      double second = x[rows[j + 1]] - l[column + j + 1] * first;
      x[rows[j + 1]] = second;
      for (int i = j + 2; i < end; i++) {
        x[rows[i]] -= l[column + i] * first + l[next + i] * second;
      }
      column = next + end - j - 2;
    }
    if (j == last) {
      double first = x[rows[j]];
      for (int i = j + 1; i < end; i++) {
        x[rows[i]] -= l[column + i] * first;
      }
    }
  }

  /** Back substitution with the transposed columns of node s. */
  void back(int s, double[] x) {
    double[] l = values[s];
    int[] rows = variables[s];
    int start = variableStarts[s];
    int end = start + sizes[s];
    int j = start + pivots[s] - 1;
    int column = valueStarts[s] + (int) EliminationTree.entries(pivots[s] - 1, sizes[s]) - j;
    for (; j > start; j -= 2) {
      int before = column - (end - j);
      double second = x[rows[j]];
      double first = x[rows[j - 1]];
      for (int i = j + 1; i < end; i++) {
        double known = x[rows[i]];
        second -= l[column + i] * known;
        first -= l[before + i] * known;
      }
      x[rows[j]] = second;
      x[rows[j - 1]] = first - l[before + j] * second;
      column = before - (end - j + 1);
    }
    if (j == start) {
      double first = x[rows[j]];
      for (int i = j + 1; i < end; i++) {
        first -= l[column + i] * x[rows[i]];
      }
      x[rows[j]] = first;
    }
  }
}
