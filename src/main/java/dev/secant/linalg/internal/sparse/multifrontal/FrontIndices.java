package dev.secant.linalg.internal.sparse.multifrontal;

import dev.secant.linalg.internal.dense.PackedTriangle;
import dev.secant.linalg.internal.sparse.ordering.EliminationTree;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** The rows of every frontal matrix, and where the matrix's entries and each update go in them. */
final class FrontIndices {
  /** The rows of node s are {@code rows[rowStarts[s]]} up to {@code rows[rowStarts[s + 1]]}. */
  final int[] rowStarts;

  /** Variables, in ascending order within a node. */
  final int[] rows;

  /** For each row below a node's pivots, its position in the parent's front. */
  final int[] inParent;

  /** The entries that node s assembles are those from {@code entryStarts[s]} to the next start. */
  final int[] entryStarts;

  /** For each entry, its index in the matrix's values. */
  final int[] sources;

  /** For each entry, its place relative to the end of the packed front. */
  final int[] targets;

  FrontIndices(AssemblyTree tree, Graph graph, DMatrixSparseCSC matrix) {
    rowStarts = new int[tree.nodes + 1];
    for (int s = 0; s < tree.nodes; s++) {
      rowStarts[s + 1] = Multifrontal.arrayLength((long) rowStarts[s] + tree.sizes[s]);
    }
    rows = new int[rowStarts[tree.nodes]];
    inParent = new int[rows.length];
    entryStarts = new int[tree.nodes + 1];
    int[] position = EliminationTree.inverse(tree.permutation);
    sources = new int[lowerEntries(matrix, position)];
    targets = new int[sources.length];
    findRows(tree, graph);
    placeEntries(tree, matrix, position);
  }

  private static int lowerEntries(DMatrixSparseCSC matrix, int[] position) {
    int count = 0;
    for (int j = 0; j < position.length; j++) {
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        count += position[matrix.nz_rows[p]] >= position[j] ? 1 : 0;
      }
    }
    return count;
  }

  /** Variable i is a row of the nodes on the paths from its earlier neighbours up to its own. */
  private void findRows(AssemblyTree tree, Graph graph) {
    int[] nodeOf = new int[graph.size];
    int[] next = new int[tree.nodes];
    for (int s = 0; s < tree.nodes; s++) {
      next[s] = rowStarts[s];
      for (int i = tree.firstPivot[s]; i < tree.firstPivot[s + 1]; i++) {
        nodeOf[tree.vertices[i]] = s;
        rows[next[s]++] = i;
      }
    }
    int[] lastRow = new int[tree.nodes];
    Arrays.fill(lastRow, -1);
    for (int i = 0; i < tree.vertices.length; i++) {
      int vertex = tree.vertices[i];
      int own = nodeOf[vertex];
      for (int p = graph.starts[vertex]; p < graph.starts[vertex + 1]; p++) {
        int s = nodeOf[graph.neighbours[p]];
        for (; s < own && lastRow[s] != i; s = tree.parents[s]) {
          int parent = tree.parents[s];
          inParent[next[s]] =
              parent == own
                  ? i - tree.firstPivot[own]
                  : next[parent] - rowStarts[parent] - (lastRow[parent] == i ? 1 : 0);
          rows[next[s]++] = i;
          lastRow[s] = i;
        }
      }
    }
  }

  private void placeEntries(AssemblyTree tree, DMatrixSparseCSC matrix, int[] position) {
    int[] local = new int[position.length];
    PackedTriangle front = new PackedTriangle();
    int count = 0;
    for (int s = 0; s < tree.nodes; s++) {
      front.size = tree.sizes[s];
      for (int i = 0; i < front.size; i++) {
        local[rows[rowStarts[s] + i]] = i;
      }
      for (int j = tree.firstPivot[s]; j < tree.firstPivot[s + 1]; j++) {
        int column = tree.permutation[j];
        int start = front.column(local[j]);
        for (int p = matrix.col_idx[column]; p < matrix.col_idx[column + 1]; p++) {
          int i = position[matrix.nz_rows[p]];
          if (i >= j) {
            sources[count] = p;
            targets[count++] = start + local[i];
          }
        }
      }
      entryStarts[s + 1] = count;
    }
  }
}
