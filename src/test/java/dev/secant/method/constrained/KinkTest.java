package dev.secant.method.constrained;

import static dev.secant.Secant.iterations;
import static dev.secant.Secant.maximize;
import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.dsl.Minimization;
import org.junit.jupiter.api.Test;

class KinkTest {
  private static void assertNames(String term, Minimization sentence) {
    var result = sentence.until(iterations(300)).run();
    assertFalse(result.converged());
    assertTrue(result.message().contains("likely cause is that " + term), result.message());
  }

  @Test
  void aFailureAtAKinkNamesItsTerm() {
    assertNames("abs(", minimize(objective("x, y", "abs(x) + abs(y)")).subjectTo("x + 2*y = 1"));
    assertNames(
        "max(x, y)",
        minimize(objective("x, y", "(x - 2)^2 + (y - 3)^2")).subjectTo("max(x, y) <= 1"));
    assertNames(
        "min(", maximize(objective("x, y", "min(x, 2*y)")).subjectTo("x + y <= 3").within(0, 10));
  }

  @Test
  void theAdviceLeadsToTheSolution() {
    var result =
        minimize(objective("x, y, s, t", "s + t"))
            .subjectTo("s >= x", "s >= -x", "t >= y", "t >= -y", "x + 2*y = 1")
            .run();
    assertTrue(result.converged());
    assertArrayEquals(new double[] {0, 0.5, 0, 0.5}, result.x(), 1e-8);
  }

  @Test
  void aSmoothProblemGetsNoSuchAdvice() {
    var result =
        minimize(objective("x, y", "x^4 + y^4")).subjectTo("x + y = 1").until(iterations(1)).run();
    assertFalse(result.message().contains("smooth"), result.message());
  }
}
