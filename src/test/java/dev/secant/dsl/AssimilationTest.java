package dev.secant.dsl;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.method.leastsquares.LinearEstimate;
import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Covariance;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Observations;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Status;
import dev.secant.view.internal.Analyses;
import dev.secant.view.internal.Displays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class AssimilationTest {
  private static final VectorFunction LORENZ =
      equations("x, y, z", "10*(y - x)", "x*(28 - z) - y", "x*y - 8/3*z");
  private static final Dynamics MODEL = Dynamics.rungeKutta(LORENZ, 0.01);
  private static final Covariance ERRORS = Covariance.uniform(3, 0.5);
  private static final double[] TRUTH = {1, 3, 15};

  private static AssimilationProblem twin(Dynamics model, int steps) {
    double[] times = {0, steps / 2 * model.timeStep(), steps * model.timeStep()};
    Observations network =
        Observations.network(times, new int[] {0, 2, 0}, 0.1)
            .and(Observations.network(times, residuals("x, y, z", "x*y", "sin(z)"), 0.3));
    return AssimilationProblem.twin(model, TRUTH, ERRORS, network, 1);
  }

  @Test
  void rungeKuttaIsTheTaylorPolynomialOnLinearGrowth() {
    Dynamics growth = Dynamics.rungeKutta(equations("x", "x"), 0.5);
    double factor = 1 + 0.5 + 0.125 + 0.125 / 6 + 0.0625 / 24;
    double[][] states = growth.trajectory(new double[] {1}, 0.5, 2);
    assertEquals(factor, states[0][0], 1e-15);
    assertEquals(Math.pow(factor, 4), states[1][0], 1e-14);
  }

  @Property(tries = 60, seed = "4")
  void derivativesAreExactAndCheckpointsChangeNoBit(
      @ForAll @IntRange(max = 40) int steps,
      @ForAll @IntRange(min = 1, max = 45) int stored,
      @ForAll boolean differential) {
    Dynamics model =
        differential ? MODEL : Dynamics.stepping(equations("x, y, z", "y", "sin(z)", "x - y/2"), 1);
    AssimilationProblem twin = twin(model, steps);
    double[] v = {0.3, -0.2, 0.1};
    assertTrue(checkProducts(twin, v).passed(), () -> checkProducts(twin, v).toString());
    assertTrue(checkGradient(twin.cost(), v).passed());
    assertArrayEquals(
        Assimilation.of(twin).until(iterations(2)).run().x(),
        Assimilation.of(twin.storing(stored)).until(iterations(2)).run().x());
  }

  @Test
  void twentyCheckpointsReverseTenThousandStepsInAFewRuns() {
    AtomicInteger calls = new AtomicInteger();
    VectorFunction step =
        equations(
                1,
                (x, next) -> {
                  calls.incrementAndGet();
                  next[0] = 0.9999 * x[0];
                })
            .tangent((x, v, out) -> out[0] = 0.9999 * v[0])
            .adjoint((x, w, out) -> out[0] = 0.9999 * w[0]);
    Observations last =
        Observations.of(new double[] {10_000}, new int[1], new double[1], new double[] {1});
    double[] gradient = new double[1];
    AssimilationProblem.of(
            Dynamics.stepping(step, 1), new double[] {1}, Covariance.diagonal(1), last)
        .storing(20)
        .cost()
        .evaluate(new double[1], gradient);
    assertEquals(Math.pow(0.9999, 20_000), gradient[0], 1e-11);
    assertTrue(calls.get() <= 40_000, calls + " steps"); // (24 choose 4) = 10626
  }

  @Test
  void aLinearModelGivesTheBestLinearUnbiasedEstimate() {
    Dynamics shift = Dynamics.stepping(equations("a, b, c", "b", "c + a", "a/2"), 1);
    DMatrixRMaj b = new DMatrixRMaj(new double[][] {{2, 1, 0}, {1, 2, 1}, {0, 1, 2}});
    Table table =
        table(
            "time, place, value, error",
            List.of(
                List.of(2, "a", 1.5, 0.5),
                Arrays.asList(1, "c", null, null),
                List.of(0, "b", 2.0, 1.0)));
    Observations observations = Analyses.observations(table, shift.variables());
    Assimilation sentence =
        Assimilation.of(AssimilationProblem.of(shift, TRUTH, Covariance.of(b), observations));
    DMatrixRMaj h = new DMatrixRMaj(new double[][] {{1, 0, 1}, {0, 1, 0}});
    double[] expected =
        LinearEstimate.of(TRUTH, b, h, new double[] {1.5, 2}, CommonOps_DDRM.diag(0.25, 1)).x();
    for (Assimilation each : List.of(sentence, sentence.with(lbfgs()))) {
      Analysis analysis = each.until(gradientNorm(1e-9)).run();
      assertArrayEquals(expected, analysis.state(), 1e-8);
      assertEquals(expected[0] + expected[2], analysis.forecast(2)[0], 1e-8);
      assertArrayEquals(new double[] {-1, -14.5}, analysis.innovations(), 1e-12);
      assertEquals(expected[1], Analyses.observed(analysis).doubleColumn("analysis").get(0), 1e-8);
    }
  }

  @Test
  void diffusionInvertsItsStencilAndHasTheStatedVariance() {
    double[] v = new Random(1).doubles(9).toArray();
    double[] s = Covariance.diffusion(1, 2, 9).root().apply(v);
    double[] ratios = new double[9];
    Arrays.setAll(ratios, i -> (9 * s[i] - 4 * s[(i + 1) % 9] - 4 * s[(i + 8) % 9]) / v[i]);
    assertEquals(
        Arrays.stream(ratios).min().orElseThrow(),
        Arrays.stream(ratios).max().orElseThrow(),
        1e-11);
    for (Covariance covariance :
        List.of(
            Covariance.diffusion(3, 2, 5, 4),
            Covariance.walledDiffusion(3, 1.5, 3, 1, 6),
            Covariance.diffusion(3, 0, 4).and(Covariance.walledDiffusion(3, 40, 7)))) {
      LinearOperator root = covariance.root();
      DMatrixRMaj matrix = Dense.of(root);
      assertArrayEquals(
          CommonOps_DDRM.transpose(matrix, null).data, Dense.of(root.transposed()).data, 1e-13);
      DMatrixRMaj b = CommonOps_DDRM.multTransB(matrix, matrix, null);
      for (int i = 0; i < b.numRows; i++) {
        assertEquals(9, b.get(i, i), 1e-11);
      }
    }
  }

  @Test
  void showsItself() {
    Analysis analysis = Assimilation.of(twin(MODEL, 30)).run();
    assertTrue(analysis.converged() && analysis.error() < analysis.backgroundError());
    assertTrue(Displays.of(analysis).orElseThrow().get("text/plain").contains("analysis error"));
    assertEquals(4, Analyses.state(analysis, 0.3).getSeriesMap().size());
    double[] series = Analyses.forecast(analysis, 1, 1).getSeriesMap().get("analysis").getYData();
    assertEquals(analysis.forecast(1)[1], series[100]);
    assertEquals(
        analysis.backgroundError(),
        Analyses.errors(analysis, 1).getSeriesMap().get("background").getYData()[0]);
  }

  @Test
  void refusesWhatItCannotUse() {
    Observations between =
        Observations.of(new double[] {0.015}, new int[1], new double[1], new double[] {1});
    Observations outside = Observations.network(new double[1], new int[] {3}, 1);
    Observations planned = Observations.network(new double[1], new int[1], 1);
    Dynamics bare = Dynamics.rungeKutta(equations(3, LORENZ::evaluate), 0.01);
    assertThrows(
        IllegalArgumentException.class,
        () -> AssimilationProblem.of(MODEL, TRUTH, ERRORS, between));
    assertThrows(
        IllegalArgumentException.class,
        () -> AssimilationProblem.of(MODEL, TRUTH, ERRORS, planned));
    assertThrows(
        IllegalArgumentException.class,
        () -> AssimilationProblem.twin(MODEL, TRUTH, ERRORS, outside, 1));
    assertThrows(IllegalArgumentException.class, () -> twin(bare, 2));
    assertThrows(
        IllegalArgumentException.class, () -> Assimilation.of(twin(MODEL, 2)).within(0, 1).run());
    assertEquals(
        Status.NOT_FINITE, Assimilation.of(twin(MODEL, 30)).from(1e9, 1e9, 1e9).run().status());
  }

  @Test
  void aDenseCovarianceMayMixUnits() {
    double[] units = {1e-9, 1e8, 0, 1, 1e-4};
    DMatrixRMaj b = new DMatrixRMaj(5, 5);
    Arrays.setAll(
        b.data, k -> units[k / 5] * units[k % 5] * Math.pow(0.6, Math.abs(k / 5 - k % 5)));
    DMatrixRMaj root = Dense.of(Covariance.of(b).root());
    DMatrixRMaj back = CommonOps_DDRM.multTransB(root, root, null);
    for (int k = 0; k < 25; k++) {
      assertEquals(b.data[k], back.data[k], 1e-12 * Math.abs(b.data[k]));
    }
    for (double[][] wrong :
        new double[][][] {
          {{1e10, 0}, {0, -1e-4}}, {{1e10, 2}, {2, 1e-10}}, {{1, 0.5}, {0, 1}}, {{0}}
        }) {
      assertThrows(IllegalArgumentException.class, () -> Covariance.of(new DMatrixRMaj(wrong)));
    }
  }

  @Test
  void anEquationIsNoRate() {
    assertThrows(
        IllegalArgumentException.class,
        () -> Dynamics.rungeKutta(equations("x, v", "x = v", "v = -x"), 0.1));
  }
}
