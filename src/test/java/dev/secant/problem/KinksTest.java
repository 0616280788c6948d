package dev.secant.problem;

import static dev.secant.Secant.element;
import static dev.secant.Secant.equations;
import static dev.secant.Secant.grid;
import static dev.secant.Secant.objective;
import static dev.secant.Secant.rows;
import static dev.secant.Secant.sum;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.FitRows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KinksTest {
  private static void assertNearest(String term, double distance, Problem problem, double... x) {
    Kinks.Nearest nearest = Kinks.of(problem).orElseThrow().nearest(x).orElseThrow();
    assertTrue(nearest.term().startsWith(term), nearest::term);
    assertEquals(distance, nearest.distance(), 1e-14);
  }

  @Test
  void smoothProblemsHaveNone() {
    assertTrue(Kinks.of(objective("x", "sqrt(1 + x^2) + abs(c)*x^3").where("c", 1)).isEmpty());
    assertTrue(Kinks.of(grid(5, 5).energy("sqrt(1 + ux^2 + uy^2)")).isEmpty());
    assertTrue(Kinks.of(objective("x[3]", "log(sum(i = 0..2, exp(x[i])))")).isEmpty());
  }

  @Test
  void everyKindOfProblemNamesItsNearestKink() {
    assertNearest(
        "max(x, 2*y)", Math.sqrt(0.2), objective("x, y", "abs(x - 9) + max(x, 2*y)"), 1, 1);
    assertNearest("hypot(x, y)", 0, equations("x, y", "x = 1", "hypot(x, y) = 1"), 0, 0);
    assertNearest("(x < 1)", 0.25, objective("x", "if(x < 1, x, 2*x)"), 0.75);
    assertNearest(
        "abs(x[2] - x[1])", 0, objective("x[3]", "sum(i = 1..2, abs(x[i] - x[i-1]))"), 0, 1, 1);
    Element deviation = element("a", "abs(a - y)").where("y", new double[] {1, 2, 4});
    assertNearest("abs(a - y) in element 1", 0.5, sum(1).add(deviation, 3, i -> new int[1]), 2.5);
    assertNearest("abs(a - y) in element 2", 0.5, rows(1).add(deviation, 3, i -> new int[1]), 3.5);
    assertNearest("sqrt(", 0, grid(3, 3).energy("sqrt(ux^2 + uy^2) - u"), 0);
    var model =
        new FitModel(Formula.equation("y = max(0, t - a)"), List.of("y", "t"), Map.of(), false);
    var hinge = new FitProblem(model, FitRows.of(model, new double[][] {{0, 1}, {1, 3}}));
    assertNearest("max(0, t - a)", 0.5, hinge, 2.5);
    double[] x = {2.75};
    for (VectorFunction residuals :
        List.of(
            hinge,
            rows(1).add(deviation, 3, i -> new int[1]),
            equations("a", "abs(a) = 1", "a"),
            equations("a", "for i = 0..2: sum(j = 0..i, abs(a - j)) = 1"))) {
      double squares = Arrays.stream(residuals.value(x)).map(r -> r * r).sum();
      assertEquals(
          squares / 2,
          Kinks.of(residuals).orElseThrow().smoothed(x, 1e-6).orElseThrow().value(x),
          1e-9);
    }
  }

  @Test
  void smoothedObjectivesTendToTheProblemAndHaveNoKink() {
    for (Objective problem :
        List.of(
            objective("x, y", "abs(x) + min(x, y, 0) + hypot(x, y) + (x^2 + y^2)^0.75"),
            objective("x[9]", "max(1, sum(i = 0..8, abs(x[i])))"),
            sum(2)
                .add(
                    element("a", "w*abs(a)").where("w", new double[] {1, 2}),
                    2,
                    i -> new int[] {i}),
            grid(5, 5).energy("(1 + x)*sqrt(ux^2 + uy^2) - u"))) {
      double[] x = new Random(1).doubles(problem.size(), -1, 1).toArray();
      Kinks kinks = Kinks.of(problem).orElseThrow();
      assertEquals(problem.value(x), kinks.smoothed(x, 1e-7).orElseThrow().value(x), 1e-5);
      Objective smooth = kinks.smoothed(x, 0.1).orElseThrow();
      assertTrue(Math.abs(smooth.value(x) - problem.value(x)) > 1e-4);
      double[] product =
          smooth.structure(Hessian.class).orElseThrow().at(new double[x.length]).apply(x);
      assertTrue(Double.isFinite(product[0]));
      assertTrue(Kinks.of(smooth).isEmpty(), problem::toString);
    }
    assertTrue(
        Kinks.of(objective("x", "floor(x)")).orElseThrow().smoothed(new double[1], 1).isEmpty());
  }
}
