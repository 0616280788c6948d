package dev.secant.method.equations;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CascadeTest {
  private static Result solved(VectorFunction equations, double... start) {
    return solve(equations).from(start).run();
  }

  /** The equations as they are, and as values only. */
  private static List<VectorFunction> dressed(VectorFunction equations) {
    return List.of(equations, equations(equations.size(), equations::evaluate));
  }

  private static void assertRoot(VectorFunction equations, double[] start, double... root) {
    for (VectorFunction form : dressed(equations)) {
      Result result = solved(form, start);
      assertTrue(result.converged(), equations + "\n" + result);
      for (int i = 0; i < root.length; i++) {
        double tolerance = root[i] == 0 ? 1e-7 : 1e-9 * Math.abs(root[i]);
        assertEquals(root[i], result.x()[i], tolerance, equations + "\n" + result);
      }
    }
  }

  private static void assertRoot(String equation, double start, double root) {
    assertRoot(equations("x", equation), new double[] {start}, root);
  }

  @Test
  void solvesSixteenStartsWithAFifthOfTheEvaluationsOfHybr() {
    for (int form = 0; form < 2; form++) {
      List<Long> costs = new ArrayList<>();
      for (VectorFunction problem : moreStarts()) {
        Result result = solved(dressed(problem).get(form), problem.start().orElseThrow());
        assertTrue(result.converged(), result.toString());
        assertTrue(Vectors.norm(problem.value(result.x())) <= 1e-10, result.toString());
        costs.add(result.evaluations() + result.count(Work.PRODUCTS));
      }
      costs.sort(null);
      // At n = 1000, hybr spends 1000 evaluations on its first Jacobian alone.
      assertTrue(costs.get(8) <= 200, costs.toString());
    }
  }

  @Test
  void farStartsAndOddScalesDoNotEndTheRunEarly() {
    assertRoot("x^3 = 8", 1e10, 2);
    assertRoot("exp(x) = 2", 60, Math.log(2));
    assertRoot("x - 3", 1e-9, 3);
    assertRoot("x - 3e12", 0, 3e12);
    assertRoot("x^2 = 2e40", 1, Math.sqrt(2e40));
    assertRoot("x = 1e-20", 0, 1e-20);
    assertRoot("log(x) = -40", 1, Math.exp(-40));
    assertRoot("exp(-x) = 1e-20", 0, 20 * Math.log(10));
    assertRoot("atan(x)", 50, 0);
    assertRoot("x^2", 1, 0);
    assertRoot("sqrt(x) = 0.01", 5, 1e-4);
    assertRoot("x^2 = 2", Math.sqrt(2), Math.sqrt(2));
    assertRoot("x^3 - 2*x + 2", -3, -1.7692923542386314);
    assertRoot(
        equations("x, y", "1e4*x*y = 1", "exp(-x) + exp(-y) = 1.0001"),
        new double[] {0, 1},
        1.0981593296998e-5,
        9.1061467398665);
  }

  @Property(tries = 60, seed = "7")
  void theRootDoesNotDependOnTheScalesOfTheEquations(
      @ForAll @IntRange(min = -100, max = 100) int first,
      @ForAll @IntRange(min = -100, max = 100) int second) {
    assertRoot(
        equations("x, y", "a*(x^2 - 2)", "b*(y^3 + x^2 - 7)")
            .where("a", Math.pow(10, first))
            .where("b", Math.pow(10, second)),
        new double[] {1, 1},
        Math.sqrt(2),
        Math.cbrt(5));
  }

  @Test
  void largeSystemsOfAnyScaleAreSolved() {
    VectorFunction plain = more(30, 6000);
    for (double scale : new double[] {1e-150, 1e-12, 1e12, 1e150}) {
      VectorFunction scaled =
          equations(
              plain.size(),
              (x, f) -> {
                plain.evaluate(x, f);
                Vectors.scale(scale, f, f);
              });
      Result result = solved(scaled, plain.start().orElseThrow());
      assertTrue(result.converged(), result.toString());
      assertTrue(Vectors.norm(plain.value(result.x())) < 1e-10, result.toString());
    }
  }

  @Test
  void noiseInsideTheEquationsLeavesTheRootGoodEnough() {
    VectorFunction noisy = equations(1, (x, f) -> f[0] = (1e5 + x[0] * x[0]) - 1e5 - 0.3);
    Result result = solved(noisy, 1);
    assertTrue(result.converged(), result.toString());
    assertEquals(Math.sqrt(0.3), result.x()[0], 1e-10);
    Result exacting = solve(noisy).from(1).until(residualNorm(1e-20)).run();
    assertEquals(Status.ROUNDING_LIMIT, exacting.status());
  }

  @Test
  void aLargeResidualIsNeverSuccess() {
    List<VectorFunction> rootless = new ArrayList<>();
    for (String formula :
        List.of("x^2 + 1", "1e-30*(x^2 + 1)", "sqrt(x) + 1", "1/(x - 0.3)", "abs(x) + 1e-3")) {
      rootless.addAll(dressed(equations("x", formula)));
    }
    rootless.add(equations(1, (x, f) -> f[0] = x[0] + (x[0] > 0.2 ? 1 : -1)));
    rootless.add(equations(1, (x, f) -> f[0] = 1));
    for (VectorFunction equation : rootless) {
      Result result = solved(equation, 1);
      double first = result.history().column("value")[0];
      assertTrue(!result.converged() || result.value() < 1e-13 * first, equation + "\n" + result);
      assertTrue(result.value() <= first && result.evaluations() < 20_000, result.toString());
    }
  }

  @Test
  void aStartWhereTheDerivativeVanishesGivesARootOrAFailure() {
    for (VectorFunction equation : dressed(equations("x", "(x - 1)^2 - 1"))) {
      Result result = solved(equation, 1);
      assertEquals(result.converged(), result.value() < 1e-12, result.toString());
    }
  }

  @Test
  void aLocalMinimumOfTheResidualIsEscaped() {
    assertRoot("x^3 - 2*x + 2", 100, -1.7692923542386314);
    assertRoot(
        equations("x, y", "x + ((5 - y)*y - 2)*y = 13", "x + ((y + 1)*y - 14)*y = 29"),
        new double[] {0.5, -2},
        5,
        4);
  }

  @Test
  void theNotesTellWhatWasTried() {
    Result result = solve(more(28, 1000)).run();
    assertTrue(result.notes().get(0).contains("the tangent and the adjoint"), result.toString());
    assertTrue(result.notes().get(1).contains("Newton-GMRES gave up"), result.toString());
    assertEquals(1, result.count(Work.MATRICES), result.toString());
  }

  @Test
  void anIllConditionedSparseSystemFallsBackOnItsOwnMatrix() {
    int n = 6000;
    var row = element("l, u, r", "2*u - l - r - c*exp(u)").where("c", 1.0 / (n + 1) / (n + 1));
    var bratu = rows(n + 2).add(row, n, i -> new int[] {i, i + 1, i + 2}).fix(0, 0).fix(n + 1, 0);
    Result result = solve(bratu).run();
    assertTrue(result.converged(), result.toString());
    assertEquals(0.14053921, result.x()[n / 2], 1e-6); // Bratu's problem in closed form
  }

  @Test
  void trialsOutsideTheDomainAreShortenedAndBadDerivativesNamed() {
    VectorFunction logarithm =
        equations(
            50,
            (x, f) -> {
              assertEquals(-1, Vectors.firstNonFinite(x));
              Arrays.setAll(f, i -> Math.log(x[i]) + 3);
            });
    Result result = solved(logarithm, IntStream.rangeClosed(1, 50).asDoubleStream().toArray());
    assertTrue(result.converged(), result.toString());
    assertEquals(Math.exp(-3), result.x()[49], 1e-12);
    assertEquals(Status.NOT_FINITE, solved(equations("x", "log(x)"), -1).status());
    Result kink = solved(equations("x, y", "x = 1", "sqrt(y) = 2"), 0, 0);
    assertTrue(kink.converged() || kink.toString().contains("equation 2 by y"), kink.toString());
  }

  @Test
  void otherShapesAndBoundsAreRefusedByName() {
    VectorFunction single = equations("x, y", "(x^2 - y^2 - 4)^2 + (2*x*y)^2");
    String message =
        assertThrows(IllegalArgumentException.class, () -> solved(single, 3.1, 0.1)).getMessage();
    assertTrue(message.contains("1 equation and 2 unknowns") && message.contains("leastSquares"));
    var boxed = solve(more(30, 5)).within(-1, 1);
    assertTrue(
        assertThrows(IllegalArgumentException.class, boxed::run).getMessage().contains("within"));
  }
}
