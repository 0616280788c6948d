package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.papers.cutest.Cutest;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.List;

/** The evidence for the method that {@code minimize} chooses for sums and for grids. */
public final class DefaultMethodBenchmark {
  /** Most runs take milliseconds, so the first rounds time the compiler. */
  private static final int ROUNDS = 6;

  private DefaultMethodBenchmark() {}

  public static void main(String[] arguments) {
    race(
        "CUTEst sums, n = 1200",
        Arrays.stream(Cutest.values()).<Objective>map(test -> test.problem(1200)).toList(),
        List.of(lbfgs(), partitionedBfgs(), newton()));
    race(
        "Springs in a chain of 3000 and a net of 100²",
        List.of(springs(3000, 1), springs(100, 100)),
        List.of(lbfgs(), partitionedBfgs(), newton()));
    race(
        "Grids of 129² nodes",
        List.of(
            grid(129, 129).energy("sqrt(1 + ux^2 + uy^2)").boundary("x*(1 - x)"),
            grid(129, 129).energy("(ux^2 + uy^2)/2 - 6*exp(u)"),
            grid(129, 129).energy("(1 + 100*x*y)*(ux^2 + uy^2)/2 - u")),
        List.of(lbfgs(), multiSecant(), partitionedBfgs(), multilevel()));
  }

  /** Stiffening springs between neighbours, under a load, held at one corner. */
  private static Objective springs(int width, int height) {
    int size = width * height;
    var spring = element("a, b", "(b - a)^2/2 + (b - a)^4");
    var net =
        sum(size)
            .add(
                spring,
                (width - 1) * height,
                i -> new int[] {i + i / (width - 1), i + i / (width - 1) + 1})
            .add(element("a", "-a/n").where("n", size), size, i -> new int[] {i});
    return (height == 1 ? net : net.add(spring, size - width, i -> new int[] {i, i + width}))
        .fix(0, 0);
  }

  /** Geometric means against the first method, each run taken at its quickest of a few rounds. */
  private static void race(String title, List<Objective> problems, List<Minimizer> methods) {
    Result[][] results = new Result[methods.size()][problems.size()];
    for (int round = 0; round < ROUNDS; round++) {
      for (int k = 0; k < methods.size(); k++) {
        for (int p = 0; p < problems.size(); p++) {
          Result run =
              minimize(problems.get(p))
                  .with(methods.get(k))
                  .until(relativeGradient(1e-8), iterations(20_000))
                  .run();
          if (round == 0 || run.seconds() < results[k][p].seconds()) {
            results[k][p] = run;
          }
        }
      }
    }
    for (Result[] runs : results) {
      double evaluations = 0;
      double seconds = 0;
      double worst = 0;
      for (int p = 0; p < runs.length; p++) {
        evaluations += Math.log((double) runs[p].evaluations() / results[0][p].evaluations());
        seconds += Math.log(runs[p].seconds() / results[0][p].seconds());
        worst = Math.max(worst, runs[p].seconds());
      }
      Bench.print(
          "%s, %s: solves %d of %d, evaluations %.3f, time %.3f, longest run %.3f s",
          title,
          runs[0].method(),
          Arrays.stream(runs).filter(Result::converged).count(),
          runs.length,
          Math.exp(evaluations / runs.length),
          Math.exp(seconds / runs.length),
          worst);
    }
  }
}
