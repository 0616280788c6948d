package dev.secant.papers.cutest;

import static dev.secant.Secant.iterations;
import static dev.secant.Secant.maxGradient;
import static dev.secant.Secant.minimize;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.method.newton.Newton;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.problem.ElementSum;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CutestTest {
  /** The problem file rounds π to seven digits. */
  @Test
  void schmidtAndVettersStartsAtTheValueOfItsFile() {
    ElementSum problem = Cutest.SCHMVETT.problem(10);
    double term = -1 - Math.sin((3.141593 * 0.5 + 0.5) / 2) - 1;
    assertEquals(8 * term, problem.value(problem.start().orElseThrow()), 1e-13);
    assertThrows(IllegalArgumentException.class, () -> Cutest.WOODS.least(7));
  }

  @ParameterizedTest
  @EnumSource(Cutest.class)
  void bothMethodsReachTheKnownLeastValue(Cutest problem) {
    int n =
        switch (problem) {
          case DIXMAANL -> 999;
          case EDENSCH -> 2000;
          case GENROSE, VARDIM, NONDQUAR -> 200;
          default -> 1000;
        };
    double least = problem.least(n).orElseThrow();
    for (Minimizer method : List.of(Partitioned.bfgs(), Newton.standard())) {
      Result result =
          minimize(problem.problem(n))
              .with(method)
              .until(maxGradient(1e-8), iterations(3000))
              .run();
      assertTrue(result.converged(), result::toString);
      if (problem == Cutest.COSINE && method.name().equals("Newton")) {
        // COSINE has many local minima, and Newton's method ends in one with a single term off.
        assertEquals(least, result.value(), 2);
      } else {
        assertEquals(least, result.value(), 1e-7 + 3e-5 * Math.abs(least), method.name());
      }
    }
  }
}
