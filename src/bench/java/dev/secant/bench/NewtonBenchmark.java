package dev.secant.bench;

import static dev.secant.Secant.*;

import dev.secant.dsl.Minimization;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Objective;
import dev.secant.run.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Sums that are not grids, with the defaults, against Newton's method with diagonally
 * preconditioned conjugate gradients. Arguments choose problems by name.
 */
public final class NewtonBenchmark {
  /** The seconds after which the diagonal method is given up. */
  private static final double LIMIT = 10;

  private NewtonBenchmark() {}

  public static void main(String[] arguments) {
    List<String> all = List.of("triangles", "smoother", "string", "membrane", "shared");
    for (String name : arguments.length == 0 ? all : List.of(arguments)) {
      race(name);
    }
  }

  private static Minimization sentence(String name) {
    return switch (name) {
      case "triangles" -> minimize(triangles(400));
      case "smoother" -> minimize(smoother(20_000));
      case "string" -> minimize(string(20_000)).within(-0.5, Double.POSITIVE_INFINITY);
      case "membrane" -> minimize(membrane(200)).within(-0.2, Double.POSITIVE_INFINITY);
      case "shared" -> minimize(shared(50_000));
      default -> throw new IllegalArgumentException("There is no problem called " + name + ".");
    };
  }

  private static void race(String name) {
    Solves times = Solves.inNewJvm(() -> Bench.timed(sentence(name)::run));
    Minimization sentence = sentence(name);
    Result ours = sentence.run();
    Result peer =
        sentence
            .with(newton().diagonalPreconditioner())
            .until(relativeGradient(1e-8), seconds(LIMIT))
            .run();
    Bench.print(
        "%s: %s in %d steps, f = %.10g; diagonal: %s in %d steps, f = %.10g%n  %s",
        name,
        ours.status(),
        ours.iterations(),
        ours.value(),
        peer.status(),
        peer.iterations(),
        peer.value(),
        ours.notes());
    Solves.report(name, "s", new Solves[] {times}, new double[] {peer.seconds()});
  }

  /** A minimal surface on m² nodes, as a sum of triangles, from zero. */
  private static Objective triangles(int m) {
    int cells = m - 1;
    double h = 1.0 / cells;
    var area = element("a, b, c", "h*h/2*sqrt(1 + ((b - a)/h)^2 + ((c - a)/h)^2)").where("h", h);
    ElementSum sum =
        sum(m * m)
            .add(
                area,
                2 * cells * cells,
                t -> {
                  int i = t / 2 / cells * m + t / 2 % cells;
                  return t % 2 == 0
                      ? new int[] {i, i + 1, i + m}
                      : new int[] {i + m + 1, i + m, i + 1};
                });
    return withEdges(sum, m, 1);
  }

  /** A loaded membrane on m² nodes. */
  private static Objective membrane(int m) {
    int cells = m - 1;
    var cell = element("a, b, c", "((b - a)^2 + (c - a)^2)/2 + 10*h*h*a").where("h", 1.0 / cells);
    ElementSum sum =
        sum(m * m)
            .add(
                cell,
                cells * cells,
                k -> {
                  int i = k / cells * m + k % cells;
                  return new int[] {i, i + 1, i + m};
                });
    return withEdges(sum, m, 0);
  }

  /** Fixes the edges of a square of m² nodes at height · x(1 − x). */
  private static Objective withEdges(ElementSum free, int m, double height) {
    ElementSum sum = free;
    for (int i = 0; i < m * m; i++) {
      double x = i % m / (m - 1.0);
      if (i % m == 0 || i % m == m - 1 || i < m || i >= m * (m - 1)) {
        sum = sum.fix(i, height * x * (1 - x));
      }
    }
    return sum;
  }

  /** A noisy sine with a penalty of 10⁸ on second differences: five bands. */
  private static Objective smoother(int n) {
    Random random = new Random(1);
    double[] y = new double[n];
    Arrays.setAll(y, i -> Math.sin(6.0 * i / n) + 0.1 * random.nextGaussian());
    return sum(n)
        .add(element("u", "(u - y)^2").where("y", y), n, i -> new int[] {i})
        .add(element("a, b, c", "1e8*(a - 2*b + c)^2"), n - 2, i -> new int[] {i, i + 1, i + 2});
  }

  private static Objective string(int n) {
    return sum(n + 1)
        .add(element("a, b", "n*(a - b)^2/2 + 8*a/n").where("n", n), n, i -> new int[] {i, i + 1})
        .fix(0, 0)
        .fix(n, 0);
  }

  /** A stiff chain in which every element also has two shared variables: two dense rows. */
  private static Objective shared(int n) {
    var link =
        element("a, b, p, q", "1e3*(a - b)^2 + (a*p + q - y)^2 + (a - y)^2/100 + (p - 1)^2/1000")
            .where("y", new Random(2).doubles(n - 1).toArray());
    return sum(n + 2).add(link, n - 1, i -> new int[] {i, i + 1, n, n + 1});
  }
}
