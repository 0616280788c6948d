package dev.secant.method.constrained;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.view.internal.card.ProblemCards;
import dev.secant.view.internal.card.ResultCards;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class ConstrainedSentenceTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private static Minimization can() {
    return minimize(objective("r, h", "2*pi*r*(r + h)"))
        .subjectTo("pi*r^2*h = 330", "h <= 7")
        .within(0.1, 100);
  }

  private static Minimization rope() {
    return minimize(objective("x[n], y[n]", "sum(i = 0..n-1, y[i])").where("n", 51))
        .subjectTo(
            "for i = 0..n-2: (x[i+1] - x[i])^2 + (y[i+1] - y[i])^2 <= 0.04^2",
            "x[0] = 0",
            "y[0] = 0",
            "x[n-1] = 1",
            "y[n-1] = 0");
  }

  @Test
  void multipliersAreTheSlopesOfTheOptimum() {
    // The area is 2V/h + 2√(πVh).
    double[] slopes = {
      2 / 7.0 + Math.sqrt(Math.PI * 7 / 330), -660 / 49.0 + Math.sqrt(Math.PI * 330 / 7)
    };
    assertArrayEquals(slopes, can().run().multipliers(), 1e-8);
    Result fence =
        maximize(objective("a, b", "a*b"))
            .subjectTo("2*a + b <= 100", "1 <= a <= 90")
            .within(0, 100)
            .run();
    assertEquals(1250, fence.value(), 1e-8);
    assertEquals(25, fence.multipliers()[0], 1e-8);
    assertEquals(0, fence.multipliers()[1]);
    assertEquals(1250, fence.history().column("value")[fence.iterations()], 1e-8);
  }

  @Test
  void activeBoundsAreMetExactly() {
    Result result =
        minimize(objective("x, y, z", "x - y + (z - 1)^2"))
            .subjectTo("x + y + z <= 9")
            .within(0, 3)
            .within("z", 2, 2)
            .run();
    assertArrayEquals(new double[] {0, 3, 2}, result.x());
  }

  @Test
  void everySourceStacksInOrder() {
    var bowl = objective("x[4]", "sum(i = 0..3, (x[i] - 5)^2)");
    Result result =
        minimize(bowl)
            .subjectTo(new DMatrixRMaj(new double[][] {{1, 0, 0, 0}}), -NONE, 1)
            .subjectTo("x[1] <= top[0]")
            .subjectTo(rows(4).add(element("a", "a^2"), 1, i -> new int[] {2}), 0, 9)
            .subjectTo(sum(4).add(element("a", "a^3"), new int[] {3}), 64, 64)
            .where("top", new double[] {2})
            .from(1, 1, 1, 1)
            .run();
    assertArrayEquals(new double[] {1, 2, 3, 4}, result.x(), 1e-9);
    assertArrayEquals(new double[] {-8, -6, -4 / 6.0, -2 / 48.0}, result.multipliers(), 1e-8);
  }

  @Test
  void maximizeServesEveryMinimizer() {
    var hill = objective("x, y", "7 - (x - 1)^2 - (y + 2)^4 - y^2");
    double top = maximize(hill).run().value();
    assertEquals(top, maximize(hill).with(lbfgs()).run().value(), 1e-10);
    assertEquals(top, maximize(objective(2, x -> hill.value(x))).run().value(), 1e-10);
    assertEquals(
        top, -minimize(objective("x, y", "(x - 1)^2 + (y + 2)^4 + y^2 - 7")).run().value(), 1e-10);
    Result reached = maximize(hill).until(targetValue(0)).run();
    assertTrue(reached.converged() && reached.value() >= 0 && reached.iterations() > 0);
    assertArrayEquals(hill.gradient(reached.x()), reached.gradient(), 1e-12);
    assertEquals(
        9, maximize(objective("x", "x^2")).within(-3, 2).from(1).multistart().run().value(), 1e-9);
  }

  @Test
  void namedStopsNeedAFeasiblePoint() {
    var sentence = minimize(objective("x, y", "x^2 + y^2")).subjectTo("x + y >= 2");
    for (Stop stop : List.of(gradientNorm(1e-7), maxGradient(1e-7), relativeGradient(1e-7))) {
      Result result = sentence.until(stop).run();
      assertTrue(result.converged(), result::toString);
      assertEquals(2, result.value(), 1e-5);
    }
    assertEquals(0, sentence.until(targetValue(5)).run().violation(), 1e-7);
    assertEquals(
        Status.INFEASIBLE,
        sentence.subjectTo("x + y <= 1").until(gradientNorm(1e3)).run().status());
    assertTrue(sentence.until(seconds(20)).run().converged());
    assertEquals(Status.ITERATION_LIMIT, sentence.until(iterations(1)).run().status());
  }

  @Test
  void aRunContinuesFromAResultOrACheckpoint(@TempDir Path folder) {
    Result whole = rope().run();
    assertTrue(whole.converged(), whole::toString);
    Minimization rope = rope();
    Result continued = rope.from(rope.until(iterations(6)).run()).run();
    Path file = folder.resolve("rope");
    rope().checkpoint(file).until(iterations(6)).run();
    for (Result result : List.of(continued, rope().checkpoint(file).run())) {
      assertEquals(whole.iterations(), result.iterations());
      assertArrayEquals(whole.x(), result.x(), 1e-9);
    }
    assertTrue(rope().checkpoint(file).run().converged());
    assertThrows(
        IllegalArgumentException.class, () -> rope().subjectTo("y[9] = 3").checkpoint(file).run());
  }

  @Test
  void refusesWhatItCannotHonour() {
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> can().with(lbfgs()).run())
            .getMessage()
            .contains("subjectTo"));
    assertThrows(
        IllegalArgumentException.class, () -> can().subjectTo(objective("r, h", "r"), 2, 1));
    assertThrows(
        IllegalArgumentException.class, () -> can().subjectTo(objective("h, r", "r"), 0, 1));
    assertThrows(IllegalArgumentException.class, () -> can().subjectTo("r + w <= 1").run());
  }

  @Test
  void theTableAndTheCardShowPrices() {
    Result result = can().subjectTo("r >= 1").run();
    assertEquals(
        List.of("active", "active", "inactive"), table(result).stringColumn("state").asList());
    assertArrayEquals(result.multipliers(), table(result).doubleColumn("price").asDoubleArray());
    String card = ResultCards.of(result).text();
    assertTrue(card.contains("h <= 7") && card.contains("price"), card);
    assertTrue(ProblemCards.of(can().problem()).text().contains("h <= 7"));
  }

  @Test
  void aSweepTellsConstraintsApart(@TempDir Path folder) {
    for (double side : new double[] {1, 2}) {
      var problem = maximize(objective("x", "x")).subjectTo("x <= " + side).problem();
      Table table =
          table(sweep(problem).with(interiorPoint()).checkpoint(folder.resolve("runs.csv")).run());
      assertEquals(side, table.doubleColumn("value").get(0), 1e-9);
    }
  }
}
