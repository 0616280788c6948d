package dev.secant.papers.grattontoint;

import static dev.secant.Secant.maxGradient;
import static dev.secant.Secant.minimize;
import static dev.secant.papers.grattontoint.GrattonToint.BR;
import static dev.secant.papers.grattontoint.GrattonToint.DASW;
import static dev.secant.papers.grattontoint.GrattonToint.DN;
import static dev.secant.papers.grattontoint.GrattonToint.IP;
import static dev.secant.papers.grattontoint.GrattonToint.MS;
import static dev.secant.papers.grattontoint.GrattonToint.MT;
import static dev.secant.papers.grattontoint.GrattonToint.Q2D;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Grid;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.papers.grattontoint.internal.Deblurring;
import dev.secant.papers.grattontoint.internal.DirichletToNeumann;
import dev.secant.papers.grattontoint.internal.WaterAssimilation;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The expected values come from an independent implementation, or from closed forms. */
class SevenProblemsTest {
  private static double atZero(Case problem) {
    Objective objective = problem;
    return objective.value(new double[objective.size()]);
  }

  private static Result solved(Case problem) {
    Result result = minimize(problem).with(MultiSecant.standard()).until(maxGradient(1e-8)).run();
    assertTrue(result.converged(), result.toString());
    return result;
  }

  @Test
  void valuesAtZero() {
    assertEquals(8 * Math.PI, atZero(DN), 1e-11);
    assertEquals(0, atZero(Q2D.cells(64)), 1e-12);
    assertEquals(1.305345241, atZero(MS.cells(64)), 1e-9);
    assertEquals(13.17832031, atZero(BR.cells(64)), 1e-8);
    assertEquals(0, atZero(BR.cells(64).asPrinted()));
    assertEquals(30075.14114, atZero(IP), 1e-5);
    assertEquals(7.647821703, atZero(MT.cells(64)), 1e-9);
    assertEquals(1.391275043e10, atZero(DASW), 10);
  }

  @Test
  void leastValues() {
    assertEquals(0, solved(DN).value(), 1e-10);
    assertEquals(1.08967513, solved(MS.cells(64)).value(), 1e-8);
    assertEquals(11.9269527, solved(BR.cells(64)).value(), 1e-7);
    assertEquals(-0.0615395, solved(MT.cells(64)).value(), 1e-7);
    Result poisson = solved(Q2D.cells(64));
    assertEquals(-21.0032043, poisson.value(), 1e-7);
    assertArrayEquals(Grid.of(65, 65).sample("2*x*(1 - x) + 2*y*(1 - y)"), poisson.x(), 1e-5);
    assertEquals(0, DASW.value(new WaterAssimilation(63).truth()));
  }

  @Test
  void ingredients() {
    assertEquals(-0.99761892, new DirichletToNeumann(256).eigenvalue(1), 1e-8);
    assertEquals(-67.505943, new DirichletToNeumann(256).eigenvalue(255), 1e-6);
    double[] picture = Grid.of(257, 257).free("all").sample(Deblurring::picture);
    assertEquals(27031, Arrays.stream(picture).sum());
  }

  @Test
  void gradientsMatchDifferencesAtAnySize() {
    List<Case> cases = new ArrayList<>(GrattonToint.CASES);
    cases.addAll(List.of(BR.asPrinted(), IP.asPrinted()));
    for (Case problem : cases) {
      for (int cells : new int[] {4, 13, 70}) {
        Objective objective = problem.cells(cells);
        double[] x = new Random(1).doubles(objective.size()).toArray();
        double[] v = new Random(2).doubles(x.length).toArray();
        double[] gradient = new double[x.length];
        objective.evaluate(x, gradient);
        double slope = Vectors.dot(gradient, v);
        Vectors.addScaled(1e-5, v, x);
        double above = objective.value(x);
        Vectors.addScaled(-2e-5, v, x);
        double difference = (above - objective.value(x)) / 2e-5;
        assertEquals(slope, difference, 1e-5 * Math.abs(slope), problem + " at " + cells);
      }
    }
  }
}
