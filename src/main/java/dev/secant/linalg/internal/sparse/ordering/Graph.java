package dev.secant.linalg.internal.sparse.ordering;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * An undirected graph without loops: the pattern of a symmetric matrix off its diagonal. The
 * neighbours of v are {@code neighbours[starts[v]]} up to {@code neighbours[starts[v + 1]]}, in any
 * order. A vertex stands for {@code weights[v]} variables.
 */
public final class Graph {
  public final int size;
  public final int[] starts;
  public final int[] neighbours;
  final int[] weights;

  Graph(int size, int[] starts, int[] neighbours, int[] weights) {
    this.size = size;
    this.starts = starts;
    this.neighbours = neighbours;
    this.weights = weights;
  }

  /** The graph of adjacency lists that hold each edge once in each direction, and no loops. */
  public static Graph of(int[] starts, int[] neighbours) {
    int[] ones = new int[starts.length - 1];
    Arrays.fill(ones, 1);
    return new Graph(ones.length, starts, neighbours, ones);
  }

  /** The pattern of A + Aᵀ, for a square matrix without repeated entries. */
  public static Graph of(DMatrixSparseCSC matrix) {
    int size = matrix.numCols;
    if (matrix.numRows != size) {
      throw new IllegalArgumentException(
          "The matrix must be square, but is " + matrix.numRows + " by " + size + ".");
    }
    int[] columns = matrix.col_idx;
    int[] rows = matrix.nz_rows;
    int[] starts = new int[size + 1];
    int[] neighbours = new int[columns[size]];
    // In a sorted symmetric pattern, the mirror of each entry is the next unvisited of its column.
    int[] mirror = Arrays.copyOf(columns, size);
    int count = 0;
    for (int j = 0; j < size; j++) {
      for (int p = columns[j]; p < columns[j + 1]; p++) {
        int i = rows[p];
        if (mirror[i] == columns[i + 1] || rows[mirror[i]++] != j) {
          return symmetrized(size, columns, rows);
        }
        if (i != j) {
          neighbours[count++] = i;
        }
      }
      starts[j + 1] = count;
    }
    return of(starts, neighbours);
  }

  private static Graph symmetrized(int size, int[] columns, int[] rows) {
    int[] starts = new int[size + 1];
    for (int j = 0; j < size; j++) {
      for (int p = columns[j]; p < columns[j + 1]; p++) {
        starts[j]++;
        starts[rows[p]]++;
      }
    }
    for (int j = 0; j < size; j++) {
      starts[j + 1] = Math.addExact(starts[j + 1], starts[j]);
    }
    int[] neighbours = new int[starts[size]];
    for (int j = size - 1; j >= 0; j--) {
      for (int p = columns[j + 1] - 1; p >= columns[j]; p--) {
        neighbours[--starts[j]] = rows[p];
        neighbours[--starts[rows[p]]] = j;
      }
    }
    // Forming a quotient drops the loops and the repeated edges.
    return of(starts, neighbours).quotient(Groups.singletons(size));
  }

  int degree(int vertex) {
    return starts[vertex + 1] - starts[vertex];
  }

  int totalWeight() {
    int total = 0;
    for (int v = 0; v < size; v++) {
      total += weights[v];
    }
    return total;
  }

  /** The graph with one vertex for each group. */
  Graph quotient(Groups groups) {
    int[] newStarts = new int[groups.count + 1];
    // Groups of k vertices usually have k² edges between them, so start from that.
    double kept = (double) groups.count / Math.max(1, size);
    int[] newNeighbours = new int[(int) (starts[size] * kept * kept)];
    int[] newWeights = new int[groups.count];
    int[] seenBy = new int[groups.count];
    Arrays.fill(seenBy, -1);
    int count = 0;
    for (int g = 0; g < groups.count; g++) {
      seenBy[g] = g;
      for (int m = groups.starts[g]; m < groups.starts[g + 1]; m++) {
        int v = groups.members[m];
        newWeights[g] += weights[v];
        if (newNeighbours.length - count < degree(v)) {
          newNeighbours =
              Arrays.copyOf(newNeighbours, (int) Math.min(starts[size], 2L * count + degree(v)));
        }
        for (int p = starts[v]; p < starts[v + 1]; p++) {
          int other = groups.groupOf[neighbours[p]];
          if (seenBy[other] != g) {
            seenBy[other] = g;
            newNeighbours[count++] = other;
          }
        }
      }
      newStarts[g + 1] = count;
    }
    return new Graph(groups.count, newStarts, newNeighbours, newWeights);
  }

  /**
   * Marks the vertices that an ordering should put last without looking at them, because each would
   * be visited at almost every step. These are those of degree above 10√n, the default of AMD.
   * Those far above the mean degree count too, if a full block of them is no larger than the
   * matrix.
   */
  public boolean[] denseVertices() {
    double limit = Math.max(16, 10 * Math.sqrt(size));
    double farAboveMean = Math.max(64, 10.0 * starts[size] / Math.max(1, size));
    long count = 0;
    for (int v = 0; v < size; v++) {
      count += degree(v) > farAboveMean ? 1 : 0;
    }
    if (count * count <= starts[size]) {
      limit = Math.min(limit, farAboveMean);
    }
    boolean[] dense = new boolean[size];
    for (int v = 0; v < size; v++) {
      dense[v] = degree(v) > limit;
    }
    return dense;
  }
}
