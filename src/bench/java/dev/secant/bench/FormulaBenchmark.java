package dev.secant.bench;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Element;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.RowFunction;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of formulas against hand-written loops at a million unknowns, and the cost of compiling. */
public final class FormulaBenchmark {
  private static final int N = 1_000_000;
  private static final double[] X = new Random(1).doubles(N).toArray();
  private static final double[] V = new Random(2).doubles(N).toArray();
  private static final double[] OUT = new double[N];

  private FormulaBenchmark() {}

  public static void main(String[] arguments) {
    RowFunction broyden =
        RowFunction.of(N + 2)
            .add(
                Element.of("a, b, c", "(3 - 2*b)*b - a - 2*c + 1"),
                N,
                i -> new int[] {i, i + 1, i + 2})
            .fix(0, 0)
            .fix(N + 1, 0);
    compare("Broyden values", () -> broyden.evaluate(X, OUT), FormulaBenchmark::broyden);
    RowFunction lorenz =
        RowFunction.of(N)
            .add(
                Element.of("a, b, c, d", "(d - a)*b - c + 8"),
                N,
                i -> new int[] {wrap(i - 2), wrap(i - 1), i, wrap(i + 1)});
    compare("Lorenz-96 values", () -> lorenz.evaluate(X, OUT), FormulaBenchmark::lorenz);
    compare("Lorenz-96 tangent", () -> lorenz.applyTangent(X, V, OUT), FormulaBenchmark::tangent);
    compare("Lorenz-96 adjoint", () -> lorenz.applyAdjoint(X, V, OUT), FormulaBenchmark::adjoint);
    compile(1000);
    compile(25_000);
  }

  private static void compare(String what, Runnable ours, Runnable byHand) {
    ours.run();
    double[] result = OUT.clone();
    byHand.run();
    if (IntStream.range(0, N).anyMatch(i -> !(Math.abs(result[i] - OUT[i]) < 1e-12))) {
      throw new IllegalStateException(what + " differ from the hand-written loop.");
    }
    DoubleSupplier[] runs = {
      () -> Parallel.withThreads(1, () -> Bench.seconds(ours)),
      () -> Parallel.withThreads(2, () -> Bench.seconds(ours)),
      () -> Bench.seconds(byHand)
    };
    long warm = System.nanoTime() + 3_000_000_000L;
    while (System.nanoTime() < warm) {
      Bench.alternate(1, runs);
    }
    double[][] times = Bench.alternate(31, runs);
    Bench.print(
        "%s: %.2f ms on one thread, %.2f ms on two; by hand on one %.2f ms",
        what,
        1e3 * Bench.median(times[0]),
        1e3 * Bench.median(times[1]),
        1e3 * Bench.median(times[2]));
  }

  private static void compile(int n) {
    String names = IntStream.range(0, n).mapToObj(i -> "x" + i).collect(Collectors.joining(","));
    String text =
        IntStream.range(1, n)
            .mapToObj(i -> "100*(x" + i + "-x" + (i - 1) + "^2)^2+(1-x" + (i - 1) + ")^2")
            .collect(Collectors.joining("+"));
    double seconds = Bench.seconds(() -> FormulaObjective.of(names, text).gradient(new double[n]));
    Bench.print("From %d characters of text to a first gradient: %.2f s", text.length(), seconds);
  }

  private static int wrap(int i) {
    return i < 0 ? i + N : i >= N ? i - N : i;
  }

  private static void broyden() {
    for (int i = 0; i < N; i++) {
      OUT[i] = (3 - 2 * X[i]) * X[i] - (i > 0 ? X[i - 1] : 0) - 2 * (i + 1 < N ? X[i + 1] : 0) + 1;
    }
  }

  private static void lorenz() {
    for (int i = 0; i < N; i++) {
      OUT[i] = (X[wrap(i + 1)] - X[wrap(i - 2)]) * X[wrap(i - 1)] - X[i] + 8;
    }
  }

  private static void tangent() {
    for (int i = 0; i < N; i++) {
      int a = wrap(i - 2);
      int b = wrap(i - 1);
      int d = wrap(i + 1);
      OUT[i] = (V[d] - V[a]) * X[b] + (X[d] - X[a]) * V[b] - V[i];
    }
  }

  private static void adjoint() {
    for (int i = 0; i < N; i++) {
      int left = wrap(i - 1);
      int right = wrap(i + 1);
      int beyond = wrap(i + 2);
      OUT[i] =
          V[left] * X[wrap(i - 2)] - V[beyond] * X[right] + V[right] * (X[beyond] - X[left]) - V[i];
    }
  }
}
