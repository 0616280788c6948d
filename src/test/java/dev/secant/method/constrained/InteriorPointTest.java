package dev.secant.method.constrained;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.method.constrained.HockSchittkowski.Case;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InteriorPointTest {
  private static void assertSolves(double optimum, Result result) {
    assertTrue(result.converged(), result::toString);
    assertEquals(optimum, result.value(), 1e-8 * Math.max(1, Math.abs(optimum)), result::toString);
    assertTrue(result.violation() <= 1e-7, result::toString);
  }

  /** The same problem in code, which hides the second derivatives, or all derivatives. */
  static ConstrainedProblem coded(ConstrainedProblem problem, boolean gradients) {
    VectorFunction all = problem.constraints();
    VectorFunction values = residuals(problem.size(), all.outputs(), all::evaluate);
    Objective function =
        gradients
            ? objective(problem.size(), problem::evaluate)
            : objective(problem.size(), x -> problem.value(x));
    ConstrainedProblem coded =
        ConstrainedProblem.of(
                function.named(problem.name()).startingAt(problem.start().orElseThrow()))
            .subjectTo(
                gradients ? values.adjoint(all::applyAdjoint) : values,
                problem.lowerSides(),
                problem.upperSides());
    return problem.bounds().map(coded::within).orElse(coded);
  }

  @Test
  void reachesThePublishedOptima() {
    for (Case known : HockSchittkowski.all()) {
      assertSolves(known.optimum(), solve(known.problem()).run());
    }
  }

  @Test
  void reachesThemWithGradientsOrValuesAlone() {
    for (Case known : HockSchittkowski.all()) {
      assertSolves(known.optimum(), solve(coded(known.problem(), true)).run());
      assertSolves(known.optimum(), solve(coded(known.problem(), false)).run());
    }
  }

  @Test
  void handlesDependentAndSurplusEquations() {
    var bowl = objective("x, y", "x^2 + y^2");
    assertSolves(0.5, minimize(bowl).subjectTo("x + y = 1", "2*x + 2*y = 2").run());
    assertSolves(
        5,
        minimize(bowl)
            .subjectTo("x + y = 3", "x*y = 2", "y - x^2 = 1", "y^2 = 4")
            .from(3, 3)
            .run());
  }

  @Test
  void solvesProblemsWithoutAnInteriorOrMultipliers() {
    assertSolves(
        2,
        minimize(objective("x, y", "(x - 1)^2 + (y - 1)^2"))
            .subjectTo("x + y <= 0")
            .within(0, 5)
            .run());
    Result cusp =
        minimize(objective("a, b", "(a - 2)^2 + b^2"))
            .subjectTo("(1 - a)^3 >= b")
            .within(0, 10)
            .run();
    assertEquals(1, cusp.value(), 1e-4);
  }

  @Test
  void leavesSymmetricStarts() {
    assertSolves(
        -0.5, minimize(objective("x, y", "x*y")).subjectTo("x^2 + y^2 = 1").from(1, 1).run());
    assertSolves(1, minimize(objective("x, y", "x^2 + 2*y^2")).subjectTo("x^2 + y^2 = 1").run());
    assertSolves(
        1, maximize(objective("x, y", "x^2 + y^2")).subjectTo("x + y = 1").within(0, 1).run());
    assertSolves(-1, minimize(objective("x, y", "x^3 + y^2")).subjectTo("x^2 + y^2 <= 1").run());
  }

  @Test
  void staysInsideTheBoundsAndStepsAroundUndefinedPoints() {
    var entropy = objective("p[4]", "sum(i = 0..3, p[i]*log(p[i]))");
    Objective guarded =
        objective(
            4,
            (p, gradient) -> {
              assertTrue(Arrays.stream(p).allMatch(entry -> entry >= 0 && entry <= 1));
              return entropy.evaluate(p, gradient);
            });
    assertSolves(
        -Math.log(4), minimize(guarded).subjectTo("sum(i = 0..3, x[i]) = 1").within(0, 1).run());
    assertSolves(
        -Math.log(4),
        minimize(entropy).subjectTo("sum(i = 0..3, p[i]) = 1").from(5, 0.01, 3, 1).run());
    assertSolves(2, minimize(objective("x, y", "x + y")).subjectTo("log(x) + log(y) >= 0").run());
  }

  @Test
  void namesTheConflictAtThePointOfLeastViolation() {
    Result result =
        minimize(objective("x, y", "x^2 + y^2")).subjectTo("x >= 2", "y <= 5", "x <= 1").run();
    assertEquals(Status.INFEASIBLE, result.status());
    assertEquals(0.5, result.violation(), 1e-6);
    assertTrue(
        result.message().contains("x >= 2") && result.message().contains("x <= 1"),
        result.message());
    assertFalse(result.message().contains("y <= 5"), result.message());
    Result discs =
        minimize(objective("x, y", "y")).subjectTo("x^2 + y^2 <= 1", "(x - 4)^2 + y^2 <= 1").run();
    assertEquals(Status.INFEASIBLE, discs.status());
    assertArrayEquals(new double[] {2, 0}, discs.x(), 1e-5);
    Result boxed = minimize(objective("x, y", "x")).subjectTo("x + y = 3").within(0, 1).run();
    assertTrue(boxed.message().contains("bounds of"), boxed.message());
  }

  @Test
  void aTinyStartDoesNotFreezeItsVariable() {
    var bowl = minimize(objective("a, b", "(a - 1)^2 + (b - 2)^2")).subjectTo("a + b = 5");
    assertSolves(2, bowl.from(1e-16, 1).run());
    assertSolves(2, bowl.from(1e-11, 1).run());
  }

  @Test
  void acceptsAPointThatTheBoundsFix() {
    assertSolves(
        2, minimize(objective("a, b", "a + b")).subjectTo("a + b <= 3").within(1, 1).run());
  }

  @Test
  void pricesStayAccurateFarFromTheStart() {
    Result result =
        minimize(objective("a, b", "(a - 1e6)^2 + (b - 1e6)^2")).subjectTo("a - b >= 1").run();
    assertEquals(1, result.multipliers()[0], 1e-5);
  }

  @Test
  void tellsUnboundedFromUnattained() {
    assertEquals(
        Status.UNBOUNDED,
        minimize(objective("a, b", "-log(a)")).subjectTo("a >= 1", "b = a").run().status());
    assertEquals(
        Status.UNBOUNDED,
        maximize(objective("x, y", "x + y")).subjectTo("x - y <= 1").run().status());
    assertEquals(
        Status.UNBOUNDED, minimize(objective("x, y", "-x")).subjectTo("y >= x^2").run().status());
    assertEquals(
        Status.UNBOUNDED, minimize(objective("x, y", "x*y")).subjectTo("x + y = 1").run().status());
    assertFalse(
        minimize(objective("x, y", "y"))
            .subjectTo("x*y = 1", "x >= 1")
            .from(2, 1)
            .run()
            .converged());
  }

  @Test
  void keepsDenseRowsAndInnerSumsSparse() {
    int n = 20_000;
    var spread = objective("x[n]", "log(sum(i = 0..n-1, exp(x[i])))").where("n", n);
    assertSolves(Math.log(n) + 1, minimize(spread).subjectTo("sum(i = 0..n-1, x[i]) = n").run());
    var total = objective("x[n]", "sum(i = 0..n-1, x[i])").where("n", n);
    assertSolves(
        -Math.sqrt(n),
        minimize(total).subjectTo("sqrt(1 + sum(i = 0..n-1, x[i]^2)) <= sqrt(2)").run());
  }

  @Test
  void solvesLargeProblemsInCodeWithLimitedMemory() {
    int n = 300;
    Objective weighted =
        objective(
            n,
            (x, gradient) -> {
              Arrays.setAll(gradient, i -> (1 + i % 7) * x[i]);
              return IntStream.range(0, n).mapToDouble(i -> 0.5 * gradient[i] * x[i]).sum();
            });
    double compliance = IntStream.range(0, n).mapToDouble(i -> 1.0 / (1 + i % 7)).sum();
    assertSolves(
        0.5 * n * n / compliance,
        minimize(weighted).subjectTo("sum(i = 0..299, x[i]) >= 300").run());
    VectorFunction pairs =
        residuals(n, n / 2, (x, out) -> Arrays.setAll(out, k -> x[2 * k] * x[2 * k + 1]));
    var squares = objective("x[300]", "sum(i = 0..299, x[i]^2)");
    assertSolves(n, minimize(squares).subjectTo(pairs, 1, 1).within(0, 10).run());
  }
}
