package dev.secant.linalg.internal.sparse.ordering;

import static dev.secant.linalg.internal.sparse.SymmetricMatrices.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SymmetricMatrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
import org.junit.jupiter.api.Test;

class OrderingTest {
  private static final Runnable NO_POLL = () -> {};

  /** The length of each column of L, by eliminating on the pattern of A + Aᵀ. */
  private static long[] columnCounts(DMatrixSparseCSC matrix, int[] order) {
    int size = matrix.numCols;
    assertArrayEquals(IntStream.range(0, size).toArray(), Arrays.stream(order).sorted().toArray());
    int[] position = EliminationTree.inverse(order);
    BitSet[] columns = new BitSet[size];
    Arrays.setAll(columns, j -> new BitSet());
    for (int j = 0; j < size; j++) {
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        int row = position[matrix.nz_rows[p]];
        columns[Math.min(row, position[j])].set(Math.max(row, position[j]));
      }
    }
    long[] counts = new long[size];
    for (int j = 0; j < size; j++) {
      columns[j].clear(0, j + 1);
      counts[j] = 1 + columns[j].cardinality();
      if (counts[j] > 1) {
        columns[columns[j].nextSetBit(0)].or(columns[j]);
      }
    }
    return counts;
  }

  private static long entries(DMatrixSparseCSC matrix, int[] order) {
    return Arrays.stream(columnCounts(matrix, order)).sum();
  }

  @Test
  void thePredictedCostIsThatOfTheElimination() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int size = 1 + random.nextInt(trial % 10 == 0 ? 500 : 50);
      var matrix =
          trial % 3 == 0
              ? RandomMatrices_DSCC.rectangle(size, size, random.nextInt(3 * size), random)
              : definite(size, random);
      Ordering ordering = Ordering.minimumDegree(Graph.of(matrix), NO_POLL);
      long[] counts = columnCounts(matrix, ordering.permutation());
      assertEquals(Arrays.stream(counts).sum(), ordering.entries());
      assertEquals(Arrays.stream(counts).map(c -> c * c).sum(), ordering.flops(), 1e-3);
    }
  }

  @Test
  void aTreeHasNoFill() {
    Random random = new Random(2);
    var tree = new SymmetricMatrices(3000);
    for (int i = 1; i < 3000; i++) {
      tree.spring(i, random.nextInt(i), 1);
    }
    assertEquals(2 * 3000 - 1, Ordering.minimumDegree(Graph.of(tree.build()), NO_POLL).entries());
  }

  @Test
  void dissectionBeatsMinimumDegreeOnACubeWithAnyThreads() {
    var cube = box(22, 22, 22, 0);
    Graph graph = Graph.of(cube);
    int[] order = Parallel.withThreads(1, () -> NestedDissection.order(graph, NO_POLL));
    assertTrue(entries(cube, order) < 0.9 * Ordering.minimumDegree(graph, NO_POLL).entries());
    assertArrayEquals(order, Parallel.withThreads(3, () -> NestedDissection.order(graph, NO_POLL)));
  }

  @Test
  void separatorsSeparateAnyGraphAndDissectionOrdersIt() {
    Random random = new Random(3);
    for (int trial = 0; trial < 30; trial++) {
      var matrix = trial == 0 ? new SymmetricMatrices(700).build() : definite(40 * trial, random);
      Graph graph = Graph.of(matrix);
      byte[] parts = Separator.of(graph, NO_POLL);
      for (int v = 0; v < graph.size; v++) {
        for (int p = graph.starts[v]; p < graph.starts[v + 1]; p++) {
          assertNotEquals(1, parts[v] + parts[graph.neighbours[p]]);
        }
      }
      long dissected = entries(matrix, NestedDissection.order(graph, NO_POLL));
      assertTrue(dissected < 2 * Ordering.minimumDegree(graph, NO_POLL).entries());
    }
  }
}
