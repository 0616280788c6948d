package dev.secant.method.convergence;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.dsl.Fit;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The default convergence test on the kinds of problem that mislead a test on a norm. */
class DefaultTestTest {
  private static Result converged(Result result) {
    assertTrue(result.converged(), result::toString);
    return result;
  }

  private static void assertFails(Result result, Status status, String words) {
    assertEquals(status, result.status(), result::toString);
    assertTrue(result.message().contains(words), result::toString);
  }

  private static void assertRelative(double expected, double actual, double tolerance) {
    assertEquals(expected, actual, tolerance * Math.abs(expected));
  }

  /** The formula, and the same as code with only a gradient. */
  private static List<Objective> forms(String variables, String formula) {
    Objective exact = objective(variables, formula);
    return List.of(exact, objective(exact.size(), (Objective.Code) exact::evaluate));
  }

  private static List<VectorFunction> forms(VectorFunction exact) {
    return List.of(exact, residuals(exact.size(), exact.outputs(), exact::evaluate));
  }

  @Test
  void constantsOffsetsAndUnitsDoNotEndARunEarly() {
    for (Objective f : forms("x", "1e6 + cosh(x - 1)")) {
      assertEquals(1, converged(minimize(f).from(30).run()).x()[0], 1e-7);
    }
    for (Objective f : forms("x", "1e18 + (x - 1)^2")) {
      assertEquals(1, converged(minimize(f).run()).x()[0], 1e-7);
    }
    for (Objective f : forms("t", "cosh((t - 1.7e9)/10)")) {
      assertEquals(1.7e9, converged(minimize(f).from(1.7e9 + 30).run()).x()[0], 1e-4);
    }
    for (Objective f : forms("c, r", "(c/1e-9 - 2)^2 + (r/1000 - 5)^2")) {
      Result result = converged(minimize(f).run());
      assertRelative(2e-9, result.x()[0], 1e-9);
      assertRelative(5000, result.x()[1], 1e-9);
    }
  }

  @Test
  void variablesOfALargeProblemAreJudgedInTheirOwnUnits() {
    double[] units = IntStream.range(0, 400).mapToDouble(i -> i % 2 == 0 ? 1e-8 : 1e4).toArray();
    Objective code =
        objective(
            units.length,
            (x, g) -> {
              double f = 0;
              for (int i = 0; i < x.length; i++) {
                double u = x[i] / units[i] - 2;
                f += Math.cosh(u);
                g[i] = Math.sinh(u) / units[i];
              }
              return f;
            });
    Objective elements =
        sum(units.length)
            .add(element("x", "cosh(x/s - 2)").where("s", units), units.length, i -> new int[] {i});
    for (Objective f : List.of(code, elements)) {
      double[] x = converged(minimize(f).run()).x();
      IntStream.range(0, x.length).forEach(i -> assertRelative(2 * units[i], x[i], 1e-6));
    }
  }

  @Test
  void aMinimumAtZeroConvergesAtAnyMultiplicity() {
    for (String formula :
        List.of(
            "x^2 + y^2", "x^4 + (y - 1)^2", "(x + 0.1)^2 - 0.2*x + y^6", "cosh(x) + exp(y) - y")) {
      for (Objective f : forms("x, y", formula)) {
        Result result = converged(minimize(f).from(3, 2).run());
        assertEquals(0, result.x()[0], 1e-9, result::toString);
        assertTrue(result.iterations() < 300, result::toString);
      }
    }
  }

  @Test
  void minimaThatAreNotIsolatedConverge() {
    for (String formula :
        List.of(
            "(x + y - 2)^2",
            "(x^2 + y^2 - 1)^2",
            "(x*y - 6)^2",
            "(x - 1)^2 + 0*y",
            "max(0, x + y)^2")) {
      for (Objective f : forms("x, y", formula)) {
        assertEquals(0, converged(minimize(f).from(3, 0.5).run()).value(), 1e-20);
      }
    }
    var balanced = grid(33, 33).free("all").energy("(ux^2 + uy^2)/2 - cos(pi*x)*u");
    for (Minimizer method : List.of(multilevel(), lbfgs(), newton())) {
      var u = field(converged(minimize(balanced).with(method).run()));
      assertRelative(2 / (Math.PI * Math.PI), u.max() - u.min(), 1e-2);
    }
  }

  @Test
  void saddlesMaximaAndInflectionsAreLeft() {
    Map<String, Double> least =
        Map.of(
            "cos(x) + y^2", -1.0,
            "x^4 - x^2 + y^2", -0.25,
            "x*y + x^4 + y^4", -0.125,
            "x^3 + x^4 + y^2", -27.0 / 256,
            "(x - 1)^2 + (y^2 - 1)^2", 0.0,
            "((x/1e-9)^2 - 1)^2 + ((y/1e9)^2 - 1)^2", 0.0);
    least.forEach(
        (formula, value) ->
            forms("x, y", formula)
                .forEach(
                    f ->
                        assertEquals(value, converged(minimize(f).run()).value(), 1e-12, formula)));
    assertEquals(-1, converged(minimize(objective(1, x -> Math.cos(x[0]))).run()).value(), 1e-12);
    assertEquals(
        1, converged(minimize(objective("a, b, c", "2 - a*b*c")).within(0, 1).run()).value());
    assertEquals(-1, converged(minimize(objective("x", "-x^2")).within(0, 1).run()).value());
  }

  @Test
  void allenCahnLeavesZeroForOnePhase() {
    var energy = grid(65, 65).energy("0.05^2/2*(ux^2 + uy^2) + (1 - u^2)^2/4");
    assertRelative(0.0866491767, converged(minimize(energy).run()).value(), 1e-8);
    // An odd start stays odd, and ends on the saddle with an interface down the middle.
    var wide = grid(65, 65).energy("0.1^2/2*(ux^2 + uy^2) + (1 - u^2)^2/4");
    assertRelative(
        minimize(wide).run().value(),
        converged(minimize(wide).from(wide.sample("sin(2*pi*x)")).run()).value(),
        1e-9);
    Objective code = objective(energy.size(), (Objective.Code) energy::evaluate);
    assertTrue(converged(minimize(code).run()).value() < 0.2);
  }

  @Test
  void anUnboundedProblemNamesItsDirection() {
    var unbalanced = grid(65, 65).free("all").energy("(ux^2 + uy^2)/2 - (x^2 - 1/3)*u");
    assertFails(minimize(unbalanced).run(), Status.UNBOUNDED, "by the same constant");
    assertFails(
        minimize(objective("a, b, c", "(a + 2*b)^2 + 1e-3*b + (c - 1)^2")).run(),
        Status.UNBOUNDED,
        "(a: 1, b: -0.5)");
  }

  @Test
  void aMinimumAtInfinityIsNoConvergence() {
    for (String formula :
        List.of("exp(-x)", "1/x", "1 + exp(-x)", "log(1 + exp(-x))", "-tanh(x)")) {
      Result result = minimize(objective("x", formula)).from(1).run();
      assertFalse(result.converged(), result::toString);
      assertTrue(result.iterations() < 5000, result::toString);
    }
  }

  @Test
  void aValleyThatOneStepCrossedIsFoundAgain() {
    var peak =
        objective(
            "a, m, s",
            "sum(i = 0..99, (a*exp(-(1 + i/99 - m)^2/(2*s^2)) - 1.2*exp(-(i/99 - 0.4)^2/0.0242))^2)");
    assertEquals(1.4, converged(minimize(peak).from(2.569, 1.50976, 0.32867).run()).x()[1], 1e-7);
  }

  @Test
  void aFitThatRunsOffAsksForABetterStart() {
    double[] x = {1, 2, 3, 4, 5, 6, 7, 8};
    var line = Map.of("x", x, "y", Arrays.stream(x).map(t -> 2 * t).toArray());
    var step = Map.of("x", x, "y", Arrays.stream(x).map(t -> t > 4 ? 1 : 0).toArray());
    for (Fit fit :
        List.of(
            fit("y = a*(1 - exp(-k*x))", line).from(10, 0.1).run(),
            fit("y = V*x/(K + x)", line).from(10, 5).run(),
            fit("y = 1/(1 + exp(-k*(x - m)))", step).from(1, 4).run())) {
      assertFalse(fit.converged(), fit::toString);
      assertTrue(fit.message().contains("start"), fit::toString);
    }
    Fit redundant = fit("y = a*b*x", line).from(1, 1).run();
    assertEquals(2, converged(redundant).x()[0] * redundant.x()[1], 1e-12);
  }

  @Test
  void rootsAreFoundAtAnySize() {
    for (VectorFunction f : forms(equations("x", "x^2 = 1e-20"))) {
      assertRelative(1e-10, converged(solve(f).from(1).run()).x()[0], 1e-9);
    }
    var acid =
        equations(
            "ha, a, h, oh", "ha + a = 0.1", "h + 0.1 = oh + a", "h*a = 1.8e-5*ha", "h*oh = 1e-14");
    for (VectorFunction f : forms(acid)) {
      assertRelative(1.341570038e-9, converged(solve(f).from(1, 1, 1, 1).run()).x()[2], 1e-8);
    }
    for (String atZero :
        List.of("x^2", "x^3", "sin(x)", "exp(x) - 1", "(x + 0.1)^2 = 0.01", "x - sin(x)")) {
      for (VectorFunction f : forms(equations("x", atZero))) {
        assertEquals(0, converged(solve(f).from(0.5).run()).x()[0], 1e-7, atZero);
      }
    }
    double[] ones = new double[500];
    Arrays.fill(ones, 1);
    var many =
        equations(500, (x, f) -> Arrays.setAll(f, i -> x[i] * x[i] - (i % 2 == 0 ? 1e-20 : 4)));
    assertRelative(1e-10, converged(solve(many).from(ones).run()).x()[0], 1e-6);
  }

  @Test
  void aSolutionMayDecayToNothing() {
    var tail =
        equations("u[n]", "u[0] = 1", "for i = 1..n-2: u[i-1] - 3*u[i] + u[i+1] = 0", "u[n-1] = 0")
            .where("n", 2001);
    for (VectorFunction f : forms(tail)) {
      assertEquals((3 - Math.sqrt(5)) / 2, converged(solve(f).run()).x()[1], 1e-10);
    }
  }

  @Test
  void anInfiniteDerivativeAgainstABoundIsAMinimum() {
    var root = objective("x, y", "sqrt(x) + (y - 1)^2");
    assertArrayEquals(
        new double[] {0, 1}, converged(minimize(root).from(1, 2).within(0, 3).run()).x(), 1e-9);
  }

  @Test
  void nearRootsPolesAndUnderflowsAreNoRoots() {
    for (String none :
        List.of(
            "x^2 + 1e-18", "x^2 + 1e-40", "(x - 1)^2 + 1e-18", "exp(-x)", "1/x", "1 - tanh(x)")) {
      for (VectorFunction f : forms(equations("x", none))) {
        Result result = solve(f).from(2).run();
        assertFalse(result.converged(), () -> none + ": " + result);
      }
    }
    Result pole = solve(equations("x", "tan(x)")).from(Math.PI / 2).run();
    assertTrue(!pole.converged() || pole.value() < 1e-12, pole::toString);
  }

  @Test
  void budgetsAloneKeepTheIteratesAndAreJudgedAtTheEnd() {
    Objective valley = objective("x, y", "100*(y - x^2)^2 + (1 - x)^2").startingAt(-1.2, 1);
    Result budgeted = converged(minimize(valley).with(lbfgs()).until(iterations(500)).run());
    Result never = minimize(valley).with(lbfgs()).until(iterations(500), targetValue(-1)).run();
    assertArrayEquals(never.history().column("value"), budgeted.history().column("value"));
    assertEquals(Status.ITERATION_LIMIT, minimize(valley).until(iterations(3)).run().status());
    converged(
        minimize(objective("x, y", "x^2 + 3*y^2"))
            .from(1, 1)
            .with(lbfgs())
            .until(iterations(500))
            .run());
    converged(solve(equations("x", "x^2 = 2")).from(1).until(iterations(50)).run());
    converged(leastSquares(residuals("x", "x - 1", "x - 4")).until(evaluations(500)).run());
    assertFalse(minimize(objective("x", "cos(x)")).until(iterations(50)).run().converged());
  }

  @Test
  void aNamedStopKeepsItsMeaning() {
    Objective f = objective("x", "1e6 + cosh(x - 1)");
    Result result =
        converged(minimize(f).from(30).with(lbfgs()).until(relativeGradient(1e-8)).run());
    assertTrue(result.x()[0] > 2, result::toString);
    assertEquals(
        0,
        converged(minimize(objective("x", "cos(x)")).until(gradientNorm(1e-8)).run()).iterations());
  }

  @Test
  void aKinkOnTheStartIsSteppedOff() {
    var anchors =
        residuals("x, y", "hypot(x, y) - 5", "hypot(x - 6, y) - 5", "hypot(x, y - 8) - 5");
    assertArrayEquals(new double[] {3, 4}, converged(leastSquares(anchors).run()).x(), 1e-9);
    assertEquals(4, converged(solve(equations("x", "sqrt(x) = 2")).run()).x()[0], 1e-9);
    var ring = objective("x, y", "(sqrt(x^2 + y^2) - 2)^2 + (y - 2)^2");
    assertEquals(0, converged(minimize(ring).run()).value(), 1e-15);
    assertEquals(-0.25, converged(minimize(objective("x", "x^2 - abs(x)")).run()).value(), 1e-12);
  }

  @Test
  void aMinimumOnAKinkIsReached() {
    double[] x = {1, 2, 3, 4, 5, 6, 7};
    double[] y = {3.1, 4.9, 7.2, 9, 30, 13.1, 14.8};
    var deviations = element("a, b", "abs(a + b*x - y)").where("x", x).where("y", y);
    Map<Objective, Double> least =
        Map.of(
            sum(2).add(deviations, 7, i -> new int[] {0, 1}), 19.6,
            objective("x", "abs(x - 1) + 2"), 2.0,
            objective("x", "2 + if(x < 1, (x - 1)^2, lgamma(x + 1))"), 2.0,
            objective("x, y", "10*abs(y - x^2) + (1 - x)^2 + 1"), 1.0,
            objective("x, y", "max(max(x^2 + y^4, (2 - x)^2 + (2 - y)^2), 2*exp(y - x))"),
                1.9522244939,
            objective("x, y", "(x - 0.3)^2 + (y - 3)^2 + abs(x) + abs(y)"), 2.84,
            objective("x, y", "3*hypot(x - 1, y - 1) + hypot(x - 4, y - 5)"), 5.0);
    least.forEach(
        (f, value) -> {
          Result result = converged(minimize(f).run());
          assertRelative(value, result.value(), 1e-7);
          assertTrue(result.iterations() < 1000, result::toString);
        });
  }

  @Test
  void aKinkInCodeEndsTheRunSoonAndIsNoFalseSuccess() {
    Objective ridge = forms("x, y", "10*abs(y - x^2) + (1 - x)^2").get(1);
    for (Minimizer method : List.of(lbfgs(), newton(), nonlinearCg())) {
      Result result = minimize(ridge).from(-1.2, 1).with(method).run();
      assertTrue(result.iterations() < 10_000, result::toString);
      assertTrue(!result.converged() || result.value() < 1e-6, result::toString);
    }
  }

  @Test
  void aBrokenLineConvergesWithItsBreakOnADatum() {
    double[] x = {0, 1, 2, 3, 4, 5, 6};
    double[] y = {3, 2, 1, -0.7, 1, 2, 3};
    Fit fit = fit("y = c + k*abs(x - m)", Map.of("x", x, "y", y)).from(0, 1, 2.4).run();
    assertEquals(3, converged(fit).x("m"), 1e-7);
    assertEquals(1.1615384615, fit.parameter("k"), 1e-7);
  }
}
