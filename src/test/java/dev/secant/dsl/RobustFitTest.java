package dev.secant.dsl;

import static dev.secant.Secant.*;
import static dev.secant.dsl.IntervalTest.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.problem.Loss;
import dev.secant.run.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobustFitTest {
  private static final String HILL = "y = top/(1 + (half/x)^n)";
  private static final double[] X = {0.1, 0.2, 0.3, 0.6, 1, 2, 3, 6, 10, 20, 30, 60, 100};
  private static final double[] Y = {
    2.1, 3.2, 6.3, 10.4, 17.9, 31, 42.2, 21, 74.5, 84.1, 90.3, 93.8, 97.2
  };
  private static final Map<String, double[]> DATA = Map.of("x", X, "y", Y);

  /** The point and the cost of SciPy 1.10.1's least_squares at f_scale = 1.5. */
  private static final double[][] SCIPY = {
    {99.75924007, 4.09004863, 1.09114510, 61.504599051434184},
    {99.97148572, 4.13949223, 1.08343024, 59.89469360224558},
    {99.19132359, 3.93894770, 1.11815395, 9.969387893444853}
  };

  private static double hill(double x, double[] p) {
    return p[0] / (1 + Math.pow(p[1] / x, p[2]));
  }

  @Test
  void eachLossAgreesWithSciPyByEveryRoute() {
    var coded = residuals(3, X.length, (p, r) -> Arrays.setAll(r, i -> Y[i] - hill(X[i], p)));
    var sparse =
        rows(3)
            .add(
                element("a, h, n", "y - a/(1 + (h/x)^n)").where("x", X).where("y", Y),
                X.length,
                i -> new int[] {0, 1, 2});
    List<Loss> losses = List.of(huber(1.5), softL1(1.5), cauchy(1.5));
    for (int k = 0; k < 3; k++) {
      Loss loss = losses.get(k);
      Fit searched = fit(HILL, DATA).loss(loss).run();
      LeastSquares plain = leastSquares(sparse).from(90, 3, 1).loss(loss);
      for (Result result :
          List.of(
              searched,
              fit(HILL, DATA).loss(loss).from(90, 3, 1).run(),
              fit("top, half, n", RobustFitTest::hill, X, Y).loss(loss).run(),
              leastSquares(coded).from(90, 3, 1).loss(loss).run(),
              plain.run(),
              plain.with(gaussNewton()).run(),
              plain.with(levenbergMarquardt().linearSolver(direct())).run())) {
        assertTrue(result.converged(), result.toString());
        assertEquals(SCIPY[k][3], result.value(), 1e-8, result.toString());
        for (int j = 0; j < 3; j++) {
          assertEquals(1, result.x()[j] / SCIPY[k][j], 3e-6, result.toString());
        }
        assertEquals(searched.standardError("half"), uncertainty(result).standardErrors()[1], 1e-5);
      }
    }
  }

  @Test
  void anOutlierOfAnySizeIsMarkedAndDoesNotMisleadTheSearch() {
    for (double outlier : new double[] {21, 600, -1e7}) {
      for (Loss loss : List.of(huber(), softL1(), cauchy())) {
        double[] y = times(1e-6, Y);
        y[7] = 1e-6 * outlier;
        Fit fit = fit(HILL, Map.of("x", times(1e-9, X), "y", y)).loss(loss).run();
        assertTrue(fit.converged(), fit.toString());
        assertEquals(3.94e-9, fit.parameter("half"), 0.3e-9, fit.toString());
        assertEquals(1.5e-6, fit.loss().orElseThrow().scale(), 1.2e-6, fit.toString());
        assertTrue(fit.downWeighted()[7]);
        assertTrue(residualTable(fit).doubleColumn("robustWeight").get(7) < 0.1);
        assertTrue(fit.notes().toString().contains("the worst first: 8"), fit.toString());
        assertTrue(fit.notes().toString().contains("M-estimate"));
      }
    }
  }

  @Test
  void spikesAreNotTakenForThePeak() {
    Random random = new Random(1);
    double[] x = IntStream.range(0, 200).asDoubleStream().toArray();
    double[] y =
        Arrays.stream(x)
            .map(t -> Math.exp(-Math.pow((t - 130) / 4, 2)) + 0.01 * random.nextGaussian())
            .toArray();
    IntStream.of(20, 45, 70, 95, 170).forEach(row -> y[row] += 5);
    Fit fit = fit("y = a*exp(-((x - m)/w)^2)", Map.of("x", x, "y", y)).loss(cauchy()).run();
    assertArrayEquals(new double[] {1, 130, 4}, fit.x(), 0.1);
  }

  @Test
  void aHugeScaleGivesLeastSquaresAndExactDataSurvive() {
    Fit plain = fit(HILL, DATA).run();
    Fit wide = fit(HILL, DATA).loss(huber(1e6)).run();
    assertEquals(plain.standardError("n"), wide.standardError("n"), 1e-6);
    assertArrayEquals(plain.profileInterval("n", 0.9), wide.profileInterval("n", 0.9), 1e-5);
    double[] exact = Arrays.stream(X).map(x -> 2 + 3 * x).toArray();
    for (double change : new double[] {0, 50}) {
      exact[4] += change;
      Fit line = fit("y = a + b*x", Map.of("x", X, "y", exact)).loss(huber()).run();
      assertTrue(line.converged(), line.toString());
      assertArrayEquals(new double[] {2, 3}, line.x(), 1e-6);
    }
    Fit tiny = fit(HILL, DATA).loss(huber(1e-3)).run();
    assertEquals(Double.NaN, tiny.standardError("half"));
    assertTrue(tiny.notes().toString().contains("below the noise"));
    refused("above 0", () -> huber(0));
  }

  @Test
  void aRobustFitGoesOnResumesAndReadsFiles(@TempDir Path folder) throws IOException {
    Fitting sentence = fit(HILL, DATA).loss(cauchy()).weights("1/(1 + x)").within("n", 0.5, 1.1);
    Fit whole = sentence.run();
    assertTrue(whole.converged() && whole.isOnBound("n"), whole.toString());
    assertEquals(whole.loss(), sentence.from(whole).run().loss());
    sentence.checkpoint(folder.resolve("run")).until(iterations(0)).run();
    assertArrayEquals(whole.x(), sentence.checkpoint(folder.resolve("run")).run().x(), 1e-5);
    for (int part = 0; part < 2; part++) {
      StringBuilder text = new StringBuilder("x,y\n");
      for (int i = part; i < X.length; i += 2) {
        text.append(X[i]).append(',').append(Y[i]).append('\n');
      }
      Files.writeString(folder.resolve(part + ".csv"), text);
    }
    Fit here = fit(HILL, DATA).loss(huber(1.5)).run();
    Fitting inFiles = fit(HILL, files(folder + "/*.csv"));
    Fit read = inFiles.loss(huber(1.5)).run();
    assertEquals(here.standardError("half"), read.standardError("half"), 1e-6);
    assertArrayEquals(here.profileInterval("n", 0.95), read.profileInterval("n", 0.95), 1e-5);
    assertEquals(fit(HILL, DATA).weights("x").run().aic(), inFiles.weights("x").run().aic(), 1e-8);
    refused("perGroup(...) cannot honour files(...)", () -> inFiles.perGroup("x", "top").run());
  }

  @Test
  void aLargeSparseProblemIgnoresSpikes() {
    int n = 3000;
    Random random = new Random(1);
    double[] data =
        IntStream.range(0, 9 * n)
            .mapToDouble(i -> (i % 90 == 0 ? 1000 : 1) + 0.01 * random.nextGaussian())
            .toArray();
    var means = rows(n).add(element("u", "u - d").where("d", data), 9 * n, i -> new int[] {i / 9});
    Result result = leastSquares(means).loss(softL1()).run();
    assertTrue(result.converged(), result.toString());
    Arrays.stream(result.x()).forEach(mean -> assertEquals(1, mean, 0.02));
    assertEquals(1.287 * 0.01, result.detail(Loss.class).orElseThrow().scale(), 0.002);
  }

  /** With 300 trials the standard error of a coverage is 1.3%, and this allows three of them. */
  @Test
  void intervalsCoverUnderContamination() {
    Random random = new Random(1);
    double[] t = IntStream.range(0, 30).asDoubleStream().toArray();
    int covered = 0;
    for (int trial = 0; trial < 300; trial++) {
      double[] y =
          Arrays.stream(t)
              .map(s -> 1 + s + (random.nextInt(10) == 0 ? 20 : 1) * random.nextGaussian())
              .toArray();
      Fit fit = fit("y = a + b*t", Map.of("t", t, "y", y)).loss(huber()).run();
      covered += covers(fit.confidenceInterval("b", 0.95), 1);
    }
    assertEquals(285, covered, 11);
  }
}
