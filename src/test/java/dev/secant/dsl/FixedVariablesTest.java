package dev.secant.dsl;

import static dev.secant.Secant.element;
import static dev.secant.Secant.iterations;
import static dev.secant.Secant.leastSquares;
import static dev.secant.Secant.maximize;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.rows;
import static dev.secant.Secant.sum;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.problem.ElementSum;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Starts and bounds may have entries for fixed variables. */
class FixedVariablesTest {
  private static final ElementSum STRING =
      sum(4).add(element("a, b", "(b - a)^2"), 3, i -> new int[] {i, i + 1}).fix(0, 0).fix(3, 3);

  @Test
  void oneSideOfABoxMayBeANumber() {
    Minimization bowl = Secant.minimize(Secant.objective("x, y", "(x - 2)^2 + (y - x)^2"));
    double[] side = {1, 3};
    assertArrayEquals(
        new double[] {2.5, 3}, bowl.within(side, Double.POSITIVE_INFINITY).run().x(), 1e-7);
    assertArrayEquals(
        new double[] {1, 1}, bowl.within(Double.NEGATIVE_INFINITY, side).run().x(), 1e-7);
  }

  @Test
  void aStartOnAllVariablesGivesItsFreeEntries() {
    var steps =
        rows(4).add(element("a, b", "b - a"), 3, i -> new int[] {i, i + 1}).fix(0, 0).fix(3, 3);
    double[] all = {Double.NaN, 5, 7, 9};
    for (var result :
        List.of(
            minimize(STRING).from(all).until(iterations(0)).run(),
            maximize(STRING).from(all).until(iterations(0)).run(),
            leastSquares(steps).from(all).until(iterations(0)).run())) {
      assertArrayEquals(new double[] {5, 7}, result.x());
    }
  }

  @Test
  void boundsOnAllVariablesHoldTheFreeOnes() {
    var held = minimize(STRING).within(new double[] {0, 2, 0, 0}, new double[] {9, 9, 9, 9}).run();
    assertArrayEquals(new double[] {2, 2.5}, held.x(), 1e-8);
  }

  @Test
  void anotherLengthNamesBoth() {
    var refusal =
        assertThrows(IllegalArgumentException.class, () -> minimize(STRING).from(1, 2, 3));
    assertTrue(refusal.getMessage().contains("2 free variables, or all 4"));
  }
}
