package dev.secant.contract;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.grid.GridProblem;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.SolveException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Hard cases that need a grid, or enough work for several threads. */
class LargeProblemsTest {
  private static final List<Minimizer> BOUNDED =
      List.of(lbfgs(), partitionedBfgs(), newton(), multilevel());

  /**
   * The optimum is the published one of COPS (Dolan, Moré and Munson 2004) for 50 × 50 unknowns.
   */
  @Test
  void everyBoundedMethodSolvesElasticPlasticTorsion() {
    GridProblem bar =
        grid(52, 52)
            .energy("(ux^2 + uy^2)/2 - 5*u")
            .where("d", "min(min(x, 1 - x), min(y, 1 - y))");
    for (Minimizer method : BOUNDED) {
      Result result = minimize(bar).with(method).within(bar.sample("-d"), bar.sample("d")).run();
      assertTrue(result.converged(), result.toString());
      assertEquals(-0.418087, result.value(), 1e-6, method.name());
    }
  }

  /** MT sags to u = x²/4 - x/2, which clears its obstacle. Twice the load brings contact. */
  @Test
  void everyBoundedMethodKeepsTheMembraneAboveItsObstacle() {
    GridProblem membrane =
        grid(33, 33).free("right", "top", "bottom").energy("ux^2 + uy^2 + load*u");
    double[] obstacle =
        membrane.sample(
            (x, y) ->
                x == 1 ? Math.sqrt(1 - (y - 0.5) * (y - 0.5)) - 1.3 : Double.NEGATIVE_INFINITY);
    for (Minimizer method : BOUNDED) {
      for (int load = 1; load <= 2; load++) {
        Result result =
            minimize(membrane.where("load", load))
                .with(method)
                .within(obstacle, membrane.sample("1/0"))
                .run();
        assertTrue(result.converged(), result.toString());
        assertEquals(load == 1 ? -0.25 : -0.3, field(result).at(1, 0.5), 1e-6, method.name());
      }
    }
  }

  @Test
  void runsAreIdenticalForAnyThreadCount() {
    GridProblem film = grid(200, 210).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
    for (var sentence :
        List.of(
            minimize(film).with(lbfgs()),
            minimize(film).with(lbfgs()).within(0.05, 1),
            minimize(film).with(multiSecant()))) {
      var brief = sentence.until(iterations(15));
      assertArrayEquals(brief.threads(1).run().x(), brief.threads(3).run().x());
    }
  }

  @Test
  void anExceptionOnAWorkerThreadArrivesWithItsStack() {
    Assumptions.assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    Thread caller = Thread.currentThread();
    CountDownLatch thrownOnWorker = new CountDownLatch(1);
    Objective.Code code =
        (x, g) -> {
          if (Thread.currentThread() != caller) {
            thrownOnWorker.countDown();
            throw new ArithmeticException("on a worker");
          }
          return await(thrownOnWorker);
        };
    var sentence =
        minimize(sum(100_000).add(element(1, code), 100_000, i -> new int[] {i})).with(lbfgs());
    SolveException thrown = assertThrows(SolveException.class, sentence::run);
    assertEquals(0, thrown.iteration());
    assertEquals(getClass().getName(), thrown.getStackTrace()[0].getClassName());
    assertEquals("on a worker", thrown.getCause().getMessage());
  }

  private static double await(CountDownLatch latch) {
    try {
      assertTrue(latch.await(60, TimeUnit.SECONDS));
      return 0;
    } catch (InterruptedException interrupted) {
      throw new IllegalStateException(interrupted);
    }
  }
}
