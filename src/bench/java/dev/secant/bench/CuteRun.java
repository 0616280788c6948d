package dev.secant.bench;

import dev.secant.Secant;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.internal.nl.NlModel;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;

/**
 * One solver's attempt at one .nl model, as AMPL's own library judges it.
 *
 * @param status CONVERGED for a claim of success, whichever the solver
 * @param seconds those of reading and solving
 * @param sense -1 if Secant read the model as a maximisation, and otherwise 1
 */
record CuteRun(
    String status,
    int iterations,
    double seconds,
    double value,
    double violation,
    double optimality,
    double sense) {
  static final int FIELDS = 7;

  private static final double FEASIBILITY = 1e-6;
  private static final double OPTIMALITY = 1e-3;

  /** An objective is no worse than another up to this fraction of it, or of 1 if that is more. */
  private static final double SAME_VALUE = 1e-6;

  static String compileCheck() {
    return Bench.compile(
        "cc", "nl_check.c", "-I/usr/include/ampl-netlib-solvers", "-lamplsolver", "-lm", "-ldl");
  }

  static String compileIpopt() {
    String flags =
        "-I/usr/include/coin -I/usr/include/ampl-netlib-solvers -lipopt -lamplsolver -lm -ldl";
    return Bench.compile("cc", "ipopt_nl.c", flags.split(" ", -1));
  }

  /** An attempt without a point to judge. */
  static CuteRun failed(String status, double seconds) {
    return new CuteRun(status, 0, seconds, Double.NaN, Double.NaN, Double.NaN, 1);
  }

  /** Secant with its defaults. */
  static CuteRun secant(Path model, double limit, String check) throws IOException {
    long began = System.nanoTime();
    ConstrainedProblem problem = NlModel.read(model).problem();
    Result result = solveBy(began + (long) (1e9 * limit), problem);
    double seconds = 1e-9 * (System.nanoTime() - began);
    String status = result.status() == Status.INTERRUPTED ? "TIME_LIMIT" : result.status().name();
    Path point = Files.createTempFile("point", ".txt");
    Files.write(
        point,
        DoubleStream.concat(Arrays.stream(result.x()), Arrays.stream(result.multipliers()))
            .mapToObj(Double::toString)
            .toList());
    return new CuteRun(status, result.iterations(), seconds, 0, 0, 0, problem.maximizes() ? -1 : 1)
        .judged(model, point, check);
  }

  /** An interrupt ends the run, so that its stops are exactly the default ones. */
  private static Result solveBy(long deadline, ConstrainedProblem problem) {
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    Future<?> alarm =
        clock.schedule(
            Thread.currentThread()::interrupt, deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    try {
      return Secant.solve(problem).run();
    } finally {
      alarm.cancel(false);
      clock.shutdown();
      while (!clock.isTerminated()) {
        Thread.onSpinWait();
      }
      Thread.interrupted();
    }
  }

  /** Ipopt with its defaults. Its seconds leave out the start of its process. */
  static CuteRun ipopt(Path model, double limit, String ipopt, String check) throws IOException {
    Path point = Files.createTempFile("point", ".txt");
    double[] printed;
    try {
      printed = Bench.numbers(ipopt, model.toString(), Double.toString(limit), point.toString());
    } catch (IllegalStateException | NumberFormatException noResult) {
      Files.delete(point);
      return failed("ERROR", Double.NaN);
    }
    int code = (int) printed[0];
    String status = code == 0 || code == 1 ? "CONVERGED" : "CODE_" + code;
    return new CuteRun(status, (int) printed[2], printed[3], 0, 0, 0, 1)
        .judged(model, point, check);
  }

  private CuteRun judged(Path model, Path point, String check) throws IOException {
    try {
      double[] verdict = Bench.numbers(check, model.toString(), point.toString());
      return new CuteRun(status, iterations, seconds, verdict[0], verdict[2], verdict[3], sense);
    } catch (IllegalStateException | NumberFormatException undefinedThere) {
      return new CuteRun(status, iterations, seconds, Double.NaN, Double.NaN, Double.NaN, sense);
    } finally {
      Files.delete(point);
    }
  }

  boolean claimed() {
    return status.equals("CONVERGED");
  }

  boolean passes() {
    return violation <= FEASIBILITY && optimality <= OPTIMALITY;
  }

  boolean solved() {
    return claimed() && passes();
  }

  boolean isNoWorseThan(CuteRun other) {
    return sense * (value - other.value) <= SAME_VALUE * Math.max(1, Math.abs(other.value));
  }

  /** The kind of outcome, by which failures are listed. */
  String kind() {
    if (claimed()) {
      return passes() ? "solved" : "claimed, but rejected by the check";
    }
    return passes() ? status + ", though the check accepts the point" : status;
  }

  String csv() {
    return "%s,%s,%s,%s,%s,%s,%s"
        .formatted(status, iterations, (float) seconds, value, violation, optimality, sense);
  }

  static CuteRun parse(String[] fields, int first) {
    double[] numbers =
        Arrays.stream(fields, first + 1, first + FIELDS).mapToDouble(Double::parseDouble).toArray();
    return new CuteRun(
        fields[first],
        (int) numbers[0],
        numbers[1],
        numbers[2],
        numbers[3],
        numbers[4],
        numbers[5]);
  }
}
