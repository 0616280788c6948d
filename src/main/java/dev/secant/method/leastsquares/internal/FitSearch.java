package dev.secant.method.leastsquares.internal;

import dev.secant.method.internal.search.SearchBudget;
import dev.secant.method.internal.search.StartSearch;
import dev.secant.method.internal.search.StartSearch.Effort;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.fit.LocalFit;
import dev.secant.problem.internal.fit.ModelProblem;
import dev.secant.run.Run;
import dev.secant.run.internal.Figures;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the start of a fit on a sample of its rows, and says in the run's notes what it found. */
public final class FitSearch {
  private static final int SAMPLE = 1024;

  /** The rows on which the result is checked, and searched again if the sample was misleading. */
  private static final int LARGE_SAMPLE = 16_384;

  /**
   * The sample has missed a feature, such as a narrow peak, if the root mean square residual is
   * larger by this factor on the large one. For Gaussian noise that is 5 standard deviations.
   */
  private static final double MISSED = 1.12;

  private static final int BATCH = 16;

  /** Draws for Java code must guess each parameter's units, so fewer of them are of use. */
  private static final int CODE_BATCH = 128;

  /** Caps rounds × rows × parameters², so that large models are searched for seconds at most. */
  private static final double MAX_WORK = 2e8;

  /** Minima within this many variances of the least sum of squares fit about as well: 2σ. */
  private static final double CLOSE = 4;

  private final Run<?> run;
  private final Fitted problem;
  private final double[] given;
  private final Bounds bounds;
  private final SearchBudget budget;

  private FitSearch(Run<?> run, Fitted problem, double[] given) {
    this.run = run;
    this.problem = problem;
    bounds = run.bounds().orElseGet(() -> LevenbergMarquardtStepper.unbounded(given.length));
    this.given = bounds.nearest(given);
    budget = new SearchBudget(run);
  }

  /** A start that keeps each given value; NaN marks a parameter to search for. */
  public static double[] find(Run<?> run, Fitted problem, double[] given) {
    FitSearch search = new FitSearch(run, problem, given);
    ModelProblem rough = problem instanceof ModelProblem model ? model.rough().orElse(null) : null;
    return rough == null
        ? search.find()
        : TrajectorySpace.find(run, rough, search.bounds, search.given);
  }

  private double[] find() {
    LocalFit large = problem.sample(LARGE_SAMPLE);
    LocalFit sample = large.sample(SAMPLE);
    FitSpace space = space(sample);
    StartSearch search = search(space, sample, space.first(), budget);
    Minimum best = search.best().orElse(null);
    if (best == null) {
      run.note(
          "Searched for a start, and found "
              + (budget.isSpent()
                  ? "none within the budget."
                  : "no point where the model is finite."));
      return space.first();
    }
    if (budget.isSpent()) {
      run.note("Searched for a start: " + search.summary());
      return withGiven(best.x());
    }
    double[] x = space.conventional(best.x());
    if (large.outputs() > sample.outputs()) {
      FitSpace wider = space(large);
      double expected = best.value() * Math.sqrt((double) large.outputs() / sample.outputs());
      if (!(wider.score(x) <= MISSED * expected + wider.tolerance(0))) {
        StartSearch again = search(wider, large, x, budget);
        if (again.best().isPresent()) {
          return start(wider, large, again, wider.conventional(again.best().get().x()));
        }
        x = best.x().clone();
      }
    }
    return start(space, sample, search, x);
  }

  private FitSpace space(LocalFit sample) {
    double cost = (double) sample.outputs() / problem.outputs();
    return new FitSpace(sample, problem.outputs(), bounds, given, budget, cost);
  }

  /** The best point of one search, without notes. Its value is NaN if there was none. */
  static Minimum best(FitSpace space, LocalFit sample, SearchBudget budget) {
    double[] first = space.first();
    return search(space, sample, first, budget)
        .best()
        .map(
            best ->
                new Minimum(first, space.conventional(best.x()), best.value(), best.converged()))
        .orElseGet(() -> new Minimum(first, first, Double.NaN, false));
  }

  private static StartSearch search(
      FitSpace space, LocalFit sample, double[] first, SearchBudget budget) {
    int dimension = space.dimension();
    double work = sample.outputs() * Math.pow(sample.size() + 4, 2);
    int maxRounds =
        dimension == 0 ? 1 : (int) Math.max(8, Math.min(40 * dimension, MAX_WORK / work));
    int batch = sample.hasExactDerivatives() ? BATCH : CODE_BATCH;
    Effort effort = new Effort(batch, maxRounds, 2 + dimension * Math.min(8, 3 + dimension));
    return StartSearch.run(space, first, effort, budget);
  }

  private double[] start(FitSpace space, LocalFit sample, StartSearch search, double[] x) {
    Minimum best = search.best().orElseThrow();
    if (space.dimension() > 0) {
      run.note(
          "Searched for a start"
              + (sample.outputs() < problem.outputs()
                  ? " on " + sample.outputs() + " of the " + problem.outputs() + " rows"
                  : "")
              + ": "
              + search.summary()
              + " "
              + rivals(space.method, sample, search, space::conventional));
      // The start is nearly stationary, so relative stops refer to the candidate that led to it.
      double gradientNorm = space.method.gradientNorm(best.start());
      if (gradientNorm > 0 && Double.isFinite(gradientNorm)) {
        run.measureAgainst(gradientNorm * problem.outputs() / sample.outputs());
      }
    } else {
      run.note("The parameters without a start enter linearly, and were solved for.");
    }
    return withGiven(x);
  }

  private double[] withGiven(double[] x) {
    return IntStream.range(0, x.length)
        .mapToDouble(j -> Double.isNaN(given[j]) ? x[j] : given[j])
        .toArray();
  }

  /** A point where a term has vanished, or two have merged, is a simpler model and no rival. */
  static String rivals(
      VariableProjection method,
      LocalFit sample,
      StartSearch search,
      UnaryOperator<double[]> conventional) {
    Minimum best = search.best().orElseThrow();
    int rank = method.rank(best.x());
    List<Minimum> rivals =
        search.rivals().stream().filter(rival -> method.rank(rival.x()) >= rank).toList();
    if (rivals.isEmpty()) {
      return "It found no rival minimum.";
    }
    Minimum next = rivals.get(0);
    double ratio = Math.pow(next.value() / best.value(), 2);
    String count = rivals.size() == 1 ? "1 rival minimum" : rivals.size() + " rival minima";
    if ((ratio - 1) * Math.max(1, sample.outputs() - rank) > CLOSE) {
      return "It found "
          + count
          + (ratio < 1e6
              ? ", with at least " + Figures.rounded(ratio, 3) + " times the sum of squares."
              : ", with a far larger sum of squares.");
    }
    double[] x = conventional.apply(next.x());
    return "It found "
        + count
        + ", and one fits about as well, which the standard errors do not show: "
        + IntStream.range(0, x.length)
            .mapToObj(j -> sample.variables().get(j) + " = " + Figures.rounded(x[j], 4))
            .collect(Collectors.joining(", "))
        + ".";
  }
}
