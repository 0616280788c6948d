package dev.secant.problem;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import java.util.Random;
import org.junit.jupiter.api.Test;

class GradientCheckTest {
  private static Objective bowl(int size, double scale, int wrong, double factor) {
    return objective(
        size,
        (x, g) -> {
          double f = 0;
          for (int i = 0; i < size; i++) {
            f += scale * Math.cosh(x[i] - 1);
            g[i] = scale * Math.sinh(x[i] - 1) * (i == wrong ? factor : 1);
          }
          return f;
        });
  }

  @Test
  void aRightGradientPassesAtAnyScaleAndAtTheMinimum() {
    for (double scale : new double[] {1e-30, 1, 1e30}) {
      for (int size : new int[] {1, 50, 5000}) {
        Objective bowl = bowl(size, scale, -1, 1);
        assertTrue(checkGradient(bowl, new Random(1).doubles(size, -2, 2).toArray()).passed());
        assertTrue(checkGradient(bowl, new Random(1).doubles(size).map(r -> 1).toArray()).passed());
      }
    }
  }

  @Test
  void oneWrongEntryIsFoundAtAnySize() {
    for (int size : new int[] {2, 150, 20_000}) {
      int wrong = 2 * size / 3 - 1;
      GradientCheck check = checkGradient(bowl(size, 1e-12, wrong, 1.1), new double[size]);
      assertFalse(check.passed());
      assertEquals(wrong, check.worst().index());
      assertTrue(check.toString().contains("component " + (wrong + 1)), check.toString());
    }
  }

  @Test
  void aPointNearTheEdgeOfTheDomainCanBeChecked() {
    Objective logarithm =
        objective(
            1,
            (x, g) -> {
              g[0] = 1 / x[0];
              return Math.log(x[0]);
            });
    assertTrue(checkGradient(logarithm, 1e-8).passed());
    assertThrows(IllegalArgumentException.class, () -> checkGradient(logarithm, -1));
  }

  @Test
  void differencesHoldForTinyVariablesAndForStepsThatWouldVanish() {
    double[] gradient = new double[1];
    objective(1, x -> (x[0] - 3) * (x[0] - 3)).evaluate(new double[] {1e-9}, gradient);
    assertEquals(-6, gradient[0], 1e-7);
    objective(1, x -> Math.exp(1e8 * x[0])).evaluate(new double[] {1e-8}, gradient);
    assertEquals(1e8 * Math.E, gradient[0], 1);
  }
}
