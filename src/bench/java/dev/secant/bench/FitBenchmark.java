package dev.secant.bench;

import dev.secant.dsl.Fit;
import dev.secant.dsl.Fitting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Fits of a million noisy rows against SciPy's curve_fit, on the same rows from the same start,
 * each with its defaults. Our time runs from the formula's text and the table to the errors.
 */
public final class FitBenchmark {
  private static final int ROWS = 1_000_000;
  private static final int ROUNDS = 5;

  private FitBenchmark() {}

  /** Runs both models. */
  public static void main(String[] arguments) throws IOException {
    SciPy.printKernel();
    race("decay", "y = a*exp(-k*t) + c", t -> 5 * Math.exp(-0.5 * t) + 0.3, 1, 1, 1);
    race(
        "peak",
        "y = a*exp(-k*t) + b*exp(-((t - m)/s)^2)",
        t -> 5 * Math.exp(-0.5 * t) + 2 * Math.exp(-Math.pow((t - 6) / 0.8, 2)),
        new double[] {1, 1, 1, 5.5, 1});
  }

  private static void race(String name, String formula, DoubleUnaryOperator truth, double... start)
      throws IOException {
    Random random = new Random(1);
    double[] t = random.doubles(ROWS, 0, 10).toArray();
    double[] y = Arrays.stream(t).map(truth).map(v -> v + 0.1 * random.nextGaussian()).toArray();
    Table table = Table.create(DoubleColumn.create("t", t), DoubleColumn.create("y", y));
    IntFunction<Fit> ours =
        threads -> Fitting.of(formula, table).from(start).threads(threads).run();
    int cores = Runtime.getRuntime().availableProcessors();
    double first = Bench.seconds(() -> ours.apply(cores));
    Bench.warmUp(() -> ours.apply(cores));
    Fit fit = ours.apply(cores);

    ByteBuffer bytes = ByteBuffer.allocate(2 * Double.BYTES * ROWS);
    bytes.asDoubleBuffer().put(t).put(y);
    Path file = Files.write(Files.createTempFile("rows", ".bin"), bytes.array());
    String[] words =
        Stream.concat(Stream.of(name, file.toString()), Arrays.stream(start).mapToObj(v -> "" + v))
            .toArray(String[]::new);
    Runnable searched = () -> Fitting.of(formula, table).run();
    Bench.warmUp(searched);
    double[][] peer = new double[1][];
    double[][] seconds;
    try {
      seconds =
          Bench.alternate(
              ROUNDS,
              () -> {
                peer[0] = SciPy.fastest("scipy_fit.py", words);
                return peer[0][0];
              },
              () -> peer[0][1],
              () -> Bench.seconds(() -> ours.apply(cores)),
              () -> Bench.seconds(() -> ours.apply(1)),
              () -> Bench.seconds(searched));
    } finally {
      Files.delete(file);
    }

    double apart = 0;
    double errorsApart = 0;
    for (int j = 0; j < start.length; j++) {
      double error = fit.standardError(fit.problem().variables().get(j));
      apart = Math.max(apart, Math.abs(fit.x()[j] - peer[0][2 + j]) / error);
      errorsApart = Math.max(errorsApart, Math.abs(peer[0][2 + start.length + j] / error - 1));
    }
    Bench.print(
        "%s: %s in %d passes; first call %.3f s; estimates differ by %.1e standard errors,"
            + " and those by %.1e of themselves",
        formula, fit.status(), fit.evaluations(), first, apart, errorsApart);
    Bench.ratio("  curve_fit", "s", seconds[2], seconds[0], 2);
    Bench.ratio("  curve_fit with a hand-written Jacobian", "s", seconds[2], seconds[1], 2);
    Bench.ratio("  curve_fit, ours on one thread", "s", seconds[3], seconds[0], 1);
    double squares = Fitting.of(formula, table).run().value() / fit.value();
    Bench.print("  without a start: %.10f times the sum of squares", squares);
    Bench.ratio("  ours with a start, against ours without", "s", seconds[4], seconds[2], 1 / 1.1);
  }
}
