package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.likelihood.NegativeLogLikelihood;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.PlainResult;
import dev.secant.run.internal.Report;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a likelihood whose supremum lies at infinity, as for separable classes (Albert and
 * Anderson 1984). Along some direction the information has then all but vanished, the likelihood
 * does not fall however far one goes on, and it does fall on the way back.
 */
public final class Recession {
  /**
   * Limits on the information about relative changes of the parameters, which are tried in turn.
   */
  private static final double[] VANISHED = {1e-8, 1e-5, 1e-2};

  /** A change of log L that no statistical test could notice. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A parameter takes part in a direction if it moves by this fraction of its size. */
  private static final double MOVING = 0.01;

  /** A parameter is at the edge of the domain if this relative change takes it outside. */
  private static final double EDGE = 1e-6;

  private Recession() {}

  /**
   * The result, or the same as {@code UNBOUNDED} with the parameters' names. In that case their
   * rows and columns of the information are set to 0, which leaves them undetermined.
   */
  public static Result judge(
      Result result,
      NegativeLogLikelihood objective,
      double[][] information,
      @Nullable Bounds bounds) {
    Report report = PlainResult.report(result);
    boolean ended =
        switch (result.status()) {
          case CONVERGED, STALLED, ROUNDING_LIMIT, STEP_FAILED, UNBOUNDED -> true;
          default -> false;
        };
    double[] x = result.x();
    Optional<double[]> direction =
        ended ? direction(result, objective, information, bounds) : Optional.empty();
    String message =
        result
            .message()
            .replace("The value falls without limit", "The likelihood grows without limit")
            .replace("The value hardly", "The likelihood hardly")
            .replace("may or may not be a minimum", "may or may not be a maximum");
    if (direction.isPresent()) {
      double[] d = direction.get();
      int[] moving =
          IntStream.range(0, x.length)
              .filter(j -> d[j] != 0 && Math.abs(d[j]) >= MOVING * Math.abs(x[j]))
              .toArray();
      message =
          "The maximum lies at infinity: the likelihood keeps rising as "
              + Arrays.stream(moving)
                  .mapToObj(j -> objective.variables().get(j) + (d[j] > 0 ? " → +∞" : " → −∞"))
                  .collect(Collectors.joining(", "))
              + ". The classes may be separable, or a simpler model may fit as well. Drop a term, or give bounds.";
      for (int j : moving) {
        Arrays.fill(information[j], 0);
        Arrays.stream(information).forEach(row -> row[j] = 0);
      }
    }
    Status status = direction.isPresent() ? Status.UNBOUNDED : report.status();
    int collapsed = objective.collapsed(x);
    if ((ended || status == Status.NOT_FINITE) && collapsed >= 0 && result.iterations() > 0) {
      status = Status.UNBOUNDED;
      message =
          "The likelihood grows without limit as "
              + objective.variables().get(collapsed)
              + " → 0, so the model fits some rows exactly. Give it a lower bound.";
    } else if (status != Status.UNBOUNDED
        && !result.converged()
        && (ended || status == Status.ITERATION_LIMIT)) {
      message = edge(x, objective, bounds).orElse(message);
    }
    return new PlainResult(
        new Report(
            report.problem(),
            report.method(),
            status,
            message,
            report.gradient(),
            report.readings(),
            report.notes().stream()
                .filter(note -> !note.endsWith("because they are small."))
                .map(note -> note.replace("The minimum lies", "The maximum lies"))
                .toList(),
            report.details(),
            report.progress()));
  }

  /** A message, if the likelihood rises with some parameter until it has no value. */
  private static Optional<String> edge(
      double[] x, NegativeLogLikelihood objective, @Nullable Bounds bounds) {
    double[] gradient = new double[x.length];
    boolean finite = Double.isFinite(objective.evaluate(x, gradient));
    for (int j = 0; j < x.length && finite; j++) {
      double[] beyond = x.clone();
      beyond[j] -= Math.signum(gradient[j]) * EDGE * Math.abs(x[j]);
      if (!Double.isFinite(objective.value(bounds == null ? beyond : bounds.nearest(beyond)))) {
        return Optional.of(
            "The likelihood rises with %s up to the edge of its domain near %s, as it does for a threshold, so this point is no regular maximum. Hold it with where(...), or state the edge with within(...)."
                .formatted(objective.variables().get(j), Figures.rounded(x[j], 8)));
      }
    }
    return Optional.empty();
  }

  private static Optional<double[]> direction(
      Result result,
      NegativeLogLikelihood objective,
      double[][] information,
      @Nullable Bounds bounds) {
    double[] x = result.x();
    DMatrixRMaj relative = new DMatrixRMaj(x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        relative.set(i, j, x[i] * information[i][j] * x[j]);
      }
    }
    if (Vectors.firstNonFinite(relative.data) >= 0) {
      return Optional.empty();
    }
    Dense.Eigenpairs pairs = Dense.eigenpairs(relative);
    // A run that has not converged may have stopped where the formula overflows.
    DoublePredicate noWorse =
        value ->
            value <= result.value() + NEGLIGIBLE || (Double.isNaN(value) && !result.converged());
    double[] tried = new double[x.length];
    for (double limit : VANISHED) {
      double[] d = partWithoutInformation(x, pairs, limit);
      if (!Arrays.equals(d, tried)
          && isOpen(d, bounds)
          && noWorse.test(objective.value(along(x, 0.5, d)))
          && noWorse.test(objective.value(along(x, 3, d)))
          && !(objective.value(along(x, -1, d)) <= result.value() + NEGLIGIBLE)) {
        return Optional.of(d);
      }
      tried = d;
    }
    return Optional.empty();
  }

  /** The part of x along the eigenvectors of the relative information that are below a limit. */
  private static double[] partWithoutInformation(double[] x, Dense.Eigenpairs pairs, double limit) {
    double[] d = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      if (Math.abs(pairs.values()[k]) < limit) {
        Vectors.addScaled(Arrays.stream(pairs.vectors()[k]).sum(), pairs.vectors()[k], d);
      }
    }
    Arrays.setAll(d, j -> Math.abs(d[j]) > 1e-6 && x[j] != 0 ? d[j] * x[j] : 0);
    return d;
  }

  private static boolean isOpen(double[] d, @Nullable Bounds bounds) {
    return bounds == null
        || IntStream.range(0, d.length)
            .allMatch(
                j -> d[j] == 0 || Double.isInfinite(d[j] > 0 ? bounds.upper(j) : bounds.lower(j)));
  }

  private static double[] along(double[] x, double length, double[] direction) {
    double[] point = new double[x.length];
    Vectors.combine(1, x, length, direction, point);
    return point;
  }
}
