package dev.secant.dsl.internal;

import dev.secant.method.leastsquares.internal.TangentPlane;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.FitRows;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.FormulaModel;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.PlainResult;
import dev.secant.run.internal.Report;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Recognises a Jacobian that has lost rank only to a column's offset, as that of a polynomial in
 * timestamps does, and names the column in place of a general failure.
 */
public final class FitOffsets {
  private static final int SAMPLE = 1024;

  /** A column is tried without its offset if that is this many times its range. */
  private static final double LARGE = 10;

  /** Singular values below this fraction of the largest leave too few digits in the parameters. */
  private static final double ILL_CONDITIONED = 1e-9;

  private FitOffsets() {}

  /** The result, or the same as a failure that names the column. */
  public static Result checked(Result result, Regression regression) {
    if (!(regression instanceof Fitted problem && problem.curve() instanceof FormulaModel)) {
      return result;
    }
    int[] all = IntStream.range(0, problem.size()).toArray();
    int rank =
        result
            .detail(TangentPlane.class)
            .map(plane -> plane.rank(ILL_CONDITIONED))
            .orElse(all.length);
    boolean imprecise =
        result.status() == Status.STALLED || result.status() == Status.ROUNDING_LIMIT;
    boolean singular =
        result.converged()
            && result
                .detail(TangentPlane.class)
                .filter(plane -> plane.of(all).rank() < all.length)
                .isPresent();
    if (rank == all.length || !(imprecise || singular)) {
      return result;
    }
    FitProblem sample = (FitProblem) problem.sample(SAMPLE);
    for (String name : sample.model().predictors()) {
      int index = sample.model().inputs().indexOf(name);
      double[][] columns = sample.rows().columns().clone();
      DoubleSummaryStatistics range = Arrays.stream(columns[index]).summaryStatistics();
      double span = range.getMax() - range.getMin();
      double offset = range.getMin();
      if (span > 0 && Math.abs(offset) > LARGE * span) {
        columns[index] = Arrays.stream(columns[index]).map(value -> value - offset).toArray();
        IncrementalQr shifted =
            new FitProblem(sample.model(), FitRows.of(sample.model(), columns))
                .reduce(result.x(), () -> {});
        if (shifted.isFinite() && new TangentPlane(shifted, all, ILL_CONDITIONED).rank() > rank) {
          return failed(result, name, offset);
        }
      }
    }
    return result;
  }

  private static Result failed(Result result, String column, double offset) {
    Report report = PlainResult.report(result);
    return new PlainResult(
        new Report(
            report.problem(),
            report.method(),
            Status.STALLED,
            "The column \""
                + column
                + "\" varies so little beside its size that rounding hides the effect of a parameter."
                + " Subtract an offset such as "
                + Figures.exact(offset)
                + " from it in the formula.",
            report.gradient(),
            report.readings(),
            report.notes(),
            report.details(),
            report.progress()));
  }
}
