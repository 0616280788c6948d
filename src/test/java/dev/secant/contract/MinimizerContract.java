package dev.secant.contract;

import static dev.secant.Secant.*;
import static dev.secant.contract.Dressing.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The hard cases of minimisation, which every method must pass. */
abstract class MinimizerContract extends RunContract {
  /** The methods of one family. */
  abstract List<Minimizer> methods();

  /** Those of them that honour bounds. The others must refuse them. */
  List<Minimizer> boundedMethods() {
    return methods().stream().filter(Minimizer::supportsBounds).toList();
  }

  @Override
  List<Subject<?>> subjects() {
    return methods().stream().<Subject<?>>map(MinimizerContract::onTheValley).toList();
  }

  private static Subject<?> onTheValley(Minimizer method) {
    Objective plain = dressed(2, Dressing::valley);
    return new Subject<>(
        method.name(),
        hook ->
            minimize(
                    dressed(
                        2,
                        (x, g) -> {
                          hook.run();
                          return valley(x, g);
                        }))
                .from(-1.2, 1)
                .with(method),
        Minimization::run,
        plain::value);
  }

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest(name = "{0}")
  @MethodSource("methods")
  @interface ForEveryMethod {}

  static void assertConverged(Result result, double tolerance, double... solution) {
    assertTrue(result.converged(), result.toString());
    assertArrayEquals(solution, result.x(), tolerance, result.toString());
  }

  private static void assertFails(Result result, Status status, String words) {
    assertEquals(status, result.status(), result.toString());
    assertTrue(result.message().contains(words), result.message());
  }

  @ForEveryMethod
  void aNonFiniteStartSaysWhetherValueOrGradientIsAtFault(Minimizer method) {
    Objective infinite = dressed(2, (x, g) -> Double.POSITIVE_INFINITY);
    assertFails(
        minimize(infinite).from(0, 0).with(method).run(),
        Status.NOT_FINITE,
        "value is Infinity at the start");
    Objective noSlope =
        dressed(
            1,
            (x, g) -> {
              g[0] = Double.NaN;
              return x[0] * x[0];
            });
    assertFails(
        minimize(noSlope).from(1).with(method).until(targetValue(5)).run(),
        Status.NOT_FINITE,
        "gradient");
  }

  @ForEveryMethod
  void aTermWithoutADerivativeIsNamed(Minimizer method) {
    Objective cone = dressed("x, y", "x + sqrt(x^2 + y^2)");
    assertFails(
        minimize(cone).from(0, 0).with(method).until(gradientNorm(1e-8)).run(),
        Status.NOT_FINITE,
        "sqrt");
    assertTrue(minimize(cone).from(0, 0).with(method).run().toString().contains("sqrt"));
  }

  @ForEveryMethod
  void theGradientBelongsToThePointWhateverTheBudget(Minimizer method) {
    for (int budget = 1; budget <= 30; budget++) {
      Result result =
          minimize(dressed("x, y", VALLEY))
              .from(-1.2, 1)
              .with(method)
              .until(evaluations(budget))
              .run();
      double[] gradient = new double[2];
      valley(result.x(), gradient);
      assertArrayEquals(gradient, result.gradient(), 1e-10);
    }
  }

  @ForEveryMethod
  void aStartAtTheSolutionHasConverged(Minimizer method) {
    assertConverged(minimize(dressed("x, y", VALLEY)).from(1, 1).with(method).run(), 0, 1, 1);
    Objective irrational = dressed("x, y", "exp(x) - 2.3*x + (y^2 - x)^2");
    double[] solution = {Math.nextUp(Math.log(2.3)), Math.sqrt(Math.log(2.3))};
    assertConverged(minimize(irrational).from(solution).with(method).run(), 1e-14, solution);
  }

  /** 1e9 + Σ i (xᵢ − 1)² in 50 variables. */
  Objective bowlWithLargeConstant() {
    String names =
        IntStream.rangeClosed(1, 50).mapToObj(i -> "x" + i).collect(Collectors.joining(","));
    String terms =
        IntStream.rangeClosed(1, 50)
            .mapToObj(i -> i + "*(x" + i + " - 1)^2")
            .collect(Collectors.joining("+"));
    return dressed(names, "1e9 + " + terms);
  }

  @ForEveryMethod
  void aLargeConstantEndsNothingEarly(Minimizer method) {
    Result result =
        minimize(bowlWithLargeConstant())
            .with(method)
            .until(gradientNorm(1e-6), iterations(2000))
            .run();
    double[] ones = new double[50];
    Arrays.fill(ones, 1);
    assertConverged(result, 1e-6, ones);
  }

  @ForEveryMethod
  void theScaleOfTheValueDoesNotMatter(Minimizer method) {
    for (double scale : new double[] {1e-40, 1e-8, 1, 1e40}) {
      Objective scaled = dressed(element("x, y", "c*(" + VALLEY + ")").where("c", scale));
      assertConverged(minimize(scaled).from(-1.2, 1).with(method).run(), 1e-5, 1, 1);
    }
  }

  @ForEveryMethod
  void trialsOutsideTheDomainAreShortened(Minimizer method) {
    Objective barrier =
        dressed(
            1,
            (x, g) -> {
              assertFalse(Double.isNaN(x[0]));
              g[0] = 100 - 1 / x[0];
              return 100 * x[0] - Math.log(x[0]);
            });
    Result result = minimize(barrier).from(0.5).with(method).run();
    assertConverged(result, 1e-8, 0.01);
    assertEquals(5.6051702, result.value(), 1e-7);
  }

  @ForEveryMethod
  void aWrongGradientLeadsToTheGradientCheck(Minimizer method) {
    Objective flipped =
        dressed(
            2,
            (x, g) -> {
              double value = valley(x, g);
              g[1] = -g[1];
              return value;
            });
    Result result = minimize(flipped).from(-1.2, 1).with(method).run();
    assertFails(result, Status.STEP_FAILED, "checkGradient");
    assertTrue(result.value() <= 24.2, result::toString);
    assertTrue(checkGradient(flipped, -1.2, 1).toString().contains("component 2"));
  }

  @ForEveryMethod
  void anUnboundedProblemIsNeverASuccess(Minimizer method) {
    for (String formula : List.of("x + y", "y^2 - x^2", "x^2/2 - 8*exp(x) + y^2")) {
      Result result = minimize(dressed("x, y", formula)).from(1, 1).with(method).run();
      assertEquals(Status.UNBOUNDED, result.status(), result.toString());
      assertTrue(Double.isFinite(result.value()));
    }
  }

  @ForEveryMethod
  void anUnreachableTestEndsAtTheRoundingLimit(Minimizer method) {
    Objective smooth = dressed("x, y, z", "exp(x) - 2.3*x + cosh(y - x/3) + (z - y/7)^2 + z/11");
    Result result = minimize(smooth).with(method).until(targetValue(-100), iterations(5000)).run();
    assertEquals(Status.ROUNDING_LIMIT, result.status(), result.toString());
    assertTrue(result.gradientNorm() < 1e-7, result.toString());
  }

  @ForEveryMethod
  void boundsAreHonouredOrRefusedByName(Minimizer method) {
    var sentence =
        minimize(dressed("x, y", VALLEY))
            .from(-1.2, 1)
            .with(method)
            .within(new double[] {-2, -2}, new double[] {0.5, 2});
    if (boundedMethods().toString().contains(method.toString())) {
      Result result = sentence.run();
      assertConverged(result, 1e-6, 0.5, 0.25);
      assertEquals(0.25, result.value(), 1e-10);
    } else {
      assertTrue(
          assertThrows(IllegalArgumentException.class, sentence::run)
              .getMessage()
              .contains("within"));
    }
  }

  @ParameterizedTest(name = "{0}", allowZeroInvocations = true)
  @MethodSource("boundedMethods")
  void aFarStartReachesAMinimumNearABound(Minimizer method) {
    Result result =
        minimize(dressed("x", "x + 1/x"))
            .from(1500)
            .with(method)
            .within(1e-12, Double.POSITIVE_INFINITY)
            .run();
    assertConverged(result, 1e-6, 1);
  }

  @ParameterizedTest(name = "{0}", allowZeroInvocations = true)
  @MethodSource("boundedMethods")
  void nothingIsEvaluatedOutsideEqualOrNearBounds(Minimizer method) {
    double[] lower = {0, 0, 2};
    double[] upper = {10, 10, 2};
    Objective chained = objective("x, y, z", VALLEY + " + 100*(z - y^2)^2 + (1 - y)^2");
    Objective guarded =
        dressed(
            3,
            (x, g) -> {
              IntStream.range(0, 3).forEach(i -> assertTrue(lower[i] <= x[i] && x[i] <= upper[i]));
              return chained.evaluate(x, g);
            });
    assertConverged(
        minimize(guarded).from(2, 2, 2).with(method).within(lower, upper).run(),
        1e-5,
        1.188614,
        1.413597,
        2);
    Objective cliff =
        dressed(
            1,
            (x, g) -> {
              assertTrue(0 <= x[0] && x[0] <= 1);
              g[0] = -1 / (1 + 1e-8 - x[0]);
              return Math.log(1 + 1e-8 - x[0]);
            });
    assertConverged(minimize(cliff).from(0).with(method).within(0, 1).run(), 0, 1);
    assertConverged(minimize(cliff).from(-3).with(method).within(0, 1e-13).run(), 0, 1e-13);
  }
}
