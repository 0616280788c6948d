package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.fit.RobustResiduals;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The preliminary runs that find the scale of a loss, and the best of several starts under it. */
public final class RobustRuns {
  /** The median of |r| for Gaussian noise, in standard deviations. */
  private static final double MEDIAN = 0.6744897501960817;

  /** The relative change at which the scale has settled, far below its sampling error. */
  private static final double SETTLED = 1e-3;

  /** Noise below this fraction of the data is taken for rounding. */
  private static final double LEAST_NOISE = 1e-9;

  private static final int MAX_ROUNDS = 60;
  private static final int MAX_ITERATIONS = 200;
  private static final int MAX_LISTED = 10;

  /** A loss with its scale, and the settings of the run that minimises it. */
  public record Plan(RobustLoss loss, Settings settings) {}

  private final LeastSquaresSolver method;
  private final Settings given;
  private boolean spent;

  /** Runs with the bounds, the threads and the budgets of a sentence. */
  public RobustRuns(LeastSquaresSolver method, Settings given) {
    this.method = method;
    this.given = given;
  }

  /** Whether a preliminary run has ended on one of the user's budgets. */
  public boolean isSpent() {
    return spent;
  }

  /** One preliminary run, of the method or of one that wraps it. */
  public Result run(VectorFunction problem, Method<VectorFunction> solver, double[] start) {
    List<Stop> stops = new ArrayList<>(DefaultStops.leastSquares(method));
    stops.add(Rules.iterations(MAX_ITERATIONS));
    List<Stop> budgets = given.stops().stream().filter(this::applies).toList();
    stops.addAll(budgets);
    Settings quiet =
        Settings.NONE
            .withStart(start)
            .withStops(stops)
            .withThreads(given.threads())
            .withRole(Settings.Role.BACKGROUND);
    Result result =
        Driver.run(
            problem, solver, given.bounds() == null ? quiet : quiet.withBounds(given.bounds()));
    boolean capped = result.iterations() >= MAX_ITERATIONS;
    spent |= !capped && budgets.stream().anyMatch(stop -> stop.outcome() == result.status());
    return result;
  }

  /** A checkpoint is resumed with more iterations, and must then find the same scale and start. */
  private boolean applies(Stop stop) {
    Status status = stop.outcome();
    return status == Status.TIME_LIMIT
        || status == Status.EVALUATION_LIMIT
        || (status == Status.ITERATION_LIMIT && given.checkpoint() == null);
  }

  /** The loss of the run that a sentence goes on from, if it is this one with its scale. */
  public static Optional<RobustLoss> continued(
      Settings settings, VectorFunction problem, RobustLoss loss) {
    return settings.previous() != null
            && settings.previous().problem() instanceof RobustResiduals before
            && before.plain().equals(problem)
            && before.loss().kind() == loss.kind()
            && !loss.hasScale()
        ? Optional.of(before.loss())
        : Optional.empty();
  }

  /**
   * Minimises from each start, and from the best one alternates with estimates of the scale.
   *
   * @param size a typical size of the data, which limits how small the scale may be
   */
  public Plan plan(VectorFunction problem, RobustLoss loss, List<double[]> starts, double size) {
    double least = LEAST_NOISE * (size > 0 && Double.isFinite(size) ? size : 1);
    double noise =
        starts.stream()
            .mapToDouble(x -> Math.max(least, noise(problem.value(x), x.length)))
            .filter(Double::isFinite)
            .min()
            .orElse(1);
    RobustLoss first = loss.hasScale() ? loss : loss.forNoise(noise);
    double[] x =
        starts.stream()
            .map(start -> run(new RobustResiduals(problem, first), method, start))
            .min(Comparator.comparing(Result::value))
            .orElseThrow()
            .x();
    if (loss.hasScale()) {
      return new Plan(loss, given.withStart(x));
    }
    for (int round = 0; round < MAX_ROUNDS && !spent; round++) {
      double next = Math.max(least, noise(problem.value(x), x.length));
      if (!(Math.abs(next - noise) > SETTLED * noise && Double.isFinite(next))) {
        break;
      }
      // Later rounds go half the way, since a median can make the scale alternate.
      noise = round < MAX_ROUNDS / 3 ? next : Math.sqrt(next) * Math.sqrt(noise);
      x = run(new RobustResiduals(problem, loss.forNoise(noise)), method, x).x();
    }
    RobustLoss scaled = loss.forNoise(noise);
    String note =
        "Preliminary fits set the scale of the loss to %s times the noise, which the median residual puts at %s."
            .formatted(loss.tuning(), Figures.rounded(noise, 4));
    return new Plan(
        scaled, given.withStart(x).withNote(spent ? note + " A budget cut them short." : note));
  }

  /** From the median of |r|, without the p − 1 smallest, which p parameters can make vanish. */
  private static double noise(double[] residuals, int parameters) {
    if (Vectors.firstNonFinite(residuals) >= 0) {
      return Double.NaN;
    }
    double[] sizes = Arrays.stream(residuals).map(Math::abs).sorted().toArray();
    int last = sizes.length - 1;
    int first = Math.min(parameters - 1, last);
    return (sizes[(first + last) / 2] + sizes[(first + last + 1) / 2]) / 2 / MEDIAN;
  }

  /** The median size of the entries that are not 0. */
  public static double typicalSize(double[] values) {
    double[] sizes = Arrays.stream(values).map(Math::abs).filter(v -> v > 0).sorted().toArray();
    return sizes.length == 0 ? 0 : sizes[sizes.length / 2];
  }

  /**
   * A sentence on the rows beyond the scale.
   *
   * @param residuals those of the rows, or none if they are not in this JVM
   * @param number the number by which the user knows a row
   */
  public static String note(
      RobustLoss loss,
      int beyond,
      int rows,
      String noun,
      double[] residuals,
      IntUnaryOperator number) {
    String worst =
        IntStream.range(0, residuals.length)
            .filter(row -> loss.isBeyondScale(residuals[row]))
            .boxed()
            .sorted(Comparator.comparing(row -> -Math.abs(residuals[row])))
            .limit(MAX_LISTED)
            .map(row -> String.valueOf(number.applyAsInt(row)))
            .collect(Collectors.joining(", "));
    String advice =
        beyond > rows / 2
            ? " That is most of them, so the scale is below the noise and standard errors are unreliable. Raise it, or leave it out."
            : "";
    return "The loss %s(%s) weighted down %d of %d %s%s."
            .formatted(
                loss.word(),
                Figures.rounded(loss.scale(), 4),
                beyond,
                rows,
                noun,
                worst.isEmpty()
                    ? ""
                    : ", the worst first: " + worst + (beyond > MAX_LISTED ? " and more" : ""))
        + advice;
  }
}
