package dev.secant.method.step.internal.subproblem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;

class FillEstimateTest {
  private static DMatrixSparseCSC fivePoint(int m, boolean denseRow) {
    SparseBuilder builder = new SparseBuilder(m * m, m * m);
    for (int i = 0; i < m * m; i++) {
      for (int j : new int[] {i, i % m > 0 ? i - 1 : i, i >= m ? i - m : i, denseRow ? 0 : i}) {
        builder.add(i, j, 1);
        builder.add(j, i, 1);
      }
    }
    return builder.build();
  }

  @Test
  void aMeshIsWithinAFactorOfThreeOfMinimumDegree() {
    DMatrixSparseCSC mesh = fivePoint(150, false);
    double flops = Ordering.minimumDegree(Graph.of(mesh), () -> {}).flops();
    assertEquals(0, Math.log(FillEstimate.flops(mesh).orElseThrow() / flops), Math.log(3));
  }

  @Test
  void aDenseRowIsNoMesh() {
    assertTrue(FillEstimate.flops(fivePoint(30, true)).isEmpty());
  }
}
