package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.sparse.ordering.VertexQueue;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A matching of rows to columns with the largest product of entries, by shortest augmenting paths
 * (Duff and Koster, SIAM J. Matrix Anal. Appl. 22, 2001). Its dual variables scale the matched
 * entries to about 1 and no entry to more. Only binary exponents are compared, which makes the
 * arithmetic exact and the searches short.
 */
final class ProductMatching {
  private static final int NONE = -1;

  /** The cost of a stored zero. */
  private static final short ABSENT = Short.MAX_VALUE;

  /** The searches end, with some columns unmatched, after visiting each entry this many times. */
  private static final int SEARCH_PASSES = 40;

  /** The row matched to each column, or NONE. */
  private final int[] rowOf;

  /** The column matched to each row, or NONE. */
  private final int[] columnOf;

  /** The exponents of the scales of the rows and of the columns. */
  final int[] rowDuals;

  final int[] columnDuals;

  /** Minus the exponent of each entry. */
  private final short[] costs;

  private final int[] distances;
  private final int[] reachedFrom;
  private final int[] reached;

  /** A row is settled during a search, and for good once a search has failed to get beyond it. */
  private final boolean[] settled;

  private final VertexQueue queue = new VertexQueue();
  private int[] starts = new int[0];
  private int[] rows = new int[0];
  private long budget;

  ProductMatching(int size, int entries) {
    rowOf = new int[size];
    columnOf = new int[size];
    rowDuals = new int[size];
    columnDuals = new int[size];
    costs = new short[entries];
    distances = new int[size];
    reachedFrom = new int[size];
    reached = new int[size];
    settled = new boolean[size];
  }

  /** Matches a square matrix, starting from the row scales that are in {@link #rowDuals}. */
  void match(DMatrixSparseCSC matrix, Runnable poll) {
    starts = matrix.col_idx;
    rows = matrix.nz_rows;
    for (int p = 0; p < costs.length; p++) {
      double value = matrix.nz_values[p];
      costs[p] = value == 0 ? ABSENT : (short) -Math.getExponent(value);
    }
    Arrays.fill(rowOf, NONE);
    Arrays.fill(columnOf, NONE);
    Arrays.fill(settled, false);
    Arrays.fill(distances, Integer.MAX_VALUE);
    for (int j = 0; j < rowOf.length; j++) {
      matchLargest(j);
    }
    budget = (long) SEARCH_PASSES * costs.length + 100_000;
    for (int j = 0; j < rowOf.length && budget > 0; j++) {
      if (j % 1024 == 0) {
        poll.run();
      }
      if (rowOf[j] == NONE) {
        augmentFrom(j);
      }
    }
  }

  /**
   * Scales a column's largest entries to 1, and takes one in a free row, the diagonal if it can.
   */
  private void matchLargest(int j) {
    int least = Integer.MAX_VALUE;
    int best = NONE;
    for (int p = starts[j]; p < starts[j + 1]; p++) {
      int i = rows[p];
      int cost = costs[p] - rowDuals[i];
      if (cost <= least && costs[p] != ABSENT) {
        best = cost < least ? NONE : best;
        least = cost;
        best = columnOf[i] == NONE && (best == NONE || i == j) ? i : best;
      }
    }
    columnDuals[j] = least == Integer.MAX_VALUE ? rowDuals[j] : least;
    if (best != NONE) {
      rowOf[j] = best;
      columnOf[best] = j;
    }
  }

  /** Dijkstra's search from a free column to the nearest free row. */
  private void augmentFrom(int root) {
    queue.clear();
    int count = 0;
    int end = NONE;
    int shortest = Integer.MAX_VALUE;
    for (int j = root, distance = 0; distance < shortest; ) {
      budget -= starts[j + 1] - starts[j];
      for (int p = starts[j]; p < starts[j + 1]; p++) {
        int i = rows[p];
        int through = distance + costs[p] - rowDuals[i] - columnDuals[j];
        if (through < Math.min(shortest, distances[i]) && !settled[i] && costs[p] != ABSENT) {
          if (distances[i] == Integer.MAX_VALUE) {
            reached[count++] = i;
          }
          distances[i] = through;
          reachedFrom[i] = j;
          if (columnOf[i] == NONE) {
            shortest = through;
            end = i;
          } else {
            queue.add(i, through);
          }
        }
      }
      int nearest = settleNearest();
      if (nearest == NONE) {
        break;
      }
      distance = distances[nearest];
      j = columnOf[nearest];
    }
    if (end != NONE) {
      updateDuals(root, shortest, count);
      flipPath(end);
    }
  }

  private int settleNearest() {
    while (!queue.isEmpty()) {
      int i = queue.remove();
      if (!settled[i]) {
        settled[i] = true;
        return i;
      }
    }
    return NONE;
  }

  private void updateDuals(int root, int shortest, int count) {
    columnDuals[root] += shortest;
    for (int k = 0; k < count; k++) {
      int i = reached[k];
      if (distances[i] < shortest) {
        rowDuals[i] -= shortest - distances[i];
        columnDuals[columnOf[i]] += shortest - distances[i];
      }
      distances[i] = Integer.MAX_VALUE;
      settled[i] = false;
    }
  }

  private void flipPath(int end) {
    for (int i = end; i != NONE; ) {
      int j = reachedFrom[i];
      int displaced = rowOf[j];
      rowOf[j] = i;
      columnOf[i] = j;
      i = displaced;
    }
  }
}
