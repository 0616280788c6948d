package dev.secant.method.step;

import static dev.secant.method.step.TrustRegionStep.gaussSeidel;
import static dev.secant.method.step.TrustRegionStep.moreSorensen;
import static dev.secant.method.step.TrustRegionStep.steihaugToint;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class TrustRegionStepTest {
  @Property(seed = "1", tries = 300)
  void theExactStepIsOptimalAndTheOthersDescendInside(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(7);
    DMatrixRMaj matrix = RandomMatrices_DDRM.symmetric(n, -1, 1, random);
    CommonOps_DDRM.addEquals(matrix, 2 * random.nextDouble(), CommonOps_DDRM.identity(n));
    LinearOperator hessian = LinearOperator.of(matrix);
    double[] g = random.doubles(n, -1, 1).toArray();
    double radius = Math.exp(2 * random.nextGaussian());

    double[] s = moreSorensen().solve(hessian, g, radius);
    double[] residual = hessian.apply(s);
    Vectors.addScaled(1, g, residual);
    double lambda = -Vectors.dot(residual, s) / Vectors.dot(s, s);
    Vectors.addScaled(lambda, s, residual);
    assertEquals(0, Vectors.norm(residual), 1e-9);
    assertEquals(0, lambda * (radius - Vectors.norm(s)), 1e-8 * radius);
    CommonOps_DDRM.addEquals(matrix, lambda + 1e-9, CommonOps_DDRM.identity(n));
    assertTrue(lambda > -1e-9 && MatrixFeatures_DDRM.isPositiveDefinite(matrix));

    for (TrustRegionStep step : List.of(steihaugToint(), gaussSeidel())) {
      double[] other = step.solve(hessian, g, radius);
      assertTrue(Vectors.norm(other) <= radius * (1 + 1e-12));
      double value = model(hessian, g, other);
      assertTrue(value < 0 && value >= model(hessian, g, s) * (1 + 1e-9));
    }
  }

  @Test
  void theHardCaseFollowsTheLowestEigenvector() {
    LinearOperator hessian = LinearOperator.diagonal(-1, 1);
    for (double leak : new double[] {0, 1e-30, 1e-12}) {
      double[] s = moreSorensen().solve(hessian, new double[] {leak, 2}, 2);
      assertArrayEquals(new double[] {Math.sqrt(3), -1}, new double[] {Math.abs(s[0]), s[1]}, 1e-9);
    }
    assertEquals(2, Math.abs(moreSorensen().solve(hessian, new double[2], 2)[0]), 1e-14);
  }

  @Test
  void theSmootherTakesEachOfItsBranches() {
    LinearOperator identity = LinearOperator.diagonal(1, 1);
    double[] g = {-4, -3};
    assertArrayEquals(new double[] {1, 0}, gaussSeidel().solve(identity, g, 1));
    assertArrayEquals(new double[] {4, 3}, gaussSeidel().solve(identity, g, 6));
    assertArrayEquals(new double[] {3.6, 2.7}, gaussSeidel().solve(identity, g, 4.5), 1e-14);
    assertArrayEquals(
        new double[] {0, 5}, gaussSeidel().solve(LinearOperator.diagonal(1, -1), g, 5));
    // The sweeps give (4, 300), nearly at right angles to the gradient, so the path is followed.
    assertArrayEquals(
        new double[] {4, 3},
        gaussSeidel().solve(LinearOperator.diagonal(1, 1e-4), new double[] {-4, -0.03}, 5),
        1e-12);
    assertThrows(IllegalArgumentException.class, () -> gaussSeidel().solve(identity, g, 0));
  }

  private static double model(LinearOperator hessian, double[] g, double[] s) {
    return Vectors.dot(g, s) + Vectors.dot(s, hessian.apply(s)) / 2;
  }
}
