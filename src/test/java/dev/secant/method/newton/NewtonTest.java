package dev.secant.method.newton;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class NewtonTest {
  private static final Objective VALLEY = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2");

  @Test
  void takesAHessianAGradientOrOnlyValues() {
    Objective gradient = objective(2, VALLEY::evaluate);
    Objective values = objective(2, (double[] x) -> VALLEY.value(x));
    for (Objective problem : List.of(VALLEY, gradient, values)) {
      var sentence = minimize(problem).from(-1.2, 1).with(newton());
      assertArrayEquals(new double[] {1, 1}, converged(sentence.run()).x(), 1e-6);
      Result capped = sentence.within(new double[] {-2, -2}, new double[] {0.5, 2}).run();
      assertArrayEquals(new double[] {0.5, 0.25}, converged(capped).x(), 1e-6);
    }
  }

  @Test
  void differencesLeaveTheHessianAlone() {
    Objective guarded =
        VALLEY.withHessian(
            x -> {
              throw new AssertionError("asked for the Hessian");
            });
    for (Newton method : List.of(newton(), newton().step(moreSorensen()))) {
      converged(minimize(guarded).from(-1.2, 1).with(method.differences()).run());
    }
  }

  @Test
  void anInnerProductPreconditions() {
    double[] weights = IntStream.rangeClosed(1, 60).mapToDouble(i -> Math.pow(1.2, i)).toArray();
    LinearOperator hessian = LinearOperator.diagonal(weights);
    Objective bowl =
        objective(
                60,
                (x, g) -> {
                  hessian.apply(x, g);
                  return Vectors.dot(x, g) / 2;
                })
            .withHessian(x -> hessian)
            .withInnerProduct(InnerProduct.weighted(weights));
    var sentence =
        minimize(bowl).from(new Random(1).doubles(60).toArray()).until(relativeGradient(1e-10));
    assertEquals(1, converged(sentence.with(newton()).run()).count(Work.PRODUCTS));
    Result plain = sentence.with(newton().diagonalPreconditioner()).run();
    assertTrue(converged(plain).count(Work.PRODUCTS) > 60);
  }

  @Test
  void theFirstRadiusHoldsTheFirstTrial() {
    for (Newton method : List.of(newton(), newton().step(steihaugToint()))) {
      List<Double> seen = new ArrayList<>();
      Objective parabola =
          objective(
                  1,
                  (x, g) -> {
                    seen.add(x[0]);
                    g[0] = x[0];
                    return x[0] * x[0] / 2;
                  })
              .withHessian(x -> LinearOperator.diagonal(1));
      converged(minimize(parabola).from(8).with(method.radius(0.25)).run());
      assertEquals(7.75, seen.get(1), 1e-14);
    }
  }

  @Test
  void theExactStepLeavesASaddle() {
    Objective wells = objective("x, y", "x^2 + (y^2 - 1)^2");
    Result result = minimize(wells).from(1, 0).with(newton().step(moreSorensen())).run();
    assertEquals(0, converged(result).value(), 1e-14);
  }

  @Test
  void aRunContinuedInPiecesStillDetectsUnboundedness() {
    var sentence = minimize(objective("x, y", "x + y")).with(newton().step(steihaugToint()));
    Result pieces = sentence.until(iterations(10)).run();
    while (pieces.status() == Status.ITERATION_LIMIT) {
      pieces = sentence.from(pieces).until(iterations(10)).run();
    }
    assertEquals(Status.UNBOUNDED, pieces.status());
    assertArrayEquals(sentence.run().x(), pieces.x());
  }

  @Test
  void optionsThatExcludeEachOtherAreRefusedByName() {
    assertRefused("accuracy(100)", () -> newton().accuracy(100).step(moreSorensen()));
    assertRefused("lineSearch(", () -> newton().step(moreSorensen()).lineSearch(wolfe()));
    assertRefused("radius(...)", () -> newton().radius(1).lineSearch(wolfe()));
    assertRefused("radius is 0", () -> newton().radius(0));
    assertRefused("earlyExit()", () -> minimize(VALLEY).with(newton().earlyExit()).run());
  }

  @Test
  void theTextSpellsOutEverySettingButTheName() {
    assertEquals("newton()", newton().named("mine").toString());
    assertEquals(
        "newton().step(gaussSeidel()).differences().radius(2)",
        newton().radius(2).differences().step(gaussSeidel()).toString());
  }

  /** At 0 the Hessian is a singular Laplacian, and the gradient is not in its range. */
  @Test
  void aNewtonSystemWithoutASolutionIsGivenUpEarly() {
    var chain =
        objective(
                "x[n]",
                "sum(i = 0..n-2, 2.5*x[i+1] - 1.5*x[i] + (x[i] - x[i+1])^2 + sin(x[i] + x[i+1]))")
            .where("n", 20_000);
    Result result = converged(minimize(chain).within(-1.5, 3).with(newton()).run());
    assertTrue(result.count(Work.INNER_ITERATIONS) < 300, result::toString);
  }

  private static Result converged(Result result) {
    assertTrue(result.converged(), result::toString);
    return result;
  }

  private static void assertRefused(String part, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(part), message);
  }
}
