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
import java.util.Comparator;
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

  /** The rows on each side from which a running median is taken. */
  private static final int NEIGHBOURS = 2;

  /** A spike is this many times further from the running median than rows typically are. */
  private static final double SPIKE = 6;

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
    double[] data = sample.observed(starts.get(0));
    for (int[] kept : isComplete() || isLinear() ? List.<int[]>of() : subsets(sample, data)) {
      if (kept.length > given.length && kept.length < data.length && !runs.isSpent()) {
        starts.add(search(runs, select(sample, kept)));
      }
    }
    if (sample.isWeighted()) {
      double[] factors = sample.rows().columns()[sample.columns().size()];
      Arrays.setAll(data, row -> data[row] * factors[row]);
    }
    return runs.plan(sample, loss, starts, RobustRuns.typicalSize(data));
  }

  /** Sets of rows that may be free of outliers. */
  private static List<int[]> subsets(Regression sample, double[] observed) {
    List<int[]> subsets = new ArrayList<>();
    if (sample.curve().predictors().size() == 1) {
      subsets.add(withoutSpikes(sample, observed));
    }
    for (int fold = 0; fold < FOLDS && sample.groups().isNone(); fold++) {
      int left = fold;
      subsets.add(IntStream.range(0, observed.length).filter(i -> i % FOLDS != left).toArray());
    }
    return subsets;
  }

  /** Hampel's filter: the rows near the median of their neighbours along the one predictor. */
  private static int[] withoutSpikes(Regression sample, double[] observed) {
    double[][] columns = sample.rows().columns();
    double[] x = columns[sample.columns().indexOf(sample.curve().predictors().get(0))];
    boolean several = sample.curve().quantities().size() > 1;
    int[] order =
        IntStream.range(0, x.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(
                        row -> sample instanceof GroupedFit fit ? fit.groupOfRow()[row] : 0)
                    .thenComparingDouble(row -> several ? columns[1][row] : 0)
                    .thenComparingDouble(row -> x[row]))
            .mapToInt(row -> row)
            .toArray();
    double[] distances = new double[x.length];
    for (int k = 0; k < order.length; k++) {
      double[] near =
          Arrays.stream(
                  order, Math.max(0, k - NEIGHBOURS), Math.min(order.length, k + NEIGHBOURS + 1))
              .mapToDouble(row -> observed[row])
              .sorted()
              .toArray();
      distances[order[k]] = Math.abs(observed[order[k]] - near[near.length / 2]);
    }
    double limit = SPIKE * RobustRuns.typicalSize(distances);
    return IntStream.range(0, x.length).filter(row -> distances[row] <= limit).toArray();
  }

  private static Regression select(Regression sample, int[] rows) {
    return sample instanceof GroupedFit grouped
        ? grouped.select(rows)
        : ((LocalFit) sample).on(sample.rows().select(rows), sample.isWeighted());
  }

  private double[] inside(Settings settings) {
    return settings.bounds() == null ? given : settings.bounds().nearest(given);
  }

  private double[] search(RobustRuns runs, Regression rows) {
    return runs.run(rows, new FitStarts(rows, method, given).searching(), filled()).x();
  }
}
