package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.dsl.Minimization;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.papers.cutest.Cutest;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The evaluations that L-BFGS needs with its pairs in double and in single precision, as Markdown.
 * Rounding alone changes a long run, so each count is the median from several nearly equal starts.
 */
public final class LbfgsPrecisionBenchmark {
  private static final int BUDGET = 50_000;
  private static final int STARTS = 5;

  private LbfgsPrecisionBenchmark() {}

  public static void main(String[] arguments) {
    Bench.print("| Problem | Double | Single | Ratio |%n|---|---|---|---|");
    table("CUTEst", 1e-8, Arrays.stream(Cutest.values()).map(each -> each.problem(300)).toList());
    table(
        "ill-conditioned",
        1e-10,
        List.of(
            quadratic(4),
            quadratic(6),
            objective("x[12]", "sum(i = 0..11, j = 0..11, (x[i] - 1)*(x[j] - 1)/(i + j + 1))")
                .named("Hilbert's matrix, n = 12"),
            grid(1002).energy("ux^2/2 - exp(x)*u").named("String, n = 1000"),
            objective(
                    "x[60]",
                    "x[0]^2 + x[1]^2 + (x[59] - 1)^2 + sum(i = 1..58, (x[i-1] - 2*x[i] + x[i+1])^2)")
                .named("Beam, n = 60"),
            objective("x, y", "(1e4*x*y - 1)^2 + (exp(-x) + exp(-y) - 1.0001)^2")
                .named("Powell, badly scaled")
                .startingAt(0, 1),
            objective("x, y", "(x - 1e6)^2 + (y - 2e-6)^2 + (x*y - 2)^2")
                .named("Brown, badly scaled")
                .startingAt(1, 1),
            valley(8),
            valley(12),
            valley(15)));
  }

  private static void table(String group, double tolerance, List<? extends Objective> problems) {
    double logs = 0;
    for (Objective problem : problems) {
      double usual = count(problem, tolerance, lbfgs());
      double single = count(problem, tolerance, lbfgs().singlePrecisionPairs());
      Bench.print("| %s | %.0f | %.0f | %.2f |", problem.name(), usual, single, single / usual);
      logs += Math.log(single / usual);
    }
    Bench.print("| Geometric mean, %s | | | %.2f |", group, Math.exp(logs / problems.size()));
  }

  /** A failure is printed, and counts as the budget. The starts differ in the 14th digit. */
  private static double count(Objective problem, double tolerance, Lbfgs method) {
    double[] start = problem.start().orElseGet(() -> new double[problem.size()]);
    Random random = new Random(1);
    Minimization sentence = minimize(problem).with(method).threads(1);
    double[] counts = new double[STARTS];
    for (int k = 0; k < STARTS; k++) {
      double size = k == 0 ? 0 : 1e-14;
      double[] near =
          Arrays.stream(start)
              .map(x -> x + size * (1 + Math.abs(x)) * random.nextGaussian())
              .toArray();
      Result result =
          sentence.from(near).until(relativeGradient(tolerance), evaluations(BUDGET)).run();
      counts[k] = result.converged() ? result.evaluations() : BUDGET;
      if (!result.converged()) {
        Bench.print("%s, %s, start %d: %s", problem.name(), method.name(), k, result.status());
      }
    }
    return Bench.median(counts);
  }

  private static Objective quadratic(int decades) {
    return rotated(100, decades).named("Quadratic, n = 100, condition 1e" + decades);
  }

  /** So few variables that the pairs hold the whole Hessian, and their last digits matter most. */
  private static Objective valley(int decades) {
    return rotated(4, decades).named("Quadratic, n = 4, condition 1e" + decades);
  }

  /** Eigenvalues evenly spaced in the logarithm, with the cosine transform's eigenvectors. */
  private static Objective rotated(int n, int decades) {
    double[][] rows = new double[n][n];
    for (int k = 0; k < n; k++) {
      for (int i = 0; i < n; i++) {
        double root = Math.pow(10, decades * k / (2.0 * (n - 1)));
        rows[k][i] = root * Math.cos(Math.PI / n * (i + 0.5) * (k + 0.5));
      }
    }
    return objective(
        n,
        (x, g) -> {
          double[] error = IntStream.range(0, n).mapToDouble(i -> x[i] - 1 - i % 3).toArray();
          double[] residual = Vectors.dots(rows, n, error);
          Vectors.combine(0, error, residual, rows, n, g);
          return Vectors.dot(residual, residual) / 2;
        });
  }
}
