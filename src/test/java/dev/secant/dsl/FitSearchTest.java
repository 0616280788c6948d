package dev.secant.dsl;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.run.Result;
import dev.secant.run.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits without a start, or with a poor one. Sums of squares are SciPy's at tight tolerances. */
class FitSearchTest {
  private static final double[] DOSES = {
    0.02, 0.02, 0.06, 0.06, 0.11, 0.11, 0.22, 0.22, 0.56, 0.56, 1.1, 1.1
  };
  private static final double[] RATES = {76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200};
  private static final Fitting PEAK =
      fit(
          "y = a*exp(-((x - m)/s)^2)",
          noisy(0, 100, 200, 0.01, x -> 3 * bell(x, 30, 2) + 2 * bell(x, 70, 2)));

  private static double bell(double x, double centre, double width) {
    return Math.exp(-Math.pow((x - centre) / width, 2));
  }

  private static Map<String, double[]> noisy(
      double from, double to, int rows, double noise, DoubleUnaryOperator curve) {
    Random random = new Random(1);
    double[] x =
        IntStream.range(0, rows).mapToDouble(i -> from + (to - from) * i / (rows - 1)).toArray();
    return Map.of(
        "x",
        x,
        "y",
        Arrays.stream(x)
            .map(t -> curve.applyAsDouble(t) + noise * random.nextGaussian())
            .toArray());
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private static void reaches(double squares, String formula, String x, String y) {
    Fit fit = fit(formula, Map.of("x", numbers(x), "y", numbers(y))).run();
    assertTrue(fit.converged(), fit.toString());
    assertEquals(squares, fit.residualSumOfSquares(), 1e-6 * squares, fit.toString());
  }

  private static void notes(String part, Result result) {
    assertTrue(result.notes().toString().contains(part), result.toString());
  }

  @Test
  void smallTablesReachTheLeastSumOfSquares() {
    reaches(
        0.00014104582,
        "y = a*exp(-p*x) + b*exp(-q*x)",
        "0.25 0.5 0.75 1 1.25 2 3 4 5 6 8",
        "2.107 1.364 0.9226 0.6808 0.5312 0.3364 0.2248 0.1613 0.1151 0.08367 0.04317");
    reaches(
        0.0024971451,
        "y = a*(1 - exp(-k*x))",
        "50 100 200 400 800",
        "1.828 3.327 5.455 7.928 9.496");
    reaches(
        325.7012,
        "y = a*exp(-x/t) + c",
        "0.05 0.1 0.2 0.5 0.7 1 2",
        "365.104 331.764 299.508 241.281 188.579 144.728 73.2627");
    reaches(
        0.44894432,
        "y = c0 + c*x^m",
        "0.015 0.025 0.035 0.045 0.055 0.065 0.075 0.085 0.095 0.125 0.175 0.225 0.275",
        "5.62837 4.62408 3.73666 3.06682 2.57519 2.08151 1.71527 1.46862 1.25019 0.801783 0.433724 0.260123 0.193962");
    reaches(
        227.08449,
        "y = L/(1 + exp(-k*(x - m)))",
        "0 8 16 24 32 40 48 56 64 72 80 88 96",
        "6.749 14.91 31.99 68.68 140.4 271.5 449.7 649.1 801.4 909.2 960.5 968.4 992.3");
  }

  @Test
  void scientificModelsInAnyUnitsEndAsWellAsFromTheTruth() {
    for (ScientificModels.Case each : ScientificModels.cases(1)) {
      Fit fit = each.sentence().run();
      double least = each.sentence().from(each.truth()).run().residualSumOfSquares();
      assertTrue(fit.converged(), fit.toString());
      assertTrue(fit.residualSumOfSquares() <= (1 + 1e-6) * least, fit + " " + each.truth());
    }
  }

  @Test
  void aGivenStartDoesNotCrossThePole() {
    Fitting sentence = fit("y = V*x/(K + x)", Map.of("x", DOSES, "y", RATES));
    var coded =
        residuals(
            2, 12, (p, r) -> Arrays.setAll(r, i -> p[0] * DOSES[i] / (p[1] + DOSES[i]) - RATES[i]));
    for (double v : new double[] {0.01, 1, 100, 1e4}) {
      for (double k : new double[] {0.01, 1, 100}) {
        assertEquals(1195.4488, sentence.from(v, k).run().residualSumOfSquares(), 1e-3);
        assertEquals(1195.4488, 2 * leastSquares(coded).from(v, k).run().value(), 1e-3);
      }
    }
  }

  @Test
  void aParabolaOnTimestampsIsRightOrNamesTheOffset() {
    for (double step : new double[] {1, 10, 60, 3600}) {
      Fitting sentence =
          fit(
              "y = a + b*x + c*x^2",
              noisy(1.7e9, 1.7e9 + 23 * step, 24, 0, x -> Math.pow((x - 1.7e9) / step - 12, 2)));
      for (Fit fit : List.of(sentence.run(), sentence.from(0, 0, 0).run())) {
        assertTrue(step < 3600 || fit.converged(), fit.toString());
        if (fit.converged()) {
          assertEquals(1, fit.parameter("c") * step * step, 1e-5, fit.toString());
        } else {
          assertTrue(fit.message().contains("Subtract an offset"), fit.message());
        }
      }
    }
  }

  @Test
  void aPartialStartChoosesItsMinimum() {
    assertEquals(30, PEAK.run().parameter("m"), 0.05);
    Fitting second = PEAK.from(Map.of("m", 69));
    assertEquals(70, second.run().parameter("m"), 0.05);
    assertEquals(69, second.until(iterations(0)).run().parameter("m"));
    assertEquals(70, second.where("s", 2).run().parameter("m"), 0.05);
    assertEquals(7, PEAK.from(Map.of("a", 7)).until(iterations(0)).run().parameter("a"));
    assertFalse(second.from(2, 70, 2).run().notes().toString().contains("Searched"));
  }

  @Test
  void boundsAreKept() {
    assertEquals(70, PEAK.within("m", 50, 100).run().parameter("m"), 0.05);
    Fit low = PEAK.within("a", 0.5, 1).within("s", Double.NEGATIVE_INFINITY, 0).run();
    assertTrue(low.converged() && low.isOnBound("a") && low.parameter("s") < 0, low.toString());
    assertEquals(30, low.parameter("m"), 0.05);
  }

  @Test
  void theNotesTellOfRivalsButNotOfSymmetries() {
    notes("times the sum of squares", PEAK.run());
    notes(
        "fits about as well",
        fit(
                "y = a*exp(-((x - m)/2)^2)",
                noisy(0, 100, 200, 0.01, x -> bell(x, 30, 2) + bell(x, 70, 2)))
            .run());
    var decays = noisy(0, 9, 40, 1e-3, x -> Math.exp(-x / 3) + Math.exp(-3 * x));
    notes("no rival minimum", fit("y = a*exp(-p*x) + b*exp(-q*x)", decays).run());
    notes("needs no start", fit("y = a + b*x", decays).run());
    notes("not Euler's number", fit("y = a*e^(-k*x)", decays).run());
    assertFalse(fit("y = rate^x + e", decays).run().notes().toString().contains("Euler"));
  }

  @Test
  void anOscillationHasAPositiveAmplitudeAndAPhaseWithinPi() {
    Fit fit =
        fit("y = a*sin(w*x + p)", noisy(0, 10, 300, 0.01, x -> -2 * Math.sin(17 * x + 1))).run();
    assertArrayEquals(new double[] {2, 17, 1 - Math.PI}, fit.x(), 0.01);
  }

  @Test
  void aLargeTableIsSampledWithoutLosingNarrowPeaksOrFastOscillations() {
    Fitting narrow =
        fit(
            "y = a*exp(-((x - m)/s)^2) + c",
            noisy(0, 1, 40_000, 0.01, x -> 5 * bell(x, 0.61, 1e-4) + 1));
    Fit peak = narrow.threads(2).run();
    assertArrayEquals(new double[] {5, 0.61, 1e-4, 1}, peak.x(), 0.02);
    assertEquals(0.61, peak.parameter("m"), 1e-6);
    notes("of the 40000 rows", peak);
    Fitting fast =
        fit("y = a*sin(2*pi*f*x + p)", noisy(0, 1, 40_000, 0.5, x -> Math.sin(2e3 * Math.PI * x)));
    assertEquals(1000, fast.run().parameter("f"), 0.02);
    assertArrayEquals(fast.threads(1).run().x(), fast.threads(3).run().x());
  }

  @Test
  void theSearchTakesHalfOfABudget() {
    for (int budget : new int[] {1, 2, 5, 40, 300}) {
      Fit fit = PEAK.until(stationarity(1e-8), evaluations(budget)).run();
      assertTrue(fit.evaluations() <= budget && Double.isFinite(fit.value()), fit.toString());
    }
    Fit cut = PEAK.until(stationarity(1e-8), evaluations(300)).run();
    assertTrue(cut.converged(), cut.toString());
    notes("cut it short", cut);
  }

  @Test
  void relativeStopsStillHold() {
    assertTrue(PEAK.until(relativeGradient(1e-6)).run().converged());
    assertTrue(PEAK.with(gaussNewton()).run().converged());
  }

  @Test
  void aCheckpointThatBeganAtOnesResumesWithoutASearch(@TempDir Path folder) {
    Fitting sentence =
        fit("y = V*x/(K + x)", Map.of("x", DOSES, "y", RATES)).checkpoint(folder.resolve("fit"));
    sentence.from(1, 1).until(iterations(3)).run();
    Fit resumed = sentence.run();
    notes("Resumed from the checkpoint at iteration 3", resumed);
    assertFalse(resumed.notes().toString().contains("Searched"));
    assertEquals(1195.4488, resumed.residualSumOfSquares(), 1e-3);
    Fitting searched = PEAK.checkpoint(folder.resolve("peak"));
    assertArrayEquals(searched.run().x(), searched.run().x());
  }

  @Test
  void aMultistartFindsTheLowestOfManyMinima() {
    var rastrigin =
        minimize(
                objective(
                    "x, y, z", "x^2 + y^2 + z^2 - 10*(cos(2*pi*x) + cos(2*pi*y) + cos(2*pi*z))"))
            .from(3, -4, 2)
            .within(-5.12, 4.7);
    assertTrue(rastrigin.run().value() > -29);
    Result lowest = rastrigin.multistart().run();
    assertTrue(lowest.converged(), lowest.toString());
    assertEquals(-30, lowest.value(), 1e-9);
    notes("rival minima, from -29.00", lowest);
    // The six-hump camel has two global minima, at opposite points.
    var camel = minimize(objective("x, y", "(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2"));
    assertEquals(
        -1.0316284535, camel.within(-3, 3).with(lbfgs()).multistart(8).run().value(), 1e-9);
    notes(
        "no rival",
        minimize(objective("x, y", "(x - 1)^2 + y^4")).within(-3, 3).multistart().run());
    assertTrue(rastrigin.multistart().until(evaluations(100)).run().evaluations() <= 100);
    String refusal =
        assertThrows(
                IllegalArgumentException.class, () -> camel.within("x", 0, 1).multistart().run())
            .getMessage();
    assertTrue(refusal.contains("y lacks one"), refusal);
  }

  @Test
  void anInterruptedSearchReturnsItsBestPointAndLeavesNoCheckpoint(@TempDir Path folder) {
    int[] calls = {0};
    Thread caller = Thread.currentThread();
    var wavy =
        objective(
            1,
            (x, g) -> {
              if (++calls[0] == 40) {
                caller.interrupt();
              }
              g[0] = Math.cos(x[0]) + 0.01;
              return Math.sin(x[0]) + 0.01 * x[0];
            });
    Result result =
        minimize(wavy).within(0, 50).multistart().checkpoint(folder.resolve("run")).run();
    assertTrue(Thread.interrupted());
    assertEquals(Status.INTERRUPTED, result.status());
    assertTrue(result.value() < -0.4 && calls[0] < 45, result.toString());
    assertFalse(Files.exists(folder.resolve("run")));
  }
}
