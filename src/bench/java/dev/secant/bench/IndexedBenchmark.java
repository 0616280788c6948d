package dev.secant.bench;

import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.FormulaFunction;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.Objective;
import dev.secant.problem.RowFunction;
import dev.secant.problem.VectorFunction;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;

/**
 * Indexed formulas at a million unknowns: the time to a first gradient, and against hand-built
 * sums.
 */
public final class IndexedBenchmark {
  private static final int N = 1_000_000;
  private static final double[] X = new Random(1).doubles(N).toArray();
  private static final double[] OUT = new double[N];
  private static final String CHAIN = "sum(i = 0..n-2, 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2)";
  private static final String INNER =
      "log(sum(i = 0..n-1, exp(x[i]))) + (sum(i = 0..n-1, x[i]) - 1)^2";

  private IndexedBenchmark() {}

  public static void main(String[] arguments) {
    ready("The chain", CHAIN);
    ready("Two inner sums", INNER);

    Objective chain = FormulaObjective.of("x[n]", CHAIN).where("n", N);
    Element link = Element.of("a, b", "100*(b - a^2)^2 + (1 - a)^2");
    Objective byHand = ElementSum.of(N).add(link, N - 1, i -> new int[] {i, i + 1});
    compare("Gradient of the chain", () -> chain.evaluate(X, OUT), () -> byHand.evaluate(X, OUT));

    VectorFunction family =
        FormulaFunction.of(
                "u[n]",
                "u[0]",
                "for i = 1..n-2: (3 - 2*u[i])*u[i] - u[i-1] - 2*u[i+1] + 1",
                "u[n-1]")
            .where("n", N);
    Element end = Element.of("a", "a");
    VectorFunction rows =
        RowFunction.of(N)
            .add(end, new int[] {0})
            .add(
                Element.of("a, b, c", "(3 - 2*b)*b - a - 2*c + 1"),
                N - 2,
                i -> new int[] {i, i + 1, i + 2})
            .add(end, new int[] {N - 1});
    compare("Values of a family", () -> family.evaluate(X, OUT), () -> rows.evaluate(X, OUT));
  }

  private static void ready(String what, String formula) {
    Solves.Workload gradient =
        () ->
            Bench.timed(() -> FormulaObjective.of("x[n]", formula).where("n", N).evaluate(X, OUT));
    Bench.print("%s, from text to a gradient (target 1 s): %s s", what, Solves.inNewJvm(gradient));
  }

  private static void compare(String what, Runnable indexed, Runnable byHand) {
    indexed.run();
    double[] result = OUT.clone();
    byHand.run();
    if (!Arrays.equals(result, OUT)) {
      throw new IllegalStateException(what + " differs from the one built by hand.");
    }
    DoubleSupplier[] runs = {() -> Bench.seconds(indexed), () -> Bench.seconds(byHand)};
    long warm = System.nanoTime() + 2_000_000_000L;
    while (System.nanoTime() < warm) {
      Bench.alternate(1, runs);
    }
    double[][] times = Bench.alternate(101, runs);
    double ours = Bench.median(times[0]);
    Bench.print(
        "%s: %.2f ms, %.2f times that built by hand (target 1.2)",
        what, 1e3 * ours, ours / Bench.median(times[1]));
  }
}
