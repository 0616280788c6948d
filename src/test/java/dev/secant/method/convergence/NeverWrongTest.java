package dev.secant.method.convergence;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Problems with known solutions in other units, shifted, with constants added and from other
 * starts. The default is right or says that it failed. {@code -Ddraws=N} tries more of each.
 */
class NeverWrongTest {
  private static final int DRAWS = Integer.getInteger("draws", 8);

  /** Formulas in u0, u1, …, and every solution that they have; possibly none. */
  private record Known(int size, List<String> formulas, double[]... solutions) {
    Known(int size, String formula, double[]... solutions) {
      this(size, List.of(formula), solutions);
    }
  }

  private static double[] at(double... u) {
    return u;
  }

  private static final List<Known> MINIMA =
      List.of(
          new Known(2, "100*(u1 - u0^2)^2 + (1 - u0)^2", at(1, 1)),
          new Known(1, "cosh(u0 - 1)", at(1)),
          new Known(3, "(u0 - 2)^2 + 3*(u1 - u0)^2 + 10*(u2 + u1 - 1)^2", at(2, 2, -1)),
          new Known(2, "exp(u0) - 2*u0 + sqrt(1 + (u1 - 3)^2)", at(Math.log(2), 3)),
          new Known(2, "u0^2 + (u1^2 - 1)^2", at(0, 1), at(0, -1)),
          new Known(2, "(u0 - 1)^4 + (u1 - u0)^2", at(1, 1)),
          new Known(2, "-exp(-((u0 - 1)^2 + u1^2)/8)", at(1, 0)),
          new Known(2, "u0^2 + u0*u1 + u1^2", at(0, 0)),
          new Known(2, "exp(-u0) + (u1 - 1)^2"),
          new Known(2, "u0^2 - u1^2"),
          new Known(2, "(u0 - u1)^2 + 1e-3*u0"));

  private static final List<Known> ROOTS =
      List.of(
          new Known(1, "u0^2 - 2", at(Math.sqrt(2)), at(-Math.sqrt(2))),
          new Known(2, List.of("10*(u1 - u0^2)", "1 - u0"), at(1, 1)),
          new Known(2, List.of("exp(u0) - u1", "u0 + u1 - 1"), at(0, 1)),
          new Known(2, List.of("atan(u0 - 3)", "u1^3 + u1 - u0 + 1"), at(3, 1)),
          new Known(2, List.of("(u0 - 1)^2", "u1 - 2*u0"), at(1, 2)),
          new Known(3, List.of("u0 + u1 + u2 - 6", "u0 - u1 + 1", "u2^3 - 27"), at(1, 2, 3)),
          new Known(1, "u0^2 + 1e-6"),
          new Known(2, List.of("exp(-u0)", "u1 - 1")),
          new Known(2, List.of("u0 + u1 - 1", "u0 + u1 - 2")));

  private static final List<Known> LEAST_SQUARES =
      List.of(
          new Known(2, List.of("10*(u1 - u0^2)", "1 - u0"), at(1, 1)),
          new Known(2, List.of("u0 - 1", "u0 - 2", "u0 - 6", "u1 - u0"), at(3, 3)),
          new Known(2, List.of("exp(u0) - 1", "exp(u0) - 3", "u1 + 2"), at(Math.log(2), -2)),
          new Known(2, List.of("u0^2 + 1", "u1 - 4"), at(0, 4)),
          new Known(2, List.of("u0 - 1", "u1^2 - 4"), at(1, 2), at(1, -2)),
          new Known(2, List.of("exp(-u0) + 1", "u1 - 1")));

  /** One disguised problem and its start, or no start. */
  private record Draw(Known known, Disguise disguise, SplittableRandom random, double[] start) {
    String objective() {
      double unit = random.nextBoolean() ? Disguise.power(random, 9) : 1;
      double constant = random.nextBoolean() ? Disguise.power(random, 9) : 0;
      return unit + "*(" + constant + " + " + disguise.apply(known.formulas.get(0)) + ")";
    }

    VectorFunction function(boolean unitForEach) {
      double unit = Disguise.power(random, 9);
      return residuals(
          disguise.variables(),
          known.formulas.stream()
              .map(
                  f ->
                      (unitForEach ? Disguise.power(random, 9) : unit)
                          + "*("
                          + disguise.apply(f)
                          + ")")
              .toArray(String[]::new));
    }
  }

  private static final class Counts {
    int right;
    int failed;
    int rightlyFailed;
    final List<String> wrong = new ArrayList<>();

    void add(Result result, boolean solvable, boolean isRight, String what) {
      if (!result.converged()) {
        failed += solvable ? 1 : 0;
        rightlyFailed += solvable ? 0 : 1;
        if (solvable && Boolean.getBoolean("failures")) {
          System.out.println(what + "\n" + result);
        }
      } else if (isRight) {
        right++;
      } else {
        wrong.add(what + "\n" + result + "\n");
      }
    }

    void check(String verb, double leastRight) {
      System.out.printf(
          "%-28s right %d, failed and said so %d, no solution and said so %d, wrong %d%n",
          verb, right, failed, rightlyFailed, wrong.size());
      assertEquals(List.of(), wrong);
      assertTrue(right >= leastRight * (right + failed), right + " right, " + failed + " failed");
    }
  }

  private static void check(
      String verb,
      List<Known> problems,
      double leastRight,
      BiFunction<Draw, double[], Result> run) {
    Counts counts = new Counts();
    SplittableRandom random = new SplittableRandom(verb.hashCode());
    for (Known known : problems) {
      for (int k = 0; k < DRAWS; k++) {
        Disguise disguise = Disguise.random(known.size, random);
        double radius = random.nextInt(4) == 0 ? 30 : 3;
        double[] u = random.doubles(known.size, -radius, radius).toArray();
        double[] start = disguise.toX(k % 8 == 0 ? new double[known.size] : u);
        Result result = run.apply(new Draw(known, disguise, random, start), start);
        double[] found = disguise.toU(result.x());
        counts.add(
            result,
            known.solutions.length > 0,
            Arrays.stream(known.solutions).anyMatch(s -> isNear(found, s, disguise.shifts())),
            known.formulas
                + ", "
                + disguise
                + ", from "
                + Arrays.toString(disguise.toU(start))
                + " to "
                + Arrays.toString(found));
      }
    }
    counts.check(verb, leastRight);
  }

  /** Five digits of u, or the six of x that the default test promises. */
  private static boolean isNear(double[] u, double[] solution, double[] shifts) {
    return IntStream.range(0, u.length)
        .allMatch(
            i ->
                Math.abs(u[i] - solution[i])
                    <= 1e-5 * (1 + Math.abs(solution[i])) + 1e-6 * shifts[i]);
  }

  private static Objective formula(Draw draw) {
    return objective(draw.disguise.variables(), draw.objective());
  }

  @Test
  void formulas() {
    check("minimize, formula", MINIMA, 0.9, (draw, x) -> minimize(formula(draw)).from(x).run());
  }

  @Test
  void gradientCode() {
    check(
        "minimize, gradient code",
        MINIMA,
        0.85,
        (draw, x) -> {
          Objective f = formula(draw);
          return minimize(objective(x.length, (Objective.Code) f::evaluate)).from(x).run();
        });
  }

  @Test
  void valuesAlone() {
    check(
        "minimize, values",
        MINIMA,
        0.4,
        (draw, x) -> {
          Objective f = formula(draw);
          return minimize(objective(x.length, point -> f.value(point))).from(x).run();
        });
  }

  @Test
  void sumsOfElements() {
    check(
        "minimize, elements",
        MINIMA,
        0.9,
        (draw, x) ->
            minimize(
                    sum(x.length)
                        .add(
                            element(draw.disguise.variables(), draw.objective()),
                            1,
                            i -> IntStream.range(0, x.length).toArray()))
                .from(x)
                .run());
  }

  @Test
  void equationsAsFormulas() {
    check("solve, formulas", ROOTS, 0.9, (draw, x) -> solve(draw.function(true)).from(x).run());
  }

  @Test
  void equationsAsCode() {
    check(
        "solve, code",
        ROOTS,
        0.8,
        (draw, x) -> solve(equations(x.length, draw.function(true)::evaluate)).from(x).run());
  }

  @Test
  void residualsAsFormulas() {
    check(
        "leastSquares, formulas",
        LEAST_SQUARES,
        0.9,
        (draw, x) -> leastSquares(draw.function(false)).from(x).run());
  }

  @Test
  void residualsAsCode() {
    check(
        "leastSquares, code",
        LEAST_SQUARES,
        0.7,
        (draw, x) -> {
          VectorFunction f = draw.function(false);
          return leastSquares(residuals(x.length, f.outputs(), f::evaluate)).from(x).run();
        });
  }

  /** Exact data, so that the fit is right only with the generating parameters. */
  @Test
  void fitsWithoutAStart() {
    Counts counts = new Counts();
    SplittableRandom random = new SplittableRandom(1);
    List<String> models =
        List.of(
            "a*exp(-x/b) + c",
            "a*x/(b + x) + c",
            "a*exp(-(x - b)^2/(2*w^2)) + c",
            "a/(1 + exp(-(x - b)/w)) + c");
    for (String model : models) {
      for (int k = 0; k < DRAWS; k++) {
        double unit = Disguise.power(random, 9);
        double height = Disguise.power(random, 9);
        double b = random.nextDouble(2, 6) * unit;
        String exact =
            model
                .replace("a", "(" + height + ")")
                .replace("b", "(" + b + ")")
                .replace("w", "(" + 0.8 * unit + ")")
                .replace("+ c", "+ " + 0.3 * height);
        Objective curve = objective("x", exact);
        double[] x = IntStream.range(0, 25).mapToDouble(i -> 0.4 * i * unit).toArray();
        double[] y = Arrays.stream(x).map(curve::value).toArray();
        var fit = fit("y = " + model, Map.of("x", x, "y", y)).run();
        counts.add(fit, true, Math.abs(fit.parameter("b") / b - 1) < 1e-5, exact);
      }
    }
    counts.check("fit", 0.9);
  }
}
