package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.dsl.Analysis;
import dev.secant.dsl.Assimilation;
import dev.secant.papers.gratton.GrattonAssimilation;
import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Covariance;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Objective;
import dev.secant.problem.Observations;
import dev.secant.run.Work;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Lorenz-96 at operational size: 1e6 unknowns, 1e5 observations and 16 steps. */
public final class AssimilationBenchmark {
  private static final int SIZE = 1_000_000;

  private AssimilationBenchmark() {}

  /**
   * Takes any of "gradient", "checkpoints" and "recipes", which all run by default, and "default",
   * which runs to convergence and takes minutes.
   */
  public static void main(String[] arguments) {
    List<String> parts =
        arguments.length == 0 ? List.of("gradient", "checkpoints", "recipes") : List.of(arguments);
    Dynamics model = GrattonAssimilation.lorenz96(SIZE);
    double[] truth = model.advance(new Random(1).doubles(SIZE, -3, 8).toArray(), 2);
    Observations network =
        Observations.network(
            new double[] {0, 0.1, 0.2, 0.3, 0.4},
            IntStream.range(0, SIZE / 50).map(i -> 50 * i).toArray(),
            0.1);
    AssimilationProblem twin =
        AssimilationProblem.twin(model, truth, Covariance.diffusion(0.5, 1, SIZE), network, 1);
    Bench.print("%s; heap limit %.1f GB", twin, Runtime.getRuntime().maxMemory() / 0x1p30);
    if (parts.contains("gradient")) {
      gradient("whole trajectory", twin, truth);
    }
    if (parts.contains("checkpoints")) {
      gradient("16 states", twin.storing(16), truth);
    }
    if (parts.contains("recipes")) {
      for (var method : List.of(GrattonAssimilation.LBFGS, GrattonAssimilation.DEFLATION)) {
        report(Assimilation.of(twin).with(method.inner(iterations(10))).until(iterations(3)));
      }
    }
    if (parts.contains("default")) {
      report(Assimilation.of(twin));
    }
  }

  private static void gradient(String stored, AssimilationProblem twin, double[] state) {
    Objective cost = twin.cost();
    double[] control = new double[SIZE];
    double[] gradient = new double[SIZE];
    for (int warming = 0; warming < 2; warming++) {
      cost.evaluate(control, gradient);
    }
    double[][] times =
        Bench.alternate(
            5,
            () -> Bench.seconds(() -> twin.model().advance(state, twin.window())),
            () -> Bench.seconds(() -> cost.evaluate(control, gradient)));
    double run = Bench.median(times[0]);
    double both = Bench.median(times[1]);
    Bench.print(
        "Storing %s: model run %.3f s, cost and gradient %.3f s, %.2f runs (target at most 4 without checkpoints)",
        stored, run, both, both / run);
  }

  private static void report(Assimilation sentence) {
    long[] most = {0};
    Analysis analysis =
        sentence
            .observe(at -> most[0] = Math.max(most[0], Bench.liveBytes()))
            .observe(at -> Bench.print("  %s, %.1f s", at, at.seconds()))
            .run();
    Bench.print(
        "%s: %s after %d outer and %d inner iterations, %.1f s, %.2f GB live; J %.0f to %.0f;"
            + " error %.4f to %.4f",
        analysis.method(),
        analysis.status(),
        analysis.iterations(),
        analysis.count(Work.INNER_ITERATIONS),
        analysis.seconds(),
        most[0] / 0x1p30,
        analysis.history().column("value")[0],
        analysis.value(),
        analysis.backgroundError(),
        analysis.error());
  }
}
