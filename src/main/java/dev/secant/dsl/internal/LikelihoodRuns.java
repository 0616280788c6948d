package dev.secant.dsl.internal;

import dev.secant.cluster.internal.ShardedFit;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.convergence.internal.DefaultStops;
import dev.secant.method.internal.search.LikelihoodSearch;
import dev.secant.method.internal.search.SampleMaximum;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.method.newton.Newton;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.likelihood.DensityKinks;
import dev.secant.problem.internal.likelihood.NegativeLogLikelihood;
import dev.secant.problem.internal.likelihood.RowSums;
import dev.secant.run.Method;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.SearchingMethod;
import dev.secant.run.internal.Settings;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A likelihood on rows that are held until it is closed, and the runs that serve the main one. */
public final class LikelihoodRuns implements Profile.Refit {
  /** Newton's method needs far fewer evaluations, unless there is no maximum to reach. */
  private static final int SEARCH_EVALUATIONS = 120;

  private static final int PROFILE_EVALUATIONS = 500;

  /** A maximum on a kink takes a run for each of several smoothed densities. */
  private static final int KINK_EVALUATIONS = 5000;

  /** Newton's method takes this many only to creep along the edge of the domain. */
  private static final int ITERATIONS = 1000;

  private final @Nullable ShardedFit shards;
  private final NegativeLogLikelihood objective;
  private final int threads;

  /** {@code known} holds the table's rows, or the first file's. */
  public LikelihoodRuns(FitProblem known, FitSource source, int threads) {
    this.threads = threads;
    shards = source.isLocalTable() ? null : source.shards(known, LevenbergMarquardt.standard());
    objective = shards == null ? NegativeLogLikelihood.of(known) : sharded(known, shards);
  }

  private static NegativeLogLikelihood sharded(FitProblem known, ShardedFit shards) {
    return new NegativeLogLikelihood(
        new RowSums(known.model()),
        shards,
        (sums, x) -> {
          List<double[]> parts = shards.map((part, at) -> sums.over(part.rows(), at), x);
          double[] total = new double[parts.get(0).length];
          parts.forEach(part -> Vectors.addScaled(1, part, total));
          return total;
        });
  }

  public NegativeLogLikelihood objective() {
    return objective;
  }

  /**
   * The method, after a search if the start has a NaN. The search holds the given parameters.
   *
   * @param mayImprove whether a whole start may be improved on a sample of the rows
   */
  public static Method<Objective> searching(Minimizer method, double[] given, boolean mayImprove) {
    boolean whole = Arrays.stream(given).noneMatch(Double::isNaN);
    if (whole && !mayImprove) {
      return method;
    }
    return new SearchingMethod<>(
        method,
        run -> {
          var all = (NegativeLogLikelihood) run.problem();
          Bounds box = run.bounds().orElse(null);
          Bounds bounds = whole ? box : holding(given, box);
          LikelihoodSearch.Local local =
              (sample, start) -> local(sample, start, bounds, SEARCH_EVALUATIONS, 0);
          return whole
              ? SampleMaximum.improved(run, all, local)
              : LikelihoodSearch.find(run, all, given, local);
        });
  }

  public static List<Stop> defaultStops(Minimizer method) {
    List<Stop> usual = DefaultStops.minimization();
    return method instanceof Newton ? List.of(usual.get(0), Rules.iterations(ITERATIONS)) : usual;
  }

  private static @Nullable Bounds holding(double[] given, @Nullable Bounds bounds) {
    Bounds held = bounds;
    for (int j = 0; j < given.length; j++) {
      if (!Double.isNaN(given[j])) {
        if (held == null) {
          double[] upper = Arrays.stream(given).map(unused -> Double.POSITIVE_INFINITY).toArray();
          held = Bounds.of(Arrays.stream(upper).map(value -> -value).toArray(), upper);
        }
        double value = held.clamp(j, given[j]);
        held = held.within(j, value, value);
      }
    }
    return held;
  }

  private static Result local(
      Objective objective, double[] start, @Nullable Bounds bounds, int evaluations, int threads) {
    Settings settings =
        Settings.NONE
            .withStart(start)
            .withStops(List.of(DefaultStops.minimization().get(0), Rules.evaluations(evaluations)))
            .withThreads(threads)
            .withRole(Settings.Role.BACKGROUND);
    return Driver.run(
        objective, Newton.standard(), bounds == null ? settings : settings.withBounds(bounds));
  }

  @Override
  public Result run(double[] start, Bounds bounds) {
    boolean smooth = DensityKinks.of(objective).isEmpty();
    return local(
        objective, start, bounds, smooth ? PROFILE_EVALUATIONS : KINK_EVALUATIONS, threads);
  }

  @Override
  public void close() {
    if (shards != null) {
      shards.close();
    }
  }
}
