package dev.secant.bench;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;

import dev.secant.dsl.EquationSolving;
import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.Cascade;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Equations against scipy.optimize.root, all to a residual of 1e-10. With no argument: "cuberoot",
 * "tridiagonal" and "memory". With "counts": evaluations against hybr. With "survey": which SciPy
 * method is fastest.
 */
public final class EquationsBenchmark {
  /** The winner of the survey on both problems. */
  private static final String PEER = "df-sane";

  private static final int ROUNDS = 3;

  private EquationsBenchmark() {}

  public static void main(String[] arguments) {
    switch (arguments.length == 0 ? "" : arguments[0]) {
      case "counts" -> counts();
      case "survey" -> {
        survey("tridiagonal", 10_000);
        survey("cuberoot", 4900);
      }
      case "cuberoot" -> race("cuberoot", cubeRoot(4900), 100);
      case "tridiagonal" -> race("tridiagonal", more(30, 1_000_000), 3);
      case "memory" -> memory();
      default ->
          Stream.of("cuberoot", "tridiagonal", "memory").forEach(part -> main(new String[] {part}));
    }
  }

  private static VectorFunction valuesOnly(VectorFunction problem) {
    return equations(problem.size(), problem::evaluate).startingAt(problem.start().orElseThrow());
  }

  private static void race(String name, VectorFunction problem, int repeats) {
    SciPy.printKernel();
    VectorFunction values = valuesOnly(problem);
    least(problem, Cascade.standard(), 2 * repeats);
    least(values, Cascade.standard(), 2 * repeats);
    double[][] samples =
        Bench.alternate(
            ROUNDS,
            () -> least(values, Cascade.standard(), repeats),
            () -> least(problem, Cascade.standard(), repeats),
            () -> least(problem, AdjointBroyden.standard(), Math.min(30, repeats)),
            () -> {
              double[] printed =
                  SciPy.fastest("scipy_root.py", PEER, name, "" + problem.size(), "" + repeats);
              return printed[1] > 0 ? 1e3 * printed[0] : Double.NaN;
            });
    String what = problem.name() + ", n = " + problem.size() + ", against " + PEER;
    Bench.ratio(what + ", default on values only", "ms", samples[0], samples[3], 2);
    Bench.ratio(what + ", default with derivatives", "ms", samples[1], samples[3], 2);
    Bench.print(
        "%s, adjointBroyden(): %.4g ms, ratio %.2f",
        what, Bench.median(samples[2]), Bench.median(samples[3]) / Bench.median(samples[2]));
  }

  /** The least milliseconds of the repeats, as the peer reports. */
  private static double least(VectorFunction problem, EquationSolver method, int repeats) {
    EquationSolving sentence = solve(problem).with(method).until(residualNorm(1e-10));
    double least = Double.POSITIVE_INFINITY;
    for (int repeat = 0; repeat < repeats; repeat++) {
      least = Math.min(least, Bench.seconds(() -> requireConverged(sentence.run())));
    }
    return 1e3 * least;
  }

  private static Result requireConverged(Result result) {
    if (!result.converged()) {
      throw new IllegalStateException(result.toString());
    }
    return result;
  }

  /** The live heap after k and after 2k iterations separates the growing part from the rest. */
  private static void memory() {
    int n = 262_000; // Just under 2 MiB a vector, since the collector rounds large arrays up.
    int k = 100;
    VectorFunction problem = more(28, n);
    solve(more(28, 10)).run(); // Lets go of the last large result.
    for (AdjointBroyden method : List.of(VARIANT_1, VARIANT_0)) {
      long before = Bench.liveBytes();
      double[] numbers = new double[2];
      solve(problem)
          .with(method)
          .until(iterations(2 * k))
          .observe(
              at -> {
                if (at.iteration() > 0 && at.iteration() % k == 0) {
                  numbers[at.iteration() / k - 1] = (Bench.liveBytes() - before) / 8.0;
                }
              })
          .run();
      solve(more(28, 10)).run();
      Bench.print(
          "%s, n = %d: %.2f (n + k)k numbers at k = %d; %.2f n more for each iteration",
          method.name(),
          n,
          numbers[1] / ((n + 2.0 * k) * 2 * k),
          2 * k,
          (numbers[1] - numbers[0]) / k / n);
    }
  }

  private static void counts() {
    double[] hybr = Bench.numbers(SciPy.command(1, "scipy_root.py", "hybr"));
    List<VectorFunction> starts = moreStarts();
    double[] exact = starts.stream().mapToDouble(EquationsBenchmark::cost).toArray();
    double[] values = starts.stream().mapToDouble(start -> cost(valuesOnly(start))).toArray();
    Bench.print("%-32s %12s %12s %8s", "evaluations and products", "derivatives", "values", "hybr");
    for (int i = 0; i < hybr.length; i++) {
      Bench.print("%-32s %12.0f %12.0f %8.0f", starts.get(i).name(), exact[i], values[i], hybr[i]);
    }
    Bench.print("hybr solved %d of 16", Arrays.stream(hybr).filter(count -> count > 0).count());
    double[] peer = {Bench.median(hybr)};
    Bench.ratio("Median with derivatives", "calls", new double[] {Bench.median(exact)}, peer, 5);
    Bench.ratio("Median on values only", "calls", new double[] {Bench.median(values)}, peer, 5);
  }

  /** With the default stops, whose own evaluations count. */
  private static double cost(VectorFunction problem) {
    Result result = requireConverged(solve(problem).run());
    return result.value() <= 1e-10
        ? (double) (result.evaluations() + result.count(Work.PRODUCTS))
        : Double.NaN;
  }

  private static void survey(String problem, int size) {
    String[] command = SciPy.command(1, "scipy_root.py", "survey", problem, "" + size);
    Bench.print("%s, n = %d%n%s", problem, size, Bench.output(command));
  }
}
