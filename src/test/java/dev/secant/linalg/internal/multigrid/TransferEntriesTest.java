package dev.secant.linalg.internal.multigrid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;

class TransferEntriesTest {
  private static DMatrixSparseCSC recovered(LinearOperator operator, int maxProducts) {
    int[] products = {0};
    DMatrixSparseCSC matrix = TransferEntries.of(operator, () -> products[0]++).orElseThrow();
    assertTrue(products[0] <= maxProducts, products[0] + " products");
    double[] v = new Random(2).doubles(operator.columns()).toArray();
    assertArrayEquals(operator.apply(v), LinearOperator.of(matrix).apply(v), 1e-12);
    return matrix;
  }

  @Test
  void gridTransfersTakeFarFewerProductsThanTheyHaveColumns() {
    for (Hierarchy levels :
        List.of(Grid.of(130, 129).hierarchy(), Grid.of(28, 28, 28).hierarchy().cubic())) {
      recovered(levels.prolongation(levels.levels() - 1), 1500);
    }
  }

  @Test
  void aRandomPatternIsFoundExactly() {
    Random random = new Random(1);
    SparseBuilder builder = new SparseBuilder(20_000, 5000);
    for (int k = 0; k < 60_000; k++) {
      builder.add(random.nextInt(20_000), random.nextInt(5000), random.nextGaussian());
    }
    DMatrixSparseCSC matrix = builder.build();
    assertEquals(matrix.nz_length, recovered(LinearOperator.of(matrix), 600).nz_length);
  }

  @Test
  void aDenseOperatorIsGivenUp() {
    LinearOperator mean =
        LinearOperator.of(50, 2000, (v, out) -> Arrays.fill(out, Arrays.stream(v).sum()));
    assertTrue(TransferEntries.of(mean, () -> {}).isEmpty());
  }
}
