package dev.secant.method.step;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.secant.Allocations;
import dev.secant.grid.internal.Box;
import dev.secant.method.step.internal.subproblem.GaussSeidel;
import dev.secant.method.step.internal.subproblem.QuadraticModel;
import dev.secant.method.step.internal.subproblem.SparseMatrices;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;

/** Once a method has its memory, an iteration allocates less than one vector. */
class SteadyAllocationTest {
  private static final int SIZE = 40_000;
  private static final int ITERATIONS = 10;

  /** Newton's method gains only a constant factor a step here, so that no run ends early. */
  private static final Objective QUARTIC =
      sum(SIZE)
          .add(element("a, b", "(a - b)^4 + a^4"), SIZE - 1, i -> new int[] {i, i + 1})
          .startingAt(new Random(1).doubles(SIZE, 1, 2).toArray());

  /** A vector that every iteration allocates would show in the least of them. */
  private static void assertSteady(Minimizer method, boolean bounded) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] totals = new long[ITERATIONS + 1];
    var free =
        minimize(QUARTIC)
            .with(method)
            .until(iterations(ITERATIONS))
            .threads(1)
            .observe(at -> totals[at.iteration()] = threads.getCurrentThreadAllocatedBytes());
    assertEquals(ITERATIONS, (bounded ? free.within(-5, 5) : free).run().iterations());
    long least =
        IntStream.range(1, ITERATIONS)
            .mapToLong(k -> totals[k + 1] - totals[k])
            .min()
            .orElseThrow();
    assertTrue(least < (long) Double.BYTES * SIZE, method + " allocates " + least);
  }

  /** The Vector API allocates until it is compiled, so this measures in a JVM without it. */
  @Test
  void steadyIterationsAllocateNoVectors() throws Exception {
    String java = ProcessHandle.current().info().command().orElseThrow();
    Process process =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SteadyAllocationTest.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
  }

  public static void main(String[] arguments) {
    minimisers();
    theSmoother();
  }

  private static void minimisers() {
    for (Minimizer method : List.of(lbfgs().memory(3), newton(), partitionedBfgs())) {
      assertSteady(method, false);
      assertSteady(method, true);
    }
    assertSteady(nonlinearCg(), false);
  }

  private static void theSmoother() {
    var grid = grid(129, 129);
    Objective energy = grid.energy("ux^2 + uy^2");
    int size = energy.size();
    var hessian = energy.structure(Hessian.class).orElseThrow().at(new double[size]);
    QuadraticModel model =
        new QuadraticModel(
            SparseMatrices.of(hessian, () -> {}),
            new Random(1).doubles(size).toArray(),
            CommonOps_DSCC.identity(size));
    for (var sweeps : List.of(GaussSeidel.points(2), GaussSeidel.lines(2, Box.of(grid)))) {
      GaussSeidel smoother = new GaussSeidel(size, sweeps);
      for (double radius : new double[] {1e-3, 1, 1e6}) {
        assertTrue(model.decrease(smoother.step(model, radius)) > 0);
        assertTrue(Allocations.bytes(() -> smoother.step(model, radius)) < size);
      }
    }
  }
}
