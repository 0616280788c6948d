package dev.secant.method.constrained;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.dsl.Minimization;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/**
 * Problems with known answers in random units: a run may fail, but must not claim a wrong answer.
 */
class ConstrainedNeverWrongTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final int DRAWS = Integer.getInteger("draws", 12);

  /**
   * A problem whose local minima all have one value, or which has none.
   *
   * @param optimum NaN if there is no minimum
   */
  private record Known(
      String formula, List<String> relations, double optimum, double lower, double upper) {}

  private static Known known(double optimum, String formula, String... relations) {
    return new Known(formula, List.of(relations), optimum, -NONE, NONE);
  }

  private static List<Known> problems() {
    return List.of(
        known(0.5, "A^2 + B^2", "A + B - 1 = 0"),
        known(-Math.sqrt(2), "A + B", "A^2 + B^2 - 1 <= 0"),
        known(-0.5, "A*B", "A^2 + B^2 - 1 = 0"),
        known(1, "A^2 + 2*B^2", "A^2 + B^2 - 1 = 0"),
        known(1, "(A - 2)^2 + (B - 1)^2", "A^2 - B <= 0", "A + B - 2 <= 0"),
        known(0, "(A - 1)^4 + (B - 1)^2", "A + B - 5 <= 0"),
        known(0, "A^2 + (B - 1)^2", "A >= 0"),
        known(2 * Math.E, "exp(A) + exp(B)", "A + B - 2 >= 0"),
        known(-5, "-A - 2*B", "A + B - 3 <= 0", "B - 2 <= 0", "A >= 0"),
        known(Double.NaN, "A^2 + B^2", "A + B - 2 >= 0", "A + B - 1 <= 0"),
        known(Double.NaN, "A - B", "A^2 + B^2 + 1 <= 0"),
        known(Double.NaN, "-A + B^2", "A - B >= 0"),
        known(Double.NaN, "exp(-A) + B^2", "A - B >= 0"),
        new Known("-A*B", List.of("2*A + B - 4 <= 0"), -2, 0, 10),
        new Known("A*(A + B)", List.of("A^2*B - 2 = 0"), 3, 0.1, 100),
        new Known("A*log(A) + B*log(B)", List.of("A + B - 1 = 0"), -Math.log(2), 0, NONE));
  }

  private static Result run(
      Known known, SplittableRandom random, int decades, boolean started, Minimizer method) {
    DoubleUnaryOperator unit = any -> Math.pow(10, random.nextDouble(-decades, decades));
    double[] units = DoubleStream.of(0, 0, 0).map(unit).toArray();
    UnaryOperator<String> scaled = text -> text.replace("A", "(a/ua)").replace("B", "(b/ub)");
    Minimization sentence =
        minimize(
                objective("a, b", "uf*(" + scaled.apply(known.formula) + ")")
                    .where("ua", units[0])
                    .where("ub", units[1])
                    .where("uf", units[2]))
            .within("a", known.lower * units[0], known.upper * units[0])
            .within("b", known.lower * units[1], known.upper * units[1]);
    for (int i = 0; i < known.relations.size(); i++) {
      String text =
          scaled
              .apply(known.relations.get(i))
              .replaceFirst("(.*) ([<>]?= 0)", "u" + i + "*($1) $2");
      sentence = sentence.subjectTo(text).where("u" + i, unit.applyAsDouble(0));
    }
    if (started) {
      sentence =
          sentence.from(units[0] * random.nextDouble(0.2, 3), units[1] * random.nextDouble(0.2, 3));
    }
    Result result = sentence.with(method).until(iterations(1000)).run();
    String where =
        known
            + " in units "
            + Arrays.toString(units)
            + (started ? " with a start: " : ": ")
            + result;
    boolean wrong =
        result.converged()
            ? !(Math.abs(result.value() / units[2] - known.optimum) <= 1e-6)
            : result.status() == Status.UNBOUNDED && !Double.isNaN(known.optimum);
    assertFalse(wrong, where);
    return result;
  }

  private static double solvedFraction(int decades, boolean started, Minimizer method) {
    SplittableRandom random = new SplittableRandom(decades);
    int solvable = 0;
    int solved = 0;
    for (Known known : problems()) {
      for (int draw = 0; draw < DRAWS; draw++) {
        solved += run(known, random, decades, started, method).converged() ? 1 : 0;
        solvable += Double.isNaN(known.optimum) ? 0 : 1;
      }
    }
    System.out.printf(
        "%s, units to 1e±%d, %s: %d runs, %d of %d solvable ones converged%n",
        method.name(),
        decades,
        started ? "a start" : "no start",
        DRAWS * problems().size(),
        solved,
        solvable);
    return (double) solved / solvable;
  }

  @Test
  void withAStartInAnyUnits() {
    assertTrue(solvedFraction(9, true, interiorPoint()) >= 0.98);
  }

  @Test
  void withoutAStart() {
    assertTrue(solvedFraction(3, false, interiorPoint()) >= 0.98);
    assertTrue(solvedFraction(9, false, interiorPoint()) >= 0.9);
  }

  @Test
  void forTheAugmentedLagrangian() {
    assertTrue(solvedFraction(2, true, augmentedLagrangian()) >= 0.8);
    solvedFraction(9, false, augmentedLagrangian());
  }
}
