package dev.secant.contract;

import static dev.secant.Secant.*;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Element;
import dev.secant.problem.Objective;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Small problems with elements and a hierarchy, so that every minimiser applies to them. */
final class Dressing {
  static final String VALLEY = "100*(y - x^2)^2 + (1 - x)^2";

  private Dressing() {}

  static Objective dressed(String variables, String formula) {
    return dressed(element(variables, formula));
  }

  static Objective dressed(int size, Objective.Code code) {
    return dressed(element(size, code));
  }

  /** One element on all variables, over a coarse level of one variable that moves them together. */
  static Objective dressed(Element element) {
    int size = element.arity();
    LinearOperator spread =
        LinearOperator.of(
            size,
            1,
            (coarse, fine) -> Arrays.fill(fine, coarse[0]),
            (fine, coarse) -> coarse[0] = Arrays.stream(fine).sum());
    return sum(size)
        .add(element, new int[][] {IntStream.range(0, size).toArray()})
        .withStructure(hierarchy(spread));
  }

  static double valley(double[] x, double[] g) {
    double gap = x[1] - x[0] * x[0];
    g[0] = -400 * x[0] * gap - 2 * (1 - x[0]);
    g[1] = 200 * gap;
    return 100 * gap * gap + (1 - x[0]) * (1 - x[0]);
  }
}
