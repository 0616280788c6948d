package dev.secant.dsl;

import static dev.secant.Secant.*;
import static dev.secant.Secant.iterations;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.problem.internal.fit.FitKernel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.run.Status;
import dev.secant.view.internal.Displays;
import dev.secant.view.internal.Fits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class FitTest {
  private static final double NAN = Double.NaN;
  private static final double[] T = {0, 1, 2, 3, 4};
  private static final double[] Y = {5.1, 3.0, 1.9, 1.1, 0.7};
  private static final Map<String, double[]> DECAY = Map.of("t", T, "y", Y);

  private static Map<String, double[]> sampled(
      double from, double to, int count, DoubleUnaryOperator curve) {
    double[] t =
        IntStream.range(0, count).mapToDouble(i -> from + (to - from) * i / (count - 1)).toArray();
    return Map.of("t", t, "y", Arrays.stream(t).map(curve).toArray());
  }

  private static void refused(String part, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(part), message);
  }

  @Test
  void aLineHasTheTextbookEstimatesAndErrors() {
    // The mean of t is 2, Σ(t - 2)² = 10, Σ(t - 2)y = -10.7 and Σ(y - 2.36)² = 12.472.
    Fit line = Fitting.of("y = a + b*t", DECAY).run();
    double variance = (12.472 - 1.07 * 10.7) / 3;
    assertArrayEquals(new double[] {4.5, -1.07}, line.x(), 1e-12);
    assertEquals(3, line.degreesOfFreedom());
    assertEquals(3 * variance, line.residualSumOfSquares(), 1e-12);
    assertEquals(Math.sqrt(variance / 10), line.standardError("b"), 1e-12);
    assertEquals(variance * (0.2 + 0.4), line.covariance()[0][0], 1e-12);
    assertEquals(-variance * 0.2, line.covariance()[0][1], 1e-12);
    assertEquals(-2 / Math.sqrt(6), line.correlation("a", "b"), 1e-12);
    assertEquals(4.5 - 10.7, line.predict(10), 1e-11);
    assertEquals(0.6, line.residuals()[0], 1e-12);
    assertArrayEquals(line.fitted(), line.predict(DECAY));
  }

  @Test
  void eitherSideMayBeAFormula() {
    Fit plain = Fitting.of("y = a*exp(-k*t)", DECAY).run();
    assertTrue(plain.converged(), plain.toString());
    Fit turned = Fitting.of("a*exp(-k*t) = y", DECAY).run();
    assertArrayEquals(plain.residuals(), turned.residuals());
    assertArrayEquals(plain.x(), Fitting.of("a*exp(-k*t) - y", DECAY).run().x(), 1e-12);
    assertArrayEquals(
        plain.x(), Fitting.of("y = a*exp(-k*t)", DECAY).with(gaussNewton()).run().x(), 1e-6);
    Map<String, double[]> exact = sampled(0, 4, 9, t -> 3 * Math.exp(-t / 2));
    assertArrayEquals(new double[] {3, 0.5}, Fitting.of("log(y/a) = -k*t", exact).run().x(), 1e-12);
  }

  @Test
  void weightsAreRelativeAndDeviationsAbsolute() {
    double[] sigma = {1, 2, 1, 0.5, 1};
    Map<String, double[]> data = Map.of("y", Y, "s", sigma);
    Fitting mean = Fitting.of("y = m", data);
    Fit known = mean.standardDeviations("s").run();
    assertEquals((5.1 + 0.75 + 1.9 + 4.4 + 0.7) / 7.25, known.parameter("m"), 1e-12);
    assertEquals(1 / Math.sqrt(7.25), known.standardError("m"), 1e-12);
    Fit relative = mean.weights("100/s^2").run();
    assertEquals(known.parameter("m"), relative.parameter("m"), 1e-12);
    assertEquals(
        Math.sqrt(known.residualSumOfSquares() / 4 / 7.25), relative.standardError("m"), 1e-12);
    Fit some = mean.weights(new double[] {1, 1, 0, NAN, 0}).run();
    assertEquals(
        List.of(2, 1, 1), List.of(some.rowsUsed(), some.rowsLeftOut(), some.degreesOfFreedom()));
    refused("row 2", () -> mean.standardDeviations(new double[] {1, 0, 1, 1, 1}));
    refused("row 4", () -> mean.weights("s - 1"));
    refused("5 rows", () -> mean.weights(new double[2]));
    refused("no column", () -> mean.weights("w"));
  }

  @Test
  void constantsMayComeBeforeOrAfterStartsAndBounds() {
    Fitting sentence = Fitting.of("y = a*exp(-k*t) + c", DECAY);
    Fit before = sentence.where("a", 5).from(1, 0).within("c", 0.5, 1).run();
    Fit after = sentence.from(9, 1, 0).within("c", 0.5, 1).where("a", 5).run();
    assertEquals(before.parameters(), after.parameters());
    Fit pinned = sentence.within("a", 5, 5).within("c", 0.5, 1).run();
    assertTrue(pinned.converged() && pinned.isOnBound("c"), pinned.toString());
    assertEquals(0.5, pinned.parameter("c"));
    assertEquals(NAN, pinned.standardError("c"));
    assertEquals(before.standardError("k"), pinned.standardError("k"), 1e-8);
    assertEquals(4, pinned.degreesOfFreedom());
  }

  @Test
  void untidyTablesAreFittedAndShown(@TempDir Path folder) throws IOException {
    IntColumn time = IntColumn.create("Time (s)", 0, 1, 2, 3, 4, 5).appendMissing();
    Table table =
        Table.create(
            time,
            DoubleColumn.create("<b>y", 5.1, 3.0, 1.9, 1.1, 0.7, NAN, 1),
            DoubleColumn.create("row", 1, NAN, 2, 5, 3, 1, 1),
            StringColumn.create("remark", "a", "", "", "", "", "", ""));
    Fit fit = Fitting.of("`<b>y` = a*exp(-k*`Time (s)`)", table).run();
    assertArrayEquals(Fitting.of("y = a*exp(-k*t)", DECAY).run().x(), fit.x(), 1e-12);
    assertEquals(2, fit.rowsLeftOut());
    assertTrue(fit.notes().contains("Left out 2 of 7 rows for missing values."));
    assertEquals(NAN, fit.predict(table)[6]);
    assertEquals(fit.standardError("k"), Fits.table(fit).doubleColumn("standardError").get(1));
    Fit two = Fitting.of("`<b>y` = a*`Time (s)` + b*row", table).run();
    assertEquals(List.of(1, 3, 4, 5), Fits.residuals(two).intColumn(0).asList());
    for (Fit each : List.of(fit, two)) {
      save(Fits.plot(each), folder.resolve("fit.svg"));
      assertFalse(Files.readString(folder.resolve("fit.svg")).contains("<b>y"));
      Map<String, String> shown = new HashMap<>(Displays.of(each).orElseThrow());
      assertTrue(shown.remove("text/plain").contains("standard error"));
      shown.values().forEach(markup -> assertFalse(markup.contains("<b>y"), markup));
    }
    refused("`Time (s)`", () -> Fitting.of("row = a*Time (s)", table));
    refused("`Time (s)`", () -> Fitting.of("row = a*time", table).run());
    refused("needs numbers", () -> Fitting.of("row = a*remark", table));
  }

  @Test
  void aMisspeltColumnIsNotTakenForAParameter() {
    Fitting wrong = Fitting.of("y = a*exp(-k*T)", DECAY);
    refused("Did you mean `t`?", wrong::run);
    refused("Did you mean `t`?", () -> wrong.from(Map.of("a", 1, "k", 1)));
    refused("only one column", () -> Fitting.of("y = a*exp(-k*x)", DECAY).run());
    refused("no parameter", () -> Fitting.of("y = t", DECAY));
    refused("no column", () -> Fitting.of("u = a*v", DECAY));
    refused("None of", () -> Fitting.of("y = a", Map.of("y", new double[] {NAN})));
    refused("infinite in row 2", () -> Fitting.of("y = a", Map.of("y", new double[] {1, 1 / 0.0})));
  }

  @Test
  void aTinyPeakIsRecovered() {
    var data = sampled(1, 2, 100, w -> 1.2e-8 * Math.exp(-Math.pow((w - 1.4) / 0.11, 2) / 2));
    Fitting sentence = Fitting.of("y = a*exp(-(t - m)^2/(2*s^2))", data);
    Fit fit = sentence.from(1.5e-8, 1.6, 0.2).run();
    assertTrue(fit.converged(), fit.toString());
    assertEquals(1.2e-8, fit.parameter("a"), 1e-19);
    assertEquals(1.4, fit.parameter("m"), 1e-11);
    assertEquals(0.11, Math.abs(fit.parameter("s")), 1e-11);
    Fit far = sentence.from(1e-8, -100, 0.01).run();
    assertTrue(
        far.status() == Status.STALLED || Math.abs(far.parameter("m") - 1.4) < 1e-9, far::toString);
  }

  @Test
  void aRateThatStartsOnAPlateauLeavesIt() {
    for (double end : new double[] {1e2, 1e3, 1e4, 1e7}) {
      var data = sampled(0, end, 11, t -> 800 * Math.exp(-3 * t / end) + 20);
      Fit fit = Fitting.of("y = a*exp(-k*t) + c", data).run();
      assertTrue(fit.converged(), fit.toString());
      assertEquals(3, end * fit.parameter("k"), 1e-9, fit.toString());
    }
    // With no amplitude the rate has no effect, and that is a true minimum.
    Fit none = Fitting.of("y = c - a*exp(-k*t)", DECAY).within("a", 0, 9).within("k", 0.1, 9).run();
    assertTrue(none.converged() && none.isOnBound("a"), none.toString());
    assertEquals(2.36, none.parameter("c"), 1e-9);
  }

  @Test
  void anInfiniteDerivativeIsNamed() {
    Fitting root = Fitting.of("y = a*sqrt(t - b)", sampled(1, 5, 5, Math::sqrt));
    Fit fit = root.from(1, 1).run();
    assertEquals(Status.NOT_FINITE, fit.status());
    assertTrue(fit.message().contains("row 1 has a derivative by b"), fit.message());
    assertEquals(NAN, fit.standardError("a"));
    assertTrue(Displays.of(fit).isPresent());
    assertArrayEquals(new double[] {1, 0}, root.from(3, 0.99).run().x(), 1e-10);
    Fit power = Fitting.of("y = a*t^b", sampled(0, 4, 5, t -> 2 * Math.pow(t, 1.5))).run();
    assertArrayEquals(new double[] {2, 1.5}, power.x(), 1e-10);
  }

  @Test
  void undeterminedParametersAreMarked() {
    Fit sum = Fitting.of("y = (a + b)*t", sampled(1, 5, 5, t -> 2 * t)).from(0, 0).run();
    assertTrue(sum.converged() && sum.isUndetermined("a") && sum.isUndetermined("b"));
    assertEquals(2, sum.parameter("a") + sum.parameter("b"), 1e-12);
    assertEquals(Double.POSITIVE_INFINITY, sum.standardError("a"));
    assertEquals(NAN, sum.covariance()[0][1]);
    Fit shifted = Fitting.of("y = a*exp(-k*t + c)", DECAY).run();
    assertTrue(shifted.converged() && shifted.isUndetermined("c"), shifted.toString());
    assertEquals(
        Fitting.of("y = a*exp(-k*t)", DECAY).run().standardError("k"),
        shifted.standardError("k"),
        1e-8);
    Fit few = Fitting.of("y = a + b*t + c*t^2", sampled(1, 2, 2, t -> 7 * t)).run();
    assertTrue(few.converged() && few.isUndetermined("c") && few.degreesOfFreedom() == 0);
  }

  @Test
  void anIllConditionedPolynomialKeepsItsDigits() {
    // The scaled condition number is about 1e9, which the normal equations cannot bear.
    var data = sampled(100, 104, 17, t -> 1 + t * (2 + t * (3 + t * (4 + 5 * t))));
    Fit fit = Fitting.of("y = a + b*t + c*t^2 + d*t^3 + f*t^4", data).run();
    // Rounding the data leaves no digit of a, so this is no convergence.
    assertTrue(
        fit.message().contains("Subtract an offset") && !fit.isUndetermined("a"), fit.toString());
    assertEquals(5, fit.parameter("f"), 1e-5);
  }

  @Test
  void slicesReduceAlikeOnAnyThreadsAndAfterSerialization() throws Exception {
    Random random = new Random(1);
    var data = sampled(0, 5, 40_001, t -> 3 * Math.exp(-t) + 0.1 * random.nextGaussian());
    Fitting sentence = Fitting.of("y = a*b*exp(-k*t) + c", data).where("c", 0);
    Fit fit = sentence.threads(3).run();
    assertArrayEquals(fit.x(), sentence.threads(1).run().x());
    assertTrue(fit.converged() && fit.isUndetermined("a"), fit.toString());
    assertEquals(1, fit.parameter("k"), 4 * fit.standardError("k"));
    FitProblem problem = (FitProblem) fit.problem();
    FitModel model = travelled(problem.model(), FitModel.class);
    List<IncrementalQr> parts = new ArrayList<>();
    for (int from = 0; from < problem.outputs(); from += FitKernel.SLICE) {
      int to = Math.min(problem.outputs(), from + FitKernel.SLICE);
      IncrementalQr part =
          FitKernel.linearizing(model).reduce(problem.rows().columns(), from, to, fit.x());
      parts.add(travelled(part, IncrementalQr.class));
    }
    assertArrayEquals(
        problem.reduce(fit.x(), () -> {}).residual(), IncrementalQr.merge(parts, 4).residual());
  }

  private static <V> V travelled(V value, Class<V> type) throws Exception {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return type.cast(
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject());
  }

  @Test
  void anotherFitGivesItsStartByName() {
    Fit first = Fitting.of("y = a*exp(-k*t)", DECAY).run();
    Fit turned = Fitting.of("y = exp(-k*t)*a", DECAY).from(first).until(iterations(0)).run();
    assertEquals(first.parameters(), turned.parameters());
  }

  @Test
  void badArgumentsAreNamed() {
    refused("the bounds of k", () -> Fitting.of("y = k*t", DECAY).within("k", 2, 1));
    Map<String, double[]> data = Map.of("y", Y, "error (V)", Y);
    refused("`error (V)`", () -> Fitting.of("y = a", data).standardDeviations("2*error (V)"));
    assertTrue(Fitting.of("a*t", DECAY).from(1).run().notes().toString().contains("fitted to 0"));
  }

  @Test
  void aRowThatIsLeftOutNeedsNoWeight() {
    Map<String, double[]> data =
        Map.of("y", new double[] {1, NAN, 3}, "v", new double[] {4, -1, 4});
    assertEquals(2, Fitting.of("y = m", data).standardDeviations("sqrt(v)").run().x("m"), 1e-12);
  }
}
