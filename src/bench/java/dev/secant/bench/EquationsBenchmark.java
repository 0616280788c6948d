package dev.secant.bench;

import static dev.secant.Secant.*;
import static dev.secant.papers.griewankschlenkrichwalther.GriewankSchlenkrichWalther.*;

import dev.secant.dsl.EquationSolving;
import dev.secant.method.equations.AdjointBroyden;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Result;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Equations against scipy.optimize.root, all to a residual of 1e-10. With no argument: "cuberoot",
 * "tridiagonal" and "memory". With "counts": evaluations against hybr. With "survey": which SciPy
 * method is fastest.
 */
public final class EquationsBenchmark {
  /** The winner of the survey on both problems. */
  private static final String PEER = "df-sane";

  private static final int ROUNDS = 2;

  /** How the equations are given, and solved if not by default. */
  private enum Form {
    VALUES("values only"),
    DERIVATIVES("with derivatives"),
    BROYDEN("with derivatives, by adjointBroyden()"),
    FORMULA("as an indexed formula");

    final String words;

    Form(String words) {
      this.words = words;
    }
  }

  private EquationsBenchmark() {}

  public static void main(String[] arguments) {
    switch (arguments.length == 0 ? "" : arguments[0]) {
      case "counts" -> counts();
      case "survey" -> {
        survey("tridiagonal", 10_000);
        survey("cuberoot", 4900);
      }
      case "cuberoot" -> race("cuberoot", 100, Form.VALUES, Form.DERIVATIVES, Form.BROYDEN);
      case "tridiagonal" -> race("tridiagonal", 3, Form.values());
      case "memory" -> memory();
      default ->
          Stream.of("cuberoot", "tridiagonal", "memory").forEach(part -> main(new String[] {part}));
    }
  }

  private static VectorFunction valuesOnly(VectorFunction problem) {
    return equations(problem.size(), problem::evaluate).startingAt(problem.start().orElseThrow());
  }

  /** The paper's problems are plain loops and EJML's products, as a user would write them. */
  private static VectorFunction problem(String name, Form form) {
    if (form == Form.FORMULA) {
      return equations(
              "x[n]",
              "(3 - 2*x[0])*x[0] - 2*x[1] + 1 = 0",
              "for i = 1..n-2: (3 - 2*x[i])*x[i] - x[i-1] - 2*x[i+1] + 1 = 0",
              "(3 - 2*x[n-1])*x[n-1] - x[n-2] + 1 = 0")
          .where("n", size(name))
          .startingAt(DoubleStream.generate(() -> -1).limit(size(name)).toArray());
    }
    VectorFunction coded = name.equals("cuberoot") ? cubeRoot(size(name)) : more(30, size(name));
    return form == Form.VALUES ? valuesOnly(coded) : coded;
  }

  private static int size(String name) {
    return name.equals("cuberoot") ? 4900 : 1_000_000;
  }

  /**
   * Each of our solves includes making the problem. The peer's time is the least of its repeats.
   */
  private static void race(String name, int repeats, Form... forms) {
    SciPy.printKernel();
    double[] peer = new double[ROUNDS];
    Solves[][] ours = new Solves[forms.length][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      double[] printed = SciPy.fastest("scipy_root.py", PEER, name, "" + size(name), "" + repeats);
      peer[round] = printed[1] > 0 ? printed[0] : Double.NaN;
      for (int k = 0; k < forms.length; k++) {
        Form form = forms[k];
        ours[k][round] = Solves.inNewJvm(() -> Bench.timed(() -> run(name, form)), Solves.COUNT);
      }
    }
    for (int k = 0; k < forms.length; k++) {
      Solves.report(name + " against " + PEER + ", " + forms[k].words, "s", ours[k], peer, 2);
    }
  }

  private static void run(String name, Form form) {
    EquationSolving sentence = solve(problem(name, form)).until(residualNorm(1e-10));
    Bench.converged((form == Form.BROYDEN ? sentence.with(adjointBroyden()) : sentence).run());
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
    Result result = Bench.converged(solve(problem).run());
    return result.value() <= 1e-10
        ? (double) (result.evaluations() + result.count(Work.PRODUCTS))
        : Double.NaN;
  }

  private static void survey(String problem, int size) {
    String[] command = SciPy.command(1, "scipy_root.py", "survey", problem, "" + size);
    Bench.print("%s, n = %d%n%s", problem, size, Bench.output(command));
  }
}
