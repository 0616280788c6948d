package dev.secant.dsl;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.run.Status;
import dev.secant.view.internal.Displays;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MaximumLikelihoodTest {
  private static final double[] Z = {2.1, 3.4, 0.9, 5.6, 4.2, 1.7, 2.8, 7.3, 3.9, 2.2};
  private static final double[] X = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  private static final double[] UNITS = {1, 1e-9, 1e9};
  private static final String LOGISTIC = "y*(a + b*x) - log(1 + exp(a + b*x))";
  private static final List<String> LOGISTICS =
      List.of(LOGISTIC, "p = 1/(1 + exp(-(a + b*x))); y*log(p) + (1 - y)*log(1 - p)");

  private static double[] scaled(double[] values, double unit) {
    return Arrays.stream(values).map(value -> value * unit).toArray();
  }

  private static LikelihoodFit converged(String density, Map<String, double[]> data) {
    LikelihoodFit fit = maximumLikelihood(density, data).run();
    assertTrue(fit.converged(), density + " " + fit + " " + fit.notes());
    return fit;
  }

  private static void assertRelative(double expected, double actual) {
    assertEquals(expected, actual, 1e-6 * Math.abs(expected));
  }

  @Test
  void waitingTimesHaveTheirClosedForms() {
    LikelihoodFit fit =
        converged("log(rate) - rate*z", Map.of("z", new double[] {0.5, 1.2, Double.NaN, 3.1, 0.2}));
    assertRelative(0.8, fit.parameter("rate"));
    assertRelative(0.4, fit.standardError("rate"));
    assertRelative(1.25 / 2, fit.standardError("1/rate"));
    double logLikelihood = 4 * Math.log(0.8) - 4;
    assertRelative(logLikelihood, fit.logLikelihood());
    assertRelative(2 - 2 * logLikelihood, fit.aic());
    assertRelative(Math.log(4) - 2 * logLikelihood, fit.bic());
    assertRelative(0.8 + 1.959963985 * 0.4, fit.confidenceInterval("rate", 0.95)[1]);
    for (double end : fit.profileInterval("rate", 0.95)) {
      assertEquals(3.841458821, 2 * (logLikelihood - 4 * Math.log(end) + 5 * end), 1e-4);
    }
    assertEquals(1, fit.rowsLeftOut());
    assertRelative(0.4, table(fit).doubleColumn("standardError").get(0));
    assertRelative(0.4, uncertainty(fit).standardErrors()[0]);
    assertTrue(String.valueOf(Displays.of(fit).orElseThrow().get("text/plain")).contains("AIC"));
  }

  @Test
  void distributionsAreFoundInAnyUnits() {
    double mean = Arrays.stream(Z).average().orElseThrow();
    double deviation = Math.sqrt(Arrays.stream(Z).map(z -> (z - mean) * (z - mean)).sum() / 10);
    for (double unit : UNITS) {
      var data = Map.of("z", scaled(Z, unit));
      for (String density :
          List.of("-log(s) - (z - m)^2/(2*s^2)", "-0.5*(log(2*pi*s^2) + ((z - m)/s)^2)")) {
        LikelihoodFit normal = converged(density, data);
        assertRelative(mean * unit, normal.parameter("m"));
        assertRelative(deviation * unit, normal.parameter("s"));
        assertRelative(deviation * unit / Math.sqrt(20), normal.standardError("s"));
      }
      // SciPy's gamma.fit with floc = 0, and the root of Weibull's equation for the shape.
      LikelihoodFit gamma = converged("(k - 1)*log(z) - z/s - k*log(s) - lgamma(k)", data);
      assertRelative(3.380532530649338, gamma.parameter("k"));
      assertRelative(-19.30522089031316 - 10 * Math.log(unit), gamma.logLikelihood());
      LikelihoodFit weibull = converged("log(k/s) + (k - 1)*log(z/s) - (z/s)^k", data);
      assertRelative(1.9807806317965382, weibull.parameter("k"));
      assertRelative(3.8626201332082903 * unit, weibull.parameter("s"));
    }
  }

  @Test
  void regressionsAgreeWithTheirScoreEquationsInSciPy() {
    for (double unit : UNITS) {
      for (String density : LOGISTICS) {
        LikelihoodFit logistic =
            converged(
                density,
                Map.of("x", scaled(X, unit), "y", new double[] {0, 0, 1, 0, 0, 1, 0, 1, 1, 1}));
        assertRelative(0.543696713754 / unit, logistic.parameter("b"));
        assertRelative(2.009493818494, logistic.standardError("a"));
      }
      LikelihoodFit poisson =
          converged(
              "mu = exp(a + b*x); y*log(mu) - mu - lgamma(y + 1)",
              Map.of("x", scaled(X, unit), "y", new double[] {1, 0, 2, 3, 2, 5, 4, 9, 8, 14}));
      assertRelative(-0.517858090289, poisson.parameter("a"));
      assertRelative(0.062338660561 / unit, poisson.standardError("b"));
    }
  }

  @Test
  void censoredRowsTakeTheOtherBranch() {
    double[] seen = {1, 1, 1, 0, 1, 1, 1, 0, 0, 1};
    LikelihoodFit fit =
        converged(
            "if(seen == 1, log(rate) - rate*z, -rate*z)",
            Map.of("z", scaled(Z, 1e6), "seen", seen));
    assertRelative(7 / (1e6 * Arrays.stream(Z).sum()), fit.parameter("rate"));
  }

  @Test
  void aMixtureIsFoundInAnyUnits() {
    Random random = new Random(1);
    double[] z =
        DoubleStream.generate(
                () ->
                    random.nextDouble() < 0.3
                        ? random.nextGaussian(10, 1)
                        : random.nextGaussian(15, 2))
            .limit(300)
            .toArray();
    String density = "log(w*exp(-(z - m1)^2/(2*s1^2))/s1 + (1 - w)*exp(-(z - m2)^2/(2*s2^2))/s2)";
    LikelihoodFit started =
        maximumLikelihood(density, Map.of("z", z)).from(0.3, 10, 1, 15, 2).run();
    for (double unit : UNITS) {
      LikelihoodFit fit = converged(density, Map.of("z", scaled(z, unit)));
      assertRelative(started.logLikelihood() - 300 * Math.log(unit), fit.logLikelihood());
      assertRelative(started.parameter("m1") * unit, fit.parameter("min(m1, m2)"));
      assertTrue(fit.parameter("min(s1, s2, w, 1 - w)") > 0, fit.toString());
    }
  }

  @Test
  void separableClassesHaveTheirMaximumAtInfinity() {
    var separable = Map.of("x", X, "y", new double[] {0, 0, 0, 0, 1, 1, 1, 1, 1, 1});
    for (String density :
        List.of(
            LOGISTIC,
            LOGISTICS.get(1),
            "log(if(y == 1, normcdf(a + b*x), 1 - normcdf(a + b*x)))")) {
      LikelihoodFit fit = maximumLikelihood(density, separable).run();
      assertEquals(Status.UNBOUNDED, fit.status(), fit.toString());
      assertTrue(fit.message().contains("a → −∞, b → +∞"), fit.message());
      assertTrue(fit.isUndetermined("b"));
    }
    assertTrue(maximumLikelihood(LOGISTIC, separable).within("b", 0, 3).run().converged());
    var oneGroup =
        Map.of(
            "x",
            X,
            "y",
            new double[] {0, 1, 0, 0, 1, 1, 0, 1, 1, 1},
            "g",
            new double[] {0, 1, 0, 0, 0, 1, 0, 0, 0, 0});
    LikelihoodFit fit = maximumLikelihood("e = a + b*x + c*g; y*e - softplus(e)", oneGroup).run();
    assertTrue(fit.message().contains("rising as c → +∞."), fit.toString());
    assertTrue(Double.isFinite(fit.standardError("b")));
  }

  @Test
  void aLimitingDistributionIsNoMaximum() {
    String student =
        "lgamma((n + 1)/2) - lgamma(n/2) - log(n)/2 - log(s) - (n + 1)/2*log(1 + ((z - m)/s)^2/n)";
    LikelihoodFit normal = maximumLikelihood(student, Map.of("z", X)).run();
    assertTrue(normal.message().contains("rising as n → +∞."), normal.toString());
    for (double[] same : new double[][] {{2, 2, 2}, {2.5}, {1e6, 1e6}}) {
      LikelihoodFit point =
          maximumLikelihood("-log(s) - (z - m)^2/(2*s^2)", Map.of("z", same)).run();
      assertTrue(point.message().contains("without limit as s → 0"), point.toString());
    }
  }

  @Test
  void laplacesMaximumIsOnAKinkAndHasItsTextbookErrors() {
    Random random = new Random(1);
    double[] z =
        random.doubles(201).map(u -> 100 + 3 * Math.log(u / random.nextDouble())).toArray();
    double median = Arrays.stream(z).sorted().toArray()[100];
    double scale = Arrays.stream(z).map(value -> Math.abs(value - median)).average().orElseThrow();
    LikelihoodFit fit = converged("-log(2*b) - abs(z - m)/b", Map.of("z", z));
    assertRelative(median, fit.parameter("m"));
    assertRelative(scale, fit.parameter("b"));
    assertEquals(1, fit.standardError("m") / (scale / Math.sqrt(201)), 0.02);
    assertRelative(4 - 2 * fit.logLikelihood(), fit.aic());
    assertTrue(fit.notes().toString().contains("outer products"), fit.notes().toString());
    // Huber's density has a continuous slope, so its Hessian serves.
    LikelihoodFit huber = converged("r = abs(z - m); -if(r < 2, r^2/2, 2*r - 2)", Map.of("z", z));
    double centre = huber.parameter("m");
    long near = Arrays.stream(z).filter(value -> Math.abs(value - centre) < 2).count();
    assertRelative(1 / Math.sqrt(near), huber.standardError("m"));
  }

  @Test
  void theEdgeOfTheDomainIsNamed() {
    assertRelative(
        7.3, converged("if(z <= top, -log(top), log(0))", Map.of("z", Z)).parameter("top"));
    var delayed = maximumLikelihood("if(z >= g, log(r) - r*(z - g), log(0))", Map.of("z", Z));
    LikelihoodFit fit = delayed.run();
    assertTrue(fit.message().contains("g up to the edge of its domain"), fit.toString());
    assertRelative(1 / (3.41 - 0.9), delayed.within("g", 0, 0.9).run().parameter("r"));
  }

  @Test
  void redundantParametersAreUndeterminedAndNotInfinite() {
    LikelihoodFit fit = converged("-log(s) - (z - a - b)^2/(2*s^2)", Map.of("z", Z));
    assertTrue(fit.isUndetermined("a") && !fit.isUndetermined("s"), fit.toString());
  }

  @Test
  void constantsBoundsAndAPartialStartAreKept() {
    var sentence = maximumLikelihood("log(k/s) + (k - 1)*log(z/s) - (z/s)^k", Map.of("z", Z));
    assertRelative(3.41, sentence.where("k", 1).run().parameter("s"));
    LikelihoodFit bounded = sentence.within("k", 0.1, 1).run();
    assertTrue(bounded.converged() && bounded.isOnBound("k"), bounded.toString());
    assertRelative(3.41, bounded.parameter("s"));
    assertRelative(1.9807806317965382, sentence.from(Map.of("k", 5)).run().parameter("k"));
    var outside = sentence.from(1, -1).run();
    assertTrue(outside.message().contains("log density of row 1"), outside.message());
    assertThrows(IllegalArgumentException.class, () -> maximumLikelihood("z = a", Map.of("z", Z)));
  }

  /** With 200,000 rows, the first few of which form a group. */
  private static Map<String, double[]> withRareGroup(int members, int events) {
    double[] g = new double[200_000];
    double[] y = new double[g.length];
    Arrays.fill(g, 0, members, 1);
    Arrays.fill(y, 0, events, 1);
    Arrays.fill(y, 190_000, y.length, 1);
    return Map.of("g", g, "y", y);
  }

  @Test
  void aSampleOfSortedRowsWithRareEventsDoesNotMislead() {
    String density = "e = a + b*g; y*e - log(1 + exp(e))";
    for (int[] group : new int[][] {{3, 1}, {200, 1}, {2000, 900}}) {
      var sentence = maximumLikelihood(density, withRareGroup(group[0], group[1]));
      for (LikelihoodFit fit : List.of(sentence.run(), sentence.from(0, 0).run())) {
        assertTrue(fit.converged(), fit.toString());
        assertRelative(Math.log(10_000.0 / (190_000 - group[0])), fit.parameter("a"));
        assertRelative(Math.log((double) group[1] / (group[0] - group[1])), fit.parameter("a + b"));
      }
    }
    for (int members : new int[] {3, 2000}) {
      var sentence = maximumLikelihood(density, withRareGroup(members, 0));
      for (LikelihoodFit fit : List.of(sentence.run(), sentence.from(0, 0).run())) {
        assertTrue(fit.message().contains("rising as b → −∞."), fit.toString());
      }
    }
  }

  @Test
  void aSampleImprovesOnlyAPoorStartOfARunWithoutStops() {
    double[] z = new Random(1).doubles(200_000).map(u -> -Math.log(u) / 5).toArray();
    var sentence = maximumLikelihood("log(rate) - rate*z", Map.of("z", z));
    LikelihoodFit fit = sentence.from(1).run();
    assertRelative(z.length / Arrays.stream(z).sum(), fit.parameter("rate"));
    assertTrue(fit.notes().get(0).contains("6250 of the 200000 rows"), fit.notes().toString());
    assertTrue(sentence.from(fit.x()).run().iterations() <= 1);
    assertEquals(1, sentence.from(1).until(iterations(0)).run().parameter("rate"));
  }

  @Test
  void manyRowsGiveTheSameBitsOnAnyThreadsAndAgreeOverFiles(@TempDir Path folder)
      throws IOException {
    double[] z = new Random(1).doubles(40_000).map(u -> 2 - Math.log(u)).toArray();
    String density = "k*log(r) + (k - 1)*log(z) - r*z - lgamma(k)";
    LikelihoodFit one = maximumLikelihood(density, Map.of("z", z)).threads(1).run();
    assertArrayEquals(one.x(), maximumLikelihood(density, Map.of("z", z)).threads(3).run().x());
    for (int part = 0; part < 2; part++) {
      var lines = Arrays.stream(z, part * 20_000, (part + 1) * 20_000).mapToObj(Double::toString);
      Files.writeString(folder.resolve(part + ".csv"), "z\n" + String.join("\n", lines.toList()));
    }
    LikelihoodFit read = maximumLikelihood(density, files(folder + "/*.csv")).run();
    assertEquals(40_000, read.rowsUsed());
    assertRelative(one.standardError("k"), read.standardError("k"));
    assertArrayEquals(one.profileInterval("k", 0.9), read.profileInterval("k", 0.9), 1e-5);
  }
}
