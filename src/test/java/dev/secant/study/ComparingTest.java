package dev.secant.study;

import static dev.secant.Secant.conjugateGradient;
import static dev.secant.Secant.equations;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.lsqr;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.equations.Cascade;
import dev.secant.problem.LinearSystem;
import org.junit.jupiter.api.Test;

class ComparingTest {
  private static final LinearSystem SYSTEM =
      LinearSystem.of(LinearOperator.diagonal(2, 4), new double[] {2, 8});

  @Test
  void linearSolversAreCompared() {
    Comparison race = Comparing.of(SYSTEM).with(conjugateGradient(), lsqr()).run();
    assertEquals(2, race.results().size());
    race.results().forEach(result -> assertArrayEquals(new double[] {1, 2}, result.x(), 1e-9));
  }

  @Test
  void equationSolversAreCompared() {
    var cube = equations(1, (x, f) -> f[0] = x[0] * x[0] * x[0] - 8);
    Comparison race = Comparing.of(cube).from(1).with(Cascade.standard()).run();
    assertEquals(2, race.results().get(0).x()[0], 1e-6);
  }

  @Test
  void aMethodOfAnotherKindIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> Comparing.of(SYSTEM).with(lbfgs()));
  }
}
