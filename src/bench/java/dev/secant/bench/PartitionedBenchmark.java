package dev.secant.bench;

import static dev.secant.Secant.gradientNorm;
import static dev.secant.Secant.lbfgs;
import static dev.secant.Secant.minimize;

import dev.secant.dsl.Minimization;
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
 * volume}, it solves NLMV with a million unknowns instead.
 */
public final class PartitionedBenchmark {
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
    Result peer = report(onFilm(lbfgs()).run());
    Result ours = report(onFilm(Partitioned.bfgs()).run());
    report(onFilm(MeshRefinement.of(Partitioned.bfgs())).run());
    Bench.ratio(
        "Gradients against L-BFGS",
        "evaluations",
        new double[] {(double) ours.evaluations()},
        new double[] {(double) peer.evaluations()},
        10);
    Solves lbfgs = Solves.inNewJvm(() -> Bench.timed(onFilm(lbfgs())::run));
    Solves refined =
        Solves.inNewJvm(() -> Bench.timed(onFilm(MeshRefinement.of(Partitioned.bfgs()))::run));
    Solves plain = Solves.inNewJvm(() -> Bench.timed(onFilm(Partitioned.bfgs())::run));
    Solves serial = Solves.inNewJvm(() -> Bench.timed(onFilm(Partitioned.bfgs()).threads(1)::run));
    Solves.compare("With mesh refinement against L-BFGS", refined, lbfgs, 5);
    Solves.compare("Without it against L-BFGS", plain, lbfgs, 1);
    Solves.compare("All threads against one", plain, serial, 1);
  }

  private static Minimization onFilm(Minimizer method) {
    Objective film = Grid.of(257, 257).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)");
    double[] gradient = new double[film.size()];
    film.evaluate(film.start().orElseThrow(), gradient);
    return minimize(film).with(method).until(gradientNorm(1e-6 * Vectors.norm(gradient)));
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
