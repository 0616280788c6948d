package dev.secant.bench;

import static dev.secant.Secant.fit;
import static dev.secant.Secant.maximumLikelihood;
import static dev.secant.Secant.ode;

import dev.secant.problem.Ode;
import dev.secant.run.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Likelihoods on 10⁶ rows against scipy.optimize.minimize with a NumPy gradient, and fits of
 * differential equations against least_squares over solve_ivp. The arguments name the cases.
 */
public final class EstimationBenchmark {
  private static final int ROWS = 1_000_000;
  private static final int ROUNDS = 2;

  /** Each of our solves begins with the text of its formulas, and ends with standard errors. */
  private record Case(
      List<double[]> columns,
      double[] start,
      Supplier<Result> started,
      Supplier<Result> searched,
      double target) {}

  private EstimationBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    List<String> all = List.of("logistic", "weibull", "epidemic", "robertson");
    for (String name : arguments.length == 0 ? all : List.of(arguments)) {
      compare(name, named(name));
    }
  }

  private static Case named(String name) {
    Random random = new Random(1);
    return switch (name) {
      case "logistic" -> {
        double[][] x = new double[3][];
        Arrays.setAll(x, j -> random.doubles(ROWS).map(u -> 4 * u - 1).toArray());
        double[] y = new double[ROWS];
        Arrays.setAll(
            y,
            i ->
                random.nextDouble() * (1 + Math.exp(0.5 - x[0][i] + 2 * x[1][i] - 0.3 * x[2][i]))
                        < 1
                    ? 1
                    : 0);
        yield likelihood(
            "e = a + b*u + c*v + d*w; y*e - log(1 + exp(e))",
            Map.of("y", y, "u", x[0], "v", x[1], "w", x[2]),
            List.of(y, x[0], x[1], x[2]),
            new double[4]);
      }
      case "weibull" -> {
        double[] z = random.doubles(ROWS).map(u -> 3 * Math.pow(-Math.log(u), 1 / 1.7)).toArray();
        yield likelihood("log(k/s) + (k - 1)*log(z/s) - (z/s)^k", Map.of("z", z), List.of(z), 1, 1);
      }
      case "epidemic" -> {
        double[] t = IntStream.rangeClosed(1, 30).mapToDouble(k -> k / 2.0).toArray();
        double[] cases =
            noisy(epidemic().where("beta", 1.6).where("gamma", 0.5).solution(t)[1], random);
        yield differential(
            EstimationBenchmark::epidemic,
            "cases = I",
            Map.of("t", t, "cases", cases),
            List.of(t, cases),
            1,
            0.3);
      }
      case "robertson" -> {
        double[] t = IntStream.range(1, 21).mapToDouble(k -> Math.pow(10, k / 2.5 - 4)).toArray();
        double[][] y = robertson().where(Map.of("k1", 0.04, "k2", 3e7, "k3", 1e4)).solution(t);
        double[] a = noisy(y[0], random);
        double[] b = noisy(y[1], random);
        yield differential(
            EstimationBenchmark::robertson,
            "log(a) = log(A), log(b) = log(B)",
            Map.of("t", t, "a", a, "b", b),
            List.of(t, a, b),
            0.1,
            3e3,
            1e7);
      }
      default -> throw new IllegalArgumentException("There is no case " + name + ".");
    };
  }

  private static Ode epidemic() {
    return ode("t", "S' = -beta*S*I/1000", "I' = beta*S*I/1000 - gamma*I")
        .initially("S = 999", "I = 1");
  }

  private static Ode robertson() {
    return ode("t", "A' = -k1*A + k3*B*C", "B' = k1*A - k3*B*C - k2*B^2", "C' = k2*B^2")
        .initially("A = 1", "B = 0", "C = 0");
  }

  private static double[] noisy(double[] values, Random random) {
    return Arrays.stream(values).map(value -> value * random.nextGaussian(1, 0.03)).toArray();
  }

  private static Case likelihood(
      String density, Map<String, double[]> data, List<double[]> columns, double... start) {
    return new Case(
        columns,
        start,
        () -> maximumLikelihood(density, data).from(start).run(),
        () -> maximumLikelihood(density, data).run(),
        3);
  }

  private static Case differential(
      Supplier<Ode> model,
      String observed,
      Map<String, double[]> data,
      List<double[]> columns,
      double... start) {
    return new Case(
        columns,
        start,
        () -> fit(model.get(), observed, data).from(start).run(),
        () -> fit(model.get(), observed, data).run(),
        10);
  }

  private static void compare(String name, Case problem) throws IOException {
    Path file = Files.createTempFile("secant", ".bin");
    try {
      ByteBuffer bytes =
          ByteBuffer.allocate(8 * problem.columns.size() * problem.columns.get(0).length);
      problem.columns.forEach(bytes.asDoubleBuffer()::put);
      Files.write(file, bytes.array());
      String[] words =
          Stream.concat(
                  Stream.of(name, file.toString()),
                  Arrays.stream(problem.start).mapToObj(Double::toString))
              .toArray(String[]::new);
      double[] peer = new double[ROUNDS];
      double[] printed = {};
      Solves[] started = new Solves[ROUNDS];
      Solves[] searched = new Solves[ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        printed = SciPy.fastest("scipy_estimation.py", words);
        peer[round] = printed[0];
        started[round] = Solves.inNewJvm(() -> timed(named(name).started), Solves.COUNT);
        searched[round] = Solves.inNewJvm(() -> timed(named(name).searched), Solves.COUNT);
      }
      Solves.report(name + " from SciPy's start", "s", started, peer, problem.target);
      Solves.report(name + " without a start", "s", searched, peer, problem.target);
      double[] theirs = Arrays.copyOfRange(printed, 1, printed.length);
      double[] ours = problem.searched.get().x();
      Bench.print(
          "%s: %d evaluations from the start, and the estimates differ by %.1e",
          name,
          problem.started.get().evaluations(),
          IntStream.range(0, ours.length)
              .mapToDouble(j -> Math.abs(theirs[j] / ours[j] - 1))
              .max()
              .orElseThrow());
    } finally {
      Files.delete(file);
    }
  }

  private static DoubleSupplier timed(Supplier<Result> solve) {
    return Bench.timed(() -> Bench.converged(solve.get()));
  }
}
