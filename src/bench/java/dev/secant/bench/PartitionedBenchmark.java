package dev.secant.bench;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.minimize;

import dev.secant.grid.Grid;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.MeshRefinement;
import dev.secant.method.partitioned.Partitioned;
import dev.secant.papers.griewanktoint.GriewankToint;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.List;

/**
 * Partitioned BFGS against L-BFGS on a minimal surface of 257² nodes. With the argument {@code
 * volume}, it solves NLMV with a million unknowns instead: run that with {@code -Xmx4g}.
 */
public final class PartitionedBenchmark {
  private static final int ROUNDS = 5;

  private PartitionedBenchmark() {}

  /** Runs the benchmark. */
  public static void main(String[] arguments) {
    if (List.of(arguments).contains("volume")) {
      Objective volume =
          Grid.of(102, 102, 102)
              .cells(mesh -> GriewankToint.volume(mesh.nodes(0) - 1))
              .boundary("10*x^2 + 2*x + 4*y + 10*z + 1");
      double[] zero = new double[volume.size()];
      report(minimize(volume).from(zero).with(MeshRefinement.of(Partitioned.bfgs())).run());
      Bench.print(
          "%d unknowns; %d MB live of a heap of %d MB",
          volume.size(), Bench.liveBytes() >> 20, Runtime.getRuntime().maxMemory() >> 20);
      return;
    }
    Objective film = Grid.of(257, 257).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
    double[] gradient = new double[film.size()];
    film.evaluate(film.start().orElseThrow(), gradient);
    double tolerance = 1e-6 * Vectors.norm(gradient);
    Minimizer plain = Partitioned.bfgs();
    Minimizer refined = MeshRefinement.of(Partitioned.bfgs());
    for (int warm = 0; warm < 15; warm++) {
      solve(film, refined, tolerance, 2);
    }
    Result peer = report(solve(film, lbfgs(), tolerance, 2));
    Result ours = report(solve(film, plain, tolerance, 2));
    report(solve(film, refined, tolerance, 2));
    Bench.ratio(
        "Gradients against L-BFGS",
        "evaluations",
        new double[] {(double) ours.evaluations()},
        new double[] {(double) peer.evaluations()},
        10);
    double[][] times =
        Bench.alternate(
            ROUNDS,
            () -> Bench.seconds(() -> solve(film, refined, tolerance, 2)),
            () -> Bench.seconds(() -> solve(film, lbfgs(), tolerance, 2)),
            () -> Bench.seconds(() -> solve(film, plain, tolerance, 2)),
            () -> Bench.seconds(() -> solve(film, plain, tolerance, 1)));
    Bench.ratio("With mesh refinement against L-BFGS", "s", times[0], times[1], 5);
    Bench.ratio("Without it against L-BFGS", "s", times[2], times[1], 1);
    Bench.ratio("Two threads against one", "s", times[2], times[3], 1);
  }

  private static Result solve(Objective problem, Minimizer method, double tolerance, int threads) {
    return minimize(problem).with(method).until(gradientNorm(tolerance)).threads(threads).run();
  }

  private static Result report(Result result) {
    Bench.print(
        "%s: %s in %d iterations, %d evaluations, %d products, %.3f s; value %.10f, gradient %.2g",
        result.method(),
        result.status(),
        result.iterations(),
        result.evaluations(),
        result.count(Work.PRODUCTS),
        result.seconds(),
        result.value(),
        result.gradientNorm());
    return result;
  }
}
