package dev.secant.bench;

import dev.secant.dsl.Fit;
import dev.secant.dsl.Fitting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Fits of a million noisy rows against SciPy's curve_fit, on the same rows from the same start,
 * each with its defaults. Our time runs from the formula's text and the table to the errors.
 */
public final class FitBenchmark {
  private static final int ROWS = 1_000_000;
  private static final int ROUNDS = 2;

  private enum Model {
    DECAY("y = a*exp(-k*t) + c"),
    PEAK("y = a*exp(-k*t) + b*exp(-((t - m)/s)^2)");

    final String formula;

    Model(String formula) {
      this.formula = formula;
    }

    double[] start() {
      return this == DECAY ? new double[] {1, 1, 1} : new double[] {1, 1, 1, 5.5, 1};
    }

    double truth(double t) {
      double rest = this == DECAY ? 0.3 : 2 * Math.exp(-Math.pow((t - 6) / 0.8, 2));
      return 5 * Math.exp(-0.5 * t) + rest;
    }

    Table rows() {
      Random random = new Random(1);
      double[] t = random.doubles(ROWS, 0, 10).toArray();
      double[] y = Arrays.stream(t).map(v -> truth(v) + 0.1 * random.nextGaussian()).toArray();
      return Table.create(DoubleColumn.create("t", t), DoubleColumn.create("y", y));
    }

    DoubleSupplier timed(UnaryOperator<Fitting> words) {
      Table table = rows();
      return Bench.timed(() -> Bench.converged(words.apply(Fitting.of(formula, table)).run()));
    }
  }

  private FitBenchmark() {}

  /** Runs both models. */
  public static void main(String[] arguments) throws IOException {
    SciPy.printKernel();
    for (Model model : Model.values()) {
      race(model);
    }
  }

  private static void race(Model model) throws IOException {
    Table table = model.rows();
    double[] start = model.start();
    ByteBuffer bytes = ByteBuffer.allocate(2 * Double.BYTES * ROWS);
    bytes
        .asDoubleBuffer()
        .put(table.doubleColumn("t").asDoubleArray())
        .put(table.doubleColumn("y").asDoubleArray());
    Path file = Files.write(Files.createTempFile("rows", ".bin"), bytes.array());
    String name = model.name().toLowerCase(Locale.ROOT);
    String[] words =
        Stream.concat(Stream.of(name, file.toString()), Arrays.stream(start).mapToObj(v -> "" + v))
            .toArray(String[]::new);
    double[][] peer = new double[ROUNDS][];
    Solves[] ours = new Solves[ROUNDS];
    try {
      for (int round = 0; round < ROUNDS; round++) {
        peer[round] = SciPy.fastest("scipy_fit.py", words);
        ours[round] = Solves.inNewJvm(() -> model.timed(fit -> fit.from(start)));
      }
    } finally {
      Files.delete(file);
    }
    Solves searched = Solves.inNewJvm(() -> model.timed(fit -> fit));

    Fit fit = Fitting.of(model.formula, table).from(start).run();
    double apart = 0;
    double errorsApart = 0;
    for (int j = 0; j < start.length; j++) {
      double error = fit.standardError(fit.problem().variables().get(j));
      apart = Math.max(apart, Math.abs(fit.x()[j] - peer[0][2 + j]) / error);
      errorsApart = Math.max(errorsApart, Math.abs(peer[0][2 + start.length + j] / error - 1));
    }
    Bench.print(
        "%s: %d passes; estimates differ by %.1e standard errors, and those by %.1e of themselves",
        model.formula, fit.evaluations(), apart, errorsApart);
    Solves.report("  curve_fit", "s", ours, column(peer, 0), 2);
    Solves.report("  curve_fit with a hand-written Jacobian", "s", ours, column(peer, 1), 2);
    double squares = Fitting.of(model.formula, table).run().value() / fit.value();
    Bench.print("  without a start: %.10f times the sum of squares", squares);
    Solves.compare("  without a start, against ours with one", searched, ours[0], 1 / 1.1);
  }

  private static double[] column(double[][] rows, int k) {
    return Arrays.stream(rows).mapToDouble(row -> row[k]).toArray();
  }
}
