package dev.secant.dsl.internal;

import dev.secant.method.leastsquares.internal.FitSearch;
import dev.secant.method.leastsquares.internal.GroupSearch;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.GroupedFit;
import dev.secant.problem.internal.fit.LocalFit;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Method;
import dev.secant.run.internal.SearchingMethod;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a fit gets its start.
 *
 * @param given the user's start, with NaN for each parameter that it leaves out
 */
public record FitStarts(Regression problem, LeastSquaresSolver method, double[] given) {
  /** The rows from which the scale of a loss is estimated, to about 1%. */
  private static final int SAMPLE = 16_384;

  /** Under a loss, the search is repeated without each of this number of parts of the rows. */
  private static final int FOLDS = 4;

  public boolean isComplete() {
    return Arrays.stream(given).noneMatch(Double::isNaN);
  }

  public boolean isLinear() {
    return problem instanceof Fitted fitted && fitted.linearVariables().length == given.length;
  }

  /** The given values and ones. A checkpoint knows a run with a search by this start. */
  public double[] filled() {
    return Arrays.stream(given).map(value -> Double.isNaN(value) ? 1 : value).toArray();
  }

  /** The method, after a search if the start needs one. */
  public Method<VectorFunction> searching() {
    if (isComplete() || isLinear()) {
      return method;
    }
    return new SearchingMethod<>(
        method,
        run ->
            problem instanceof GroupedFit grouped
                ? GroupSearch.find(run, grouped, given)
                : FitSearch.find(run, (Fitted) problem, given));
  }

  /**
   * The scale and the start under a loss. An outlier can mislead a search by least squares, so
   * searches that leave out some rows propose starts too.
   */
  public RobustRuns.Plan plan(RobustLoss loss, Settings settings) {
    if (isComplete() && loss.hasScale()) {
      return new RobustRuns.Plan(loss, settings);
    }
    Regression sample = problem instanceof Fitted fitted ? fitted.sample(SAMPLE) : problem;
    String note = "Searched for a start by least squares, and refined it under the loss.";
    RobustRuns runs = new RobustRuns(method, isComplete() ? settings : settings.withNote(note));
    List<double[]> starts = new ArrayList<>();
    starts.add(isComplete() ? inside(settings) : search(runs, sample));
    if (!isComplete() && !isLinear() && sample instanceof LocalFit local) {
      for (int fold = 0; fold < FOLDS && !runs.isSpent(); fold++) {
        int left = fold;
        int[] kept = IntStream.range(0, local.outputs()).filter(i -> i % FOLDS != left).toArray();
        if (kept.length > given.length && kept.length < local.outputs()) {
          starts.add(search(runs, local.on(local.rows().select(kept), local.isWeighted())));
        }
      }
    }
    double[] data = sample.observed(starts.get(0));
    if (sample.isWeighted()) {
      double[] factors = sample.rows().columns()[sample.columns().size()];
      Arrays.setAll(data, row -> data[row] * factors[row]);
    }
    return runs.plan(sample, loss, starts, RobustRuns.typicalSize(data));
  }

  private double[] inside(Settings settings) {
    return settings.bounds() == null ? given : settings.bounds().nearest(given);
  }

  private double[] search(RobustRuns runs, Regression rows) {
    return runs.run(rows, new FitStarts(rows, method, given).searching(), filled()).x();
  }
}
