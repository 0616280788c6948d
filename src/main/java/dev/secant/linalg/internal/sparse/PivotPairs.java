package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Gives each variable with a negligible diagonal entry a neighbour to form a pivot of order 2 with,
 * such as an unknown for each constraint. An ordering that keeps the pairs together has few delayed
 * pivots (Duff and Pralet, SIAM J. Matrix Anal. Appl. 27, 2005). The matching is greedy, largest
 * entries first, and is then enlarged along augmenting paths.
 */
final class PivotPairs {
  private static final int NONE = -1;

  /** In the equilibrated matrix, a smaller diagonal entry is not relied on as a pivot. */
  private static final double NEGLIGIBLE = 1e-6;

  /** The rounds of the greedy matching accept entries of at least these magnitudes. */
  private static final double[] LEVELS = {0.25, 1e-2, 0};

  /** The searches for augmenting paths may together visit each entry this many times. */
  private static final int SEARCH_PASSES = 20;

  private final int[] starts;
  private final int[] rows;
  private final SymmetricScaling scaled;
  private final boolean[] dense;
  private final int[] partners;

  private PivotPairs(DMatrixSparseCSC matrix, SymmetricScaling scaled, boolean[] dense) {
    starts = matrix.col_idx;
    rows = matrix.nz_rows;
    this.scaled = scaled;
    this.dense = dense;
    partners = new int[matrix.numCols];
    Arrays.fill(partners, NONE);
  }

  /** The partner of each variable, or -1. Dense variables come last anyway, and get none. */
  static int[] of(DMatrixSparseCSC matrix, SymmetricScaling scaled, boolean[] dense) {
    PivotPairs pairs = new PivotPairs(matrix, scaled, dense);
    for (double level : LEVELS) {
      for (int j = 0; j < matrix.numCols; j++) {
        if (pairs.needsPartner(j)) {
          pairs.matchGreedily(j, level);
        }
      }
    }
    pairs.augment();
    return pairs.partners;
  }

  private boolean needsPartner(int j) {
    return partners[j] == NONE && !dense[j] && scaled.diagonal[j] < NEGLIGIBLE;
  }

  /** Prefers large entries and short columns, which add less to the pair's pattern. */
  private void matchGreedily(int j, double level) {
    int best = NONE;
    double bestScore = -1;
    for (int p = starts[j]; p < starts[j + 1]; p++) {
      int i = rows[p];
      double magnitude = Math.abs(scaled.values[p]);
      if (i != j && partners[i] == NONE && !dense[i] && magnitude >= level) {
        double score = magnitude / (starts[i + 1] - starts[i]);
        if (score > bestScore) {
          bestScore = score;
          best = i;
        }
      }
    }
    if (best != NONE) {
      partners[j] = best;
      partners[best] = j;
    }
  }

  /** Searches breadth first from each variable left over, without contracting odd cycles. */
  private void augment() {
    int size = partners.length;
    int[] queue = new int[size];
    int[] reachedFrom = new int[size];
    int[] visitedBy = new int[size];
    Arrays.fill(visitedBy, NONE);
    long budget = (long) SEARCH_PASSES * starts[size];
    for (int root = 0; root < size && budget > 0; root++) {
      queue[0] = root;
      visitedBy[root] = root;
      for (int head = 0, tail = 1; head < tail && needsPartner(root); head++) {
        int j = queue[head];
        budget -= starts[j + 1] - starts[j];
        for (int p = starts[j]; p < starts[j + 1] && partners[root] == NONE; p++) {
          int i = rows[p];
          if (visitedBy[i] != root && !dense[i] && scaled.values[p] != 0) {
            visitedBy[i] = root;
            reachedFrom[i] = j;
            if (partners[i] == NONE) {
              flipPath(i, reachedFrom);
            } else {
              visitedBy[partners[i]] = root;
              queue[tail++] = partners[i];
            }
          }
        }
      }
    }
  }

  private void flipPath(int end, int[] reachedFrom) {
    int i = end;
    while (i != NONE) {
      int j = reachedFrom[i];
      int displaced = partners[j];
      partners[i] = j;
      partners[j] = i;
      i = displaced;
    }
  }
}
