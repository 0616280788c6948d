package dev.secant.papers.gratton;

import static dev.secant.Secant.*;
import static dev.secant.papers.gratton.GrattonAssimilation.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Analysis;
import dev.secant.dsl.Assimilation;
import dev.secant.dsl.LinearSolving;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Recycling;
import dev.secant.method.leastsquares.GaussNewton;
import dev.secant.problem.AssimilationProblem;
import dev.secant.run.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GrattonAssimilationTest {
  private static double median(int draws, IntToDoubleFunction draw) {
    double[] sorted = IntStream.range(0, draws).mapToDouble(draw).sorted().toArray();
    return (sorted[(draws - 1) / 2] + sorted[draws / 2]) / 2;
  }

  private static void assertDigits(double[] expected, double[] actual) {
    for (int i = 0; i < expected.length; i++) {
      assertEquals(1, actual[i] / expected[i], 5e-5, "entry " + i);
    }
  }

  @Test
  void theNoiselessFitsMatchAnIndependentImplementation() {
    assertDigits(
        new double[] {2962.3, 936.65, 138.35, 25.251, 5.2236, 4.9777, 3.6363},
        squaredErrors(NoisyFit.SINES, NoisyFit.SINES.exactData()));
    assertDigits(
        new double[] {1.0173e9, 9.7555e5, 1880.3, 5.2064, 0.020618},
        squaredErrors(NoisyFit.POWERS, NoisyFit.POWERS.exactData()));
  }

  @Test
  void eachPublishedValueIsAPlausibleDrawAndTheErrorNeverRises() {
    int checked = 0;
    for (NoisyFit fit : NoisyFit.values()) {
      List<double[]> draws =
          IntStream.range(0, 600).mapToObj(seed -> squaredErrors(fit, fit.data(seed))).toList();
      for (int k = 0; k <= 6; k++) {
        int at = k;
        double[] sorted = draws.stream().mapToDouble(draw -> draw[at]).sorted().toArray();
        double printed = published(fit, k);
        double rounding = Math.pow(10, Math.floor(Math.log10(printed)) - 1) / 2;
        if (!Double.isNaN(printed)) {
          assertTrue(
              printed + rounding >= sorted[2] && printed - rounding <= sorted[597], fit + " " + k);
          checked++;
        }
        assertTrue(k == 0 || draws.stream().allMatch(draw -> draw[at] <= draw[at - 1]));
      }
      assertTrue(draws.stream().filter(draw -> draw[2] > 50 && draw[3] <= 50).count() >= 560);
      for (int delay = 1; delay <= 3; delay++) {
        var method = cgls().reorthogonalized().delay(delay);
        assertEquals(
            3 + delay,
            median(
                21,
                seed ->
                    solve(fit.matrix(), fit.data(seed))
                        .with(method)
                        .until(noiseLevel(6.95e-6))
                        .run()
                        .iterations()));
      }
    }
    assertEquals(12, checked);
  }

  private static double leastError(LinearSolving sentence, double[] exact) {
    double[] least = {1};
    sentence
        .until(iterations(1000))
        .observe(
            at -> {
              double[] error = at.x();
              Vectors.addScaled(-1, exact, error);
              least[0] = Math.min(least[0], Vectors.norm(error) / Vectors.norm(exact));
            })
        .run();
    return least[0];
  }

  @Test
  void lsqrAndCglsAreMoreAccurateThanTheNormalEquations() {
    double[] ones = new double[20];
    Arrays.fill(ones, 1);
    for (int seed = 0; seed < 3; seed++) {
      LinearOperator a = LinearOperator.of(gradedMatrix(seed));
      LinearOperator normal =
          LinearOperator.symmetric(20, (v, out) -> a.transposed().apply(a.apply(v), out));
      double[] b = a.apply(ones);
      double squared =
          leastError(solve(normal, a.transposed().apply(b)).with(conjugateGradient()), ones);
      assertTrue(squared > 1e-8 && squared < 1e-3, "CG " + squared);
      assertTrue(leastError(solve(a, b).with(cgls()), ones) < 1e-10);
      assertTrue(leastError(solve(a, b).with(lsqr()), ones) < 1e-10);
    }
  }

  @Test
  void reorthogonalisationHalvesTheIterations() {
    double[] ones = new double[48];
    Arrays.fill(ones, 1);
    LinearSolving sentence = solve(separatedSpectrum(), ones).until(relativeResidual(1e-10));
    assertEquals(48, sentence.with(conjugateGradient().reorthogonalized()).run().iterations());
    assertEquals(101, sentence.with(conjugateGradient()).run().iterations(), 6);
  }

  @Test
  void theModelsMatchAnIndependentImplementation() {
    double[] lorenz = lorenz96Twin(0.5, 0).truth().orElseThrow();
    assertArrayEquals(new double[] {-5.01756, 1.95216, 8.54539}, Arrays.copyOf(lorenz, 3), 1e-5);
    double[] unit = new double[40];
    unit[0] = 1;
    assertEquals(0.431670, lorenz96Twin(0.5, 0).covariance().root().apply(unit)[0], 1e-6);
    double[] start = shallowWaterTwin(0).truth().orElseThrow();
    double[] water = shallowWater().advance(start, 50 * 4.6e-3);
    assertEquals(0.11699151, water[100], 1e-8);
    assertEquals(1.50184299, water[300], 1e-8);
    assertEquals(Arrays.stream(start, 200, 400).sum(), Arrays.stream(water, 200, 400).sum(), 1e-12);
    assertEquals(180, lorenz96Twin(0.5, 0).observations().size());
    assertEquals(240, shallowWaterTwin(0).observations().size());
  }

  private static double cost(AssimilationProblem twin, GaussNewton method, int outer, Stop inner) {
    return Assimilation.of(twin).with(method.inner(inner)).until(iterations(outer)).run().value();
  }

  /** The median J − J* of spectral, none, L-BFGS, deflation, and none with deflation's products. */
  private static double[] gaps(
      LongFunction<AssimilationProblem> twins, int draws, int outer, int inner) {
    double[][] gaps = new double[5][draws];
    for (int seed = 0; seed < draws; seed++) {
      AssimilationProblem twin = twins.apply(seed);
      double least = Assimilation.of(twin).run().value();
      for (int k = 0; k < 4; k++) {
        gaps[k][seed] = cost(twin, RANKING.get(k), outer, iterations(inner)) - least;
      }
      Assimilation plain = Assimilation.of(twin).until(iterations(1));
      for (int loop = 1; loop <= outer; loop++) {
        Analysis reached = plain.with(INCREMENTAL.inner(iterations(loop * inner))).run();
        plain = plain.from(reached);
        gaps[4][seed] = reached.value() - least;
      }
    }
    return Arrays.stream(gaps).mapToDouble(row -> median(draws, seed -> row[seed])).toArray();
  }

  @Test
  void theRankingHoldsOnShallowWaterAndDeflationIsExpensive() {
    double[] gap = gaps(GrattonAssimilation::shallowWaterTwin, 3, 3, 20);
    double[] independent = {4.3, 1.33, 0.068, 0.0054};
    for (int k = 0; k < 4; k++) {
      assertEquals(0, Math.log10(gap[k] / independent[k]), 0.6, Arrays.toString(gap));
      assertTrue(gap[k] > gap[k + 1], Arrays.toString(gap));
    }
  }

  @Test
  void theSpectralPreconditionerBeatsPlainCgWithoutItsUnconvergedPairs() {
    GaussNewton converged = INCREMENTAL.recycling(Recycling.spectral().converged(0.01));
    IntToDoubleFunction gain =
        seed ->
            cost(shallowWaterTwin(seed), INCREMENTAL, 3, iterations(20))
                - cost(shallowWaterTwin(seed), converged, 3, iterations(20));
    assertTrue(median(3, gain) > 0);
  }

  @Test
  void truncatedGaussNewtonKeepsTheSlidesBoundInTheNormOfItsStop() {
    double[] start = new double[20];
    Arrays.fill(start, 1e-3);
    // At the solution 0, JᵀJ is 2 diag(i²) and the spectral radius σ is |λ|.
    var squaredNorm = objective("x[20]", "sum(i = 0..19, ((i + 1)^p*x[i])^2)");
    var f =
        residuals(
            "x[20]",
            "for i = 0..19: (i + 1)*(x[i] + 1)",
            "for i = 0..19: (i + 1)*(lambda*x[i]^2 + x[i] - 1)");
    for (double lambda : new double[] {0.1, -0.2, 0.5, -0.5}) {
      for (int power = 1; power <= 2; power++) {
        Stop inner = power == 1 ? relativeEnergyError(0.3) : relativeResidual(0.3);
        double[] x =
            leastSquares(f.where("lambda", lambda))
                .from(start)
                .with(gaussNewton().fullSteps().inner(inner))
                .until(iterations(6))
                .run()
                .x();
        var norm = squaredNorm.where("p", power);
        double rate = Math.pow(norm.value(x) / norm.value(start), 1.0 / 12);
        double sigma = Math.abs(lambda);
        assertTrue(rate <= sigma + 0.3 * (1 + sigma), lambda + " " + inner + " " + rate);
      }
    }
  }

  @Test
  void onLorenz96TheRankingDependsOnTheSetting() {
    double[] gap = gaps(seed -> lorenz96Twin(0.5, seed), 25, 3, 10);
    double[] independent = {2.83, 1.83, 0.45, 4e-4};
    for (int k = 0; k < 4; k++) {
      assertEquals(0, Math.log10(gap[k] / independent[k]), 0.6, Arrays.toString(gap));
    }
    double[] longer = gaps(seed -> lorenz96Twin(0.5, seed), 11, 4, 10);
    assertTrue(longer[2] < longer[0] && longer[0] < longer[1], Arrays.toString(longer));
    double[] rough = gaps(seed -> lorenz96Twin(1, seed), 11, 3, 10);
    assertTrue(
        rough[0] > rough[2] && rough[2] > rough[1] && rough[1] > rough[3], Arrays.toString(rough));
  }

  @Test
  void theAnalysisFitsTheStatisticsAndTheNoiseStopIsLenient() {
    List<Analysis> runs =
        IntStream.range(0, 21)
            .mapToObj(seed -> Assimilation.of(lorenz96Twin(0.5, seed)).run())
            .toList();
    assertTrue(runs.stream().allMatch(Analysis::converged));
    assertEquals(90, median(21, k -> runs.get(k).value()), 7);
    assertEquals(0.16, median(21, k -> runs.get(k).error() / runs.get(k).backgroundError()), 0.03);
    for (Stop stop : List.of(relativeResidual(0.1), relativeEnergyError(0.1), noiseLevel(0.001))) {
      double gap =
          median(
              11,
              k -> cost(runs.get(k).assimilation(), INCREMENTAL, 6, stop) - runs.get(k).value());
      assertTrue(
          stop.name().equals("noiseLevel") ? gap > 0.01 && gap < 15 : gap < 0.01, stop + " " + gap);
    }
  }
}
