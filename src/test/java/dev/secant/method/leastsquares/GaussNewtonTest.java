package dev.secant.method.leastsquares;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.LeastSquares;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Recycling;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Rules;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class GaussNewtonTest {
  private static final GaussNewton METHOD = GaussNewton.standard();
  private static final VectorFunction VALLEY = residuals("x, y", "10*(y - x^2)", "1 - x");

  /** Least at 0, where exact Gauss-Newton contracts by |λ|. */
  private static LeastSquares curved(double lambda) {
    double[] weights = IntStream.rangeClosed(1, 20).asDoubleStream().toArray();
    double[] start = new double[20];
    Arrays.fill(start, 1e-3);
    return LeastSquares.of(
            rows(20)
                .add(element("x", "i*(x + 1)").where("i", weights), 20, i -> new int[] {i})
                .add(
                    element("x", "i*(l*x^2 + x - 1)").where("i", weights).where("l", lambda),
                    20,
                    i -> new int[] {i}))
        .from(start);
  }

  private static double rate(double lambda, GaussNewton method) {
    LeastSquares sentence = curved(lambda).with(method.fullSteps());
    double before = Vectors.norm(sentence.until(iterations(4)).run().x());
    return Math.pow(Vectors.norm(sentence.until(iterations(10)).run().x()) / before, 1.0 / 6);
  }

  @Test
  void theLocalRateIsTheCurvatureOfTheResiduals() {
    GaussNewton exact = METHOD.reorthogonalized().inner(iterations(20));
    for (double lambda : new double[] {0.5, -0.5}) {
      assertEquals(0.5, rate(lambda, exact), 1e-3);
      double truncated = rate(lambda, METHOD.inner(Rules.recorded("relativeEnergyError", 0.3)));
      assertTrue(truncated <= 0.5 + 0.3 * 1.5, "rate " + truncated);
    }
    assertEquals(
        Status.STALLED,
        curved(-1.5).with(exact.fullSteps()).until(gradientNorm(1e-8)).run().status());
    Result guarded = curved(-1.5).until(gradientNorm(1e-6)).run();
    assertTrue(guarded.converged(), guarded::toString);
  }

  @Test
  void takesWhateverDerivativesThereAre() {
    VectorFunction values = residuals(2, 2, VALLEY::evaluate);
    for (VectorFunction function :
        List.of(
            VALLEY,
            values,
            values.tangent(VALLEY::applyTangent),
            values.adjoint(VALLEY::applyAdjoint))) {
      for (Recycling recycling :
          List.of(
              Recycling.none(), Recycling.lbfgs(), Recycling.spectral(), Recycling.deflation())) {
        Result result =
            LeastSquares.of(function).from(-1.2, 1).with(METHOD.recycling(recycling)).run();
        assertTrue(result.converged(), result::toString);
        assertArrayEquals(new double[] {1, 1}, result.x(), 1e-6);
      }
    }
  }

  @Test
  void trialsThatAreNotFiniteAreShortened() {
    assertEquals(
        3,
        LeastSquares.of(residuals(1, 1, (x, f) -> f[0] = x[0] - 3))
            .with(METHOD)
            .from(1e-9)
            .run()
            .x()[0],
        1e-8);
    assertEquals(
        1, LeastSquares.of(residuals("x", "log(x)")).with(METHOD).from(50).run().x()[0], 1e-8);
    double[] sum =
        LeastSquares.of(residuals("a, b", "a + b - 2", "2*(a + b) - 4")).with(METHOD).run().x();
    assertArrayEquals(new double[] {1, 1}, sum, 1e-12);
    assertEquals(
        Status.NOT_FINITE,
        LeastSquares.of(residuals("x", "log(x)")).with(METHOD).from(-1).run().status());
    VectorFunction wrong =
        residuals(1, 1, (x, f) -> f[0] = x[0] - 3).tangent((x, v, out) -> out[0] = -v[0]);
    assertEquals(Status.STEP_FAILED, LeastSquares.of(wrong).with(METHOD).run().status());
    assertThrows(IllegalArgumentException.class, () -> METHOD.inner(seconds(1)));
  }

  @Test
  void everyBudgetLeavesATruePointThatCanBeContinued() {
    LeastSquares sentence = LeastSquares.of(VALLEY).with(METHOD).from(-1.2, 1);
    for (int budget = 1; budget < 12; budget++) {
      Result result = sentence.until(evaluations(budget)).run();
      assertEquals(Math.pow(Vectors.norm(VALLEY.value(result.x())), 2) / 2, result.value(), 1e-13);
      assertTrue(result.value() <= 12.1 + 1e-12);
    }
    Result half = sentence.until(iterations(2)).run();
    assertArrayEquals(
        sentence.until(iterations(4)).run().x(),
        sentence.from(half).until(iterations(2)).run().x());
  }

  @Test
  void theBestLinearEstimateHasBothTextbookForms() {
    Random random = new Random(1);
    DMatrixRMaj b = RandomMatrices_DDRM.symmetricPosDef(6, random);
    DMatrixRMaj r = RandomMatrices_DDRM.symmetricPosDef(4, random);
    DMatrixRMaj h = RandomMatrices_DDRM.rectangle(4, 6, random);
    double[] background = random.doubles(6).toArray();
    double[] y = random.doubles(4).toArray();
    LinearEstimate estimate = LinearEstimate.of(background, b, h, y, r);
    assertThrows(IllegalArgumentException.class, () -> LinearEstimate.of(background, r, h, y, b));
    CommonOps_DDRM.invert(r);
    CommonOps_DDRM.invert(b);
    DMatrixRMaj weighted = CommonOps_DDRM.multTransA(h, r, null);
    DMatrixRMaj covariance = CommonOps_DDRM.add(b, CommonOps_DDRM.mult(weighted, h, null), null);
    CommonOps_DDRM.invert(covariance);
    assertArrayEquals(covariance.data, estimate.covariance().data, 1e-13);
    assertArrayEquals(
        CommonOps_DDRM.mult(covariance, weighted, null).data, estimate.gain().data, 1e-13);
    DMatrixRMaj information = CommonOps_DDRM.mult(b, new DMatrixRMaj(background), null);
    CommonOps_DDRM.multAdd(weighted, new DMatrixRMaj(y), information);
    assertArrayEquals(CommonOps_DDRM.mult(covariance, information, null).data, estimate.x(), 1e-13);
  }
}
