package dev.secant.run;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.problem.Objective;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DriverTest {
  private static final Objective VALLEY =
      objective(
              2,
              (x, g) -> {
                double gap = x[1] - x[0] * x[0];
                g[0] = -400 * x[0] * gap - 2 * (1 - x[0]);
                g[1] = 200 * gap;
                return 100 * gap * gap + (1 - x[0]) * (1 - x[0]);
              })
          .startingAt(-1.2, 1);

  @Test
  void convergedNamesATestThatHolds() {
    Result result = minimize(VALLEY).until(iterations(500), maxGradient(1e-9)).run();
    assertTrue(result.converged());
    assertTrue(result.message().contains("maxGradient"), result.message());
    assertTrue(Math.abs(result.gradient()[0]) <= 1e-9 && Math.abs(result.gradient()[1]) <= 1e-9);
    assertEquals(List.of(false, true), result.readings().stream().map(Reading::holds).toList());
  }

  @Test
  void theDefaultTestIsNotFooledByAFarStart() {
    for (double far : new double[] {10, 1e3, -1e4, 1e5}) {
      Result result = minimize(VALLEY).with(lbfgs()).from(far, far).run();
      assertTrue(result.converged(), result.toString());
      assertArrayEquals(new double[] {1, 1}, result.x(), 1e-5, result.toString());
    }
    assertEquals(2, minimize(objective("x", "cosh(x - 2)")).from(300).run().x()[0], 1e-4);
    Result atZero = minimize(objective("x, y", "x^4 + 3*y^2")).from(5, 7).run();
    assertTrue(atZero.converged() && atZero.iterations() < 300, atZero.toString());
  }

  @Test
  void observersSeeEveryRowOfTheHistory() {
    List<Iterate> seen = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    Result result = minimize(VALLEY).observe(seen::add).observe(at -> points.add(at.x())).run();
    assertArrayEquals(
        result.history().column("value"), seen.stream().mapToDouble(Iterate::value).toArray());
    assertArrayEquals(new double[] {-1.2, 1}, points.get(0));
    assertArrayEquals(result.x(), points.get(result.iterations()));
    assertThrows(IllegalStateException.class, () -> seen.get(0).x());
  }

  @Test
  void aContinuedRunEqualsTheUninterruptedOne() {
    Result whole = minimize(VALLEY).with(lbfgs().memory(3)).until(iterations(20)).run();
    var half = minimize(VALLEY).with(lbfgs().memory(3)).until(iterations(10));
    Result first = half.run();
    for (int again = 0; again < 2; again++) {
      Result second = half.from(first).run();
      assertArrayEquals(whole.x(), second.x());
      assertEquals(whole.evaluations(), second.evaluations());
      assertArrayEquals(whole.history().column("value"), second.history().column("value"));
    }
    assertEquals(10, first.iterations());
  }

  @Test
  void anInterruptKeepsTheBestPointAndEndsTheThreadsLaterRuns() {
    AtomicInteger calls = new AtomicInteger();
    Objective interrupting =
        objective(
            2,
            (x, g) -> {
              if (calls.incrementAndGet() == 12) {
                Thread.currentThread().interrupt();
              }
              return VALLEY.evaluate(x, g);
            });
    try {
      Result result = minimize(interrupting).from(-1.2, 1).run();
      assertEquals(Status.INTERRUPTED, result.status());
      assertEquals(12, result.evaluations());
      assertEquals(VALLEY.value(result.x()), result.value());
      assertThrows(CancellationException.class, () -> minimize(VALLEY).run());
      assertSame(result, lastResult());
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void ownStopsWork() {
    Result stopped = minimize(VALLEY).until(Stop.when("x > 0", at -> at.x()[0] > 0)).run();
    assertEquals(Status.STOPPED, stopped.status());
    assertTrue(stopped.x()[0] > 0);
    Result near =
        minimize(VALLEY).until(Stop.test("error", at -> Math.abs(at.x()[0] - 1), 1e-3)).run();
    assertTrue(near.converged());
    assertEquals(1, near.x()[0], 1e-3);
    assertEquals(Status.TIME_LIMIT, minimize(VALLEY).until(seconds(0)).run().status());
  }

  @Test
  void aStopThatCannotApplyIsRefusedByName() {
    var refusal =
        assertThrows(
            IllegalArgumentException.class, () -> minimize(VALLEY).until(residualNorm(1)).run());
    assertTrue(refusal.getMessage().contains("residualNorm"));
  }

  @Test
  void theRoundingLimitIsAnOutcomeOfItsOwn() {
    Objective wavy =
        objective(
            3,
            (x, g) -> {
              double f = 0;
              for (int i = 0; i < 3; i++) {
                f += Math.exp(x[i]) - (i + 2.3) * x[i] + 0.1 * x[i] * x[(i + 1) % 3];
                g[i] = Math.exp(x[i]) - (i + 2.3) + 0.1 * (x[(i + 1) % 3] + x[(i + 2) % 3]);
              }
              return f;
            });
    Result result = minimize(wavy).until(targetValue(-100)).run();
    assertEquals(Status.ROUNDING_LIMIT, result.status());
    assertTrue(result.gradientNorm() < 1e-13);
  }

  @Test
  void aStallOnAKinkIsNoSuccess() {
    Result result =
        minimize(objective("x, y", "100*abs(y - x^2) + abs(1 - x)"))
            .with(lbfgs().memory(1))
            .from(-1.2, 1)
            .run();
    assertTrue(!result.converged() || result.value() < 1e-8, result.toString());
  }

  @Test
  void aLargeConstantDoesNotSwampDifferences() {
    Result result =
        minimize(objective(2, x -> 1e9 + Math.pow(x[0] - 1, 2) + 5 * Math.pow(x[1] - 1, 2))).run();
    assertArrayEquals(new double[] {1, 1}, result.x(), 1e-4);
  }

  @Test
  void valuesOnlyCountsEveryCall() {
    AtomicInteger calls = new AtomicInteger();
    Result result =
        minimize(
                objective(
                    2,
                    x -> {
                      calls.incrementAndGet();
                      return VALLEY.value(x);
                    }))
            .from(-1.2, 1)
            .run();
    assertTrue(result.converged(), result.toString());
    assertArrayEquals(new double[] {1, 1}, result.x(), 1e-6);
    assertEquals(calls.get(), result.evaluations());
  }
}
