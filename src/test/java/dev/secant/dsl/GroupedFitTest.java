package dev.secant.dsl;

import static dev.secant.Secant.*;
import static dev.secant.dsl.IntervalTest.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.run.SolveException;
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
import tech.tablesaw.api.Table;

class GroupedFitTest {
  private static final String DECAY = "y = a*exp(-k*t)";
  private static final Table SAMPLES =
      table(
          "sample, t, y, isB",
          List.of(
              List.of("A", 0, 10.2, 0),
              List.of("<b>B", 0, 5.0, 1),
              List.of("A", 1, 6.1, 0),
              List.of("A", 3, 2.2, 0),
              List.of("<b>B", 1, 3.1, 1),
              List.of("<b>B", 3, 1.1, 1)));

  @Test
  void groupsEqualDummyColumnsAsFormulaAndAsCode(@TempDir Path folder) throws IOException {
    Fit dummy = fit("y = (p*(1 - isB) + q*isB)*exp(-k*t)", SAMPLES).weights("1/y").run();
    Fitting code = fit("y", "t", "a, k", (x, p) -> p[0] * Math.exp(-p[1] * x[0]), SAMPLES);
    for (Fitting sentence : List.of(fit(DECAY, SAMPLES), code)) {
      Fit fit = sentence.perGroup("sample", "a").weights("1/y").run();
      assertTrue(fit.converged(), fit.toString());
      assertEquals(List.of("a[A]", "a[<b>B]", "k"), fit.problem().variables());
      assertArrayEquals(dummy.x(), fit.x(), 1e-6);
      assertArrayEquals(dummy.residuals(), fit.residuals(), 1e-6);
      assertArrayEquals(
          dummy.predictionBand(SAMPLES, 0.9)[1], fit.predictionBand(SAMPLES, 0.9)[1], 1e-6);
      assertEquals(dummy.standardError("q/p"), fit.standardError("a[<b>B]/a[A]"), 1e-8);
      assertArrayEquals(dummy.profileInterval("p", 0.95), fit.profileInterval("a[A]", 0.95), 1e-5);
      assertEquals(dummy.aic(), fit.aic(), 1e-6);
      assertEquals(dummy.predict(0, 2), fit.curve("A").predict(2), 1e-6);
      assertEquals("<b>B", residualTable(fit).stringColumn("sample").get(1));
      refused("curve(\"A\")", () -> fit.predict(2));
      save(plot(fit).logX().logY(), folder.resolve("fit.svg"));
      assertFalse(Files.readString(folder.resolve("fit.svg")).contains("<b>B"));
    }
  }

  @Test
  void startsBoundsAndConstantsMayComeBeforeOrAfterTheGroups() {
    Fit before = fit(DECAY, SAMPLES).from(7, 1).within("a", 0, 8).perGroup("sample", "a").run();
    Fitting grouped = fit(DECAY, SAMPLES).perGroup("sample", "a");
    Fit after = grouped.within("a", 0, 8).from(Map.of("a", 7)).run();
    assertTrue(after.isOnBound("a[A]") && !after.isOnBound("a[<b>B]"));
    assertArrayEquals(before.x(), after.x(), 1e-6);
    Fit held = grouped.within("a[A]", 0, 8).where("k", before.parameter("k")).run();
    assertArrayEquals(before.array("a"), held.x(), 1e-6);
    assertEquals(10.2, fit(DECAY, SAMPLES).perGroup("isB", "a").run().parameter("a[0]"), 0.1);
    refused("[a, k]", () -> grouped.perGroup("sample", "b"));
    refused("no column \"batch\"", () -> fit(DECAY, SAMPLES).perGroup("batch", "a"));
  }

  @Test
  void peaksInDifferentPlacesNeedNoStart() {
    Random random = new Random(1);
    double[] centres = random.doubles(40, 420e-9, 680e-9).toArray();
    double[] group = IntStream.range(0, 4000).map(i -> i / 100).asDoubleStream().toArray();
    double[] x = IntStream.range(0, 4000).mapToDouble(i -> 400e-9 + 3e-9 * (i % 100)).toArray();
    double[] y = new double[x.length];
    Arrays.setAll(
        y,
        i ->
            1e5 * Math.exp(-Math.pow((x[i] - centres[i / 100]) / 8e-9, 2))
                + 2e3 * random.nextGaussian());
    Fit fit =
        fit("y = a*exp(-((x - m)/w)^2)", Map.of("g", group, "x", x, "y", y))
            .perGroup("g", "a", "m")
            .run();
    assertTrue(fit.converged(), fit.toString());
    assertArrayEquals(centres, fit.array("m"), 1e-9);
  }

  /** Parallel lines: the slope's variance is s²/Σ(t − 1.5)², and the last group has one row. */
  @Test
  void aThousandGroupsHaveTheTextbookErrors() {
    Random random = new Random(1);
    double[] group = IntStream.range(0, 4001).map(i -> i / 4).asDoubleStream().toArray();
    double[] t =
        IntStream.range(0, 4001).map(i -> i == 4000 ? 1 : i % 4).asDoubleStream().toArray();
    double[] y =
        IntStream.range(0, 4001)
            .mapToDouble(i -> group[i] + 2 * t[i] + random.nextGaussian())
            .toArray();
    Fitting lines = fit("y = a + b*t", Map.of("g", group, "t", t, "y", y));
    Fit fit = lines.perGroup("g", "a").run();
    assertTrue(fit.converged(), fit.toString());
    assertEquals(2999, fit.degreesOfFreedom());
    double s = fit.residualStandardDeviation();
    assertEquals(s / Math.sqrt(5000), fit.standardError("b"), 1e-10);
    assertEquals(s * Math.sqrt(0.25 + 2.25 / 5000), fit.standardError("a[7]"), 1e-10);
    assertEquals(s / Math.sqrt(2), fit.standardError("a[7] - a[8]"), 1e-10);
    assertEquals(2.25 / 5000 / (0.25 + 2.25 / 5000), fit.correlation("a[7]", "a[8]"), 1e-10);
    assertArrayEquals(fit.confidenceInterval("b", 0.95), fit.profileInterval("b", 0.95), 1e-6);

    Fit separate = lines.perGroup("g", "a", "b").run();
    assertEquals(2000, separate.degreesOfFreedom());
    assertTrue(separate.isUndetermined("b[1000]"));
    assertEquals(
        separate.residualStandardDeviation() / Math.sqrt(5), separate.standardError("b[3]"), 1e-10);
  }

  @Test
  void anExceptionInCodeArrivesAsItsCause() {
    Fitting faulty = fit("a", (x, p) -> p[1] * x, DOSE, RESPONSE);
    for (Fitting sentence : List.of(faulty, faulty.from(1), faulty.from(1).loss(huber()))) {
      assertInstanceOf(
          IndexOutOfBoundsException.class,
          assertThrows(SolveException.class, sentence::run).getCause());
    }
  }

  @Test
  void codeIsNeverEvaluatedOutsideItsBounds() {
    Fitting.Curve guarded =
        (x, p) -> {
          assertTrue(p[0] >= 1 && p[1] >= 0 && p[1] <= 3, Arrays.toString(p));
          return p[0] * x / (p[1] + x);
        };
    Fit fit =
        fit("V, K", guarded, DOSE, RESPONSE)
            .within("V", 1, 1e3)
            .within("K", 0, 3)
            .loss(huber())
            .run();
    assertTrue(fit.converged() && fit.isOnBound("K"), fit.toString());
    assertEquals(3, fit.profileInterval("K", 0.95)[1]);
    plot(fit).logX();
  }
}
