package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Disjoint sets of strongly coupled nodes, found greedily as by Vaněk, Mandel and Brezina (1996).
 * Each has two nodes or more, so that every level has at most half the nodes of the last.
 *
 * @param of the aggregate of each node, or {@link #NONE} for a node that is left to the smoother
 */
@SuppressWarnings("ArrayRecordComponent")
record Aggregates(int count, int[] of) {
  static final int NONE = -1;

  /** The aggregates of a graph whose stored entries have these kinds of {@link Strength}. */
  static Aggregates of(DMatrixSparseCSC graph, byte[] kinds) {
    int[] of = new int[graph.numCols];
    Arrays.fill(of, NONE);
    int count = 0;
    for (int i = 0; i < of.length; i++) {
      if (of[i] == NONE && claimNeighbours(graph, kinds, i, of, count)) {
        of[i] = count++;
      }
    }
    // The rest join a neighbour: first across a mutual coupling, then across any strong one.
    join(graph, kinds, Strength.MUTUAL, of);
    join(graph, kinds, Strength.ONE_WAY, of);
    join(graph, kinds, Strength.ONE_WAY, of);
    return new Aggregates(count, of);
  }

  /** Puts a node's neighbours into an aggregate, if it has some and all are free. */
  private static boolean claimNeighbours(
      DMatrixSparseCSC graph, byte[] kinds, int i, int[] of, int aggregate) {
    for (int k = graph.col_idx[i]; k < graph.col_idx[i + 1]; k++) {
      if (kinds[k] == Strength.MUTUAL && of[graph.nz_rows[k]] != NONE) {
        return false;
      }
    }
    boolean any = false;
    for (int k = graph.col_idx[i]; k < graph.col_idx[i + 1]; k++) {
      if (kinds[k] == Strength.MUTUAL) {
        of[graph.nz_rows[k]] = aggregate;
        any = true;
      }
    }
    return any;
  }

  private static void join(DMatrixSparseCSC graph, byte[] kinds, byte least, int[] of) {
    int[] before = of.clone();
    SparseProduct.inParallel(
        graph,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int k = graph.col_idx[i]; of[i] == NONE && k < graph.col_idx[i + 1]; k++) {
              of[i] = kinds[k] >= least ? before[graph.nz_rows[k]] : NONE;
            }
          }
        });
  }
}
