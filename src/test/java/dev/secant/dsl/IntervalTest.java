package dev.secant.dsl;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.run.Result;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Values marked as SciPy's come from its version 1.10.1, with tolerances of 1e-15. */
class IntervalTest {
  static final double[] DOSE = {0.1, 0.3, 1, 3, 10, 30, 100};
  static final double[] RESPONSE = {2, 6, 17, 42, 74, 90, 97};
  private static final String HILL = "y = top/(1 + (half/x)^n)";
  private static final double INF = Double.POSITIVE_INFINITY;

  /** The mean of t is 2, Σ(t − 2)² = 10, Σ(t − 2)y = −10.7 and Σ(y − 2.36)² = 12.472. */
  private static final Map<String, double[]> LINE =
      Map.of("t", new double[] {0, 1, 2, 3, 4}, "y", new double[] {5.1, 3.0, 1.9, 1.1, 0.7});

  private static final double S = Math.sqrt((12.472 - 10.7 * 10.7 / 10) / 3);
  private static final double T3 = 3.182446305284263;
  private static final double NORMAL = 1.959963984540054;

  static void refused(String part, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(part), message);
  }

  static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  private static double[] around(double centre, double half) {
    return new double[] {centre - half, centre + half};
  }

  private static double[] row(double[][] band) {
    return new double[] {band[0][0], band[1][0]};
  }

  @Test
  void aLineHasTheTextbookIntervalsAndBands() {
    Fit line = fit("y = a + b*t", LINE).run();
    double[] slope = around(-1.07, T3 * S / Math.sqrt(10));
    assertArrayEquals(slope, line.confidenceInterval("b", 0.95), 1e-9);
    assertArrayEquals(slope, line.profileInterval("b", 0.95), 1e-6);
    Map<String, double[]> at = Map.of("t", new double[] {5});
    assertArrayEquals(
        around(-0.85, T3 * S * Math.sqrt(1.1)), row(line.confidenceBand(at, 0.95)), 1e-9);
    assertArrayEquals(
        around(-0.85, T3 * S * Math.sqrt(2.1)), row(line.predictionBand(at, 0.95)), 1e-9);
    assertEquals(-0.85, line.parameter("a + 5*b"), 1e-12);
    assertEquals(S * Math.sqrt(1.1), line.standardError("a + 5*b"), 1e-12);
    refused("0.95", () -> line.confidenceInterval("b", 95));
    refused("no parameter \"c\"", () -> line.standardError("a/c"));
  }

  @Test
  void knownDeviationsGiveNormalIntervals() {
    Fit line = fit("y = a + b*t", LINE).standardDeviations("0.5").run();
    double[] slope = around(-1.07, NORMAL * 0.5 / Math.sqrt(10));
    assertArrayEquals(slope, line.confidenceInterval("b", 0.95), 1e-9);
    assertArrayEquals(slope, line.profileInterval("b", 0.95), 1e-6);
    double[][] band = line.predictionBand(Map.of("t", new double[] {5}), 0.95);
    assertArrayEquals(around(-0.85, NORMAL * 0.5 * Math.sqrt(2.1)), row(band), 1e-9);
    double logLikelihood = -2.5 * Math.log(2 * Math.PI * 0.25) - 3 * S * S / 0.25 / 2;
    assertEquals(4 - 2 * logLikelihood, line.aic(), 1e-10);
    Fit byArray = fit("y = a + b*t", LINE).weights(new double[] {1, 2, 1, 2, 1}).run();
    refused("weight", () -> byArray.predictionBand(Map.of("t", new double[] {5}), 0.95));
    assertEquals(
        fit("y = a + b*t", LINE).run().aic(),
        fit("y = a + b*t", LINE).weights("7").run().aic(),
        1e-10);
  }

  @Test
  void aDoseResponseCurveAgreesWithSciPyInAnyUnitsAsFormulaAndAsCode() {
    for (double unit : new double[] {1, 1e-9, 1e7}) {
      double[] x = times(unit, DOSE);
      double[] y = times(1 / unit, RESPONSE);
      Fit formula = fit(HILL, Map.of("x", x, "y", y)).run();
      Fit code = fit("top, half, n", (d, p) -> p[0] / (1 + Math.pow(p[1] / d, p[2])), x, y).run();
      for (Fit hill : new Fit[] {formula, code}) {
        assertTrue(hill.converged(), hill.toString());
        assertEquals(3.94876087, hill.parameter("half") / unit, 1e-6);
        assertEquals(0.08945201, hill.standardError("half") / unit, 1e-6);
        assertArrayEquals(
            new double[] {3.71245517, 4.21020813},
            times(1 / unit, hill.profileInterval("half", 0.95)),
            1e-6);
        double logLikelihood = -4.105225465611525 + 7 * Math.log(unit);
        assertEquals(8 - 2 * logLikelihood, hill.aic(), 1e-8);
        assertEquals(4 * Math.log(7) - 2 * logLikelihood, hill.bic(), 1e-8);
      }
      Map<String, double[]> at = Map.of("x", new double[] {2 * unit});
      assertArrayEquals(
          row(formula.predictionBand(at, 0.9)), row(code.predictionBand(at, 0.9)), 1e-5 / unit);
    }
  }

  @Test
  void aProfileIsOpenWhereItLevelsOffAndEndsAtABoundOrTheEdgeOfTheDomain() {
    Map<String, double[]> early =
        Map.of("x", new double[] {1, 2, 3, 4, 5}, "y", new double[] {1.2, 1.8, 3.2, 3.7, 4.7});
    Fitting saturation = fit("y = V*x/(K + x)", early);
    double[] open = saturation.run().profileInterval("K", 0.95);
    assertEquals(INF, open[1]);
    Fit held = saturation.where("K", open[0]).run();
    assertEquals(
        saturation.run().residualSumOfSquares() * (1 + T3 * T3 / 3),
        held.residualSumOfSquares(),
        1e-5);
    assertArrayEquals(
        new double[] {open[0], 500},
        saturation.within("K", 0, 500).run().profileInterval("K", 0.95),
        1e-4);
    Fit pinned = fit("y = a + b*t", LINE).within("b", -1, 0).run();
    assertEquals(-1, pinned.profileInterval("b", 0.95)[0]);
    assertTrue(pinned.profileInterval("b", 0.95)[1] > -1);
    Map<String, double[]> noise = Map.of("y", new double[] {1, -1, 2, -1});
    assertEquals(0, fit("y = sqrt(v)", noise).from(1).run().profileInterval("v", 0.95)[0], 1e-9);
  }

  @Test
  void redundantParametersLeaveTheirSumAndTheBandDetermined() {
    Fit fit = fit("y = a + (b + c)*t", LINE).run();
    assertEquals(INF, fit.standardError("b - c"));
    assertEquals(S / Math.sqrt(10), fit.standardError("b + c"), 1e-12);
    assertArrayEquals(new double[] {-INF, INF}, fit.profileInterval("b", 0.95));
    double[][] band = fit.confidenceBand(Map.of("t", new double[] {5}), 0.95);
    assertArrayEquals(around(-0.85, T3 * S * Math.sqrt(1.1)), row(band), 1e-9);
  }

  @Test
  void anyLeastSquaresResultHasErrors() {
    var mean = residuals(1, 3, (p, r) -> Arrays.setAll(r, i -> p[0] - (1 << i)));
    for (Result result :
        new Result[] {leastSquares(mean).run(), leastSquares(mean).with(gaussNewton()).run()}) {
      assertEquals(Math.sqrt(7) / 3, uncertainty(result).standardErrors()[0], 1e-7);
      assertEquals(2 * Math.sqrt(7) / 3, uncertainty(result).standardError("2*x[0]"), 1e-7);
      assertArrayEquals(
          uncertainty(result).confidenceInterval("x[0]", 0.9),
          uncertainty(result).profileInterval("x[0]", 0.9),
          1e-5);
    }
    assertTrue(uncertainty(leastSquares(mean).within(0, 2).run()).isOnBound("x[0]"));
    refused("no residuals", () -> uncertainty(minimize(objective("x", "x^2")).run()));
  }

  @Test
  void aLargeSparseProblemHasTheErrorsOfItsMeans() {
    int n = 3000;
    double[] data = new Random(1).doubles(4 * n).toArray();
    var means = rows(n).add(element("u", "u - d").where("d", data), 4 * n, i -> new int[] {i / 4});
    Result result = leastSquares(means).run();
    double error = Math.sqrt(2 * result.value() / (3 * n)) / 2;
    Arrays.stream(uncertainty(result).standardErrors()).forEach(e -> assertEquals(error, e, 1e-10));
  }

  /** With 400 trials the standard error of a coverage is 1.1%, and this allows three of them. */
  @Test
  void intervalsCoverAboutAsOftenAsTheySay() {
    Random random = new Random(1);
    double[] t = IntStream.range(0, 8).asDoubleStream().toArray();
    Map<String, double[]> at = Map.of("t", new double[] {2.5});
    double curve = 5 * Math.exp(-0.4 * 2.5);
    int[] covered = new int[5];
    for (int trial = 0; trial < 400; trial++) {
      double[] y =
          Arrays.stream(t).map(s -> 5 * Math.exp(-0.4 * s) + 0.2 * random.nextGaussian()).toArray();
      Fit fit = fit("y = a*exp(-k*t)", Map.of("t", t, "y", y)).from(5, 0.4).run();
      covered[0] += covers(fit.confidenceInterval("k", 0.95), 0.4);
      covered[1] += covers(fit.profileInterval("k", 0.95), 0.4);
      covered[2] += covers(fit.confidenceInterval("log(2)/k", 0.95), Math.log(2) / 0.4);
      covered[3] += covers(row(fit.confidenceBand(at, 0.95)), curve);
      covered[4] += covers(row(fit.predictionBand(at, 0.95)), curve + 0.2 * random.nextGaussian());
    }
    Arrays.stream(covered).forEach(count -> assertEquals(380, count, 13, Arrays.toString(covered)));
  }

  static int covers(double[] interval, double truth) {
    return interval[0] <= truth && truth <= interval[1] ? 1 : 0;
  }
}
