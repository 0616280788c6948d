package dev.secant.method.leastsquares.internal;

import dev.secant.formula.internal.DataScales;
import dev.secant.method.internal.search.SearchBudget;
import dev.secant.method.internal.search.StartSearch;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.LocalFit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A fit on a sample of its rows, as the search for a start sees it. Some rounds draw every
 * nonlinear parameter. The others keep the best fit and draw one of its summands again, guided by
 * its residuals, which finds peaks and frequencies one at a time. Values are ‖F‖.
 */
final class FitSpace implements StartSearch.Space {
  /** Minima whose ‖F‖ agree to this relative accuracy are the same, or images under a symmetry. */
  private static final double SAME = 2e-5;

  /** Residuals below this fraction of the data are rounding errors. */
  private static final double EXACT = 1e-12;

  final VariableProjection method;
  private final LocalFit sample;
  private final Bounds bounds;
  private final double[] given;
  private final int tableRows;
  private final int[] linear;
  private final BitSet searched = new BitSet();
  private final Guesses draws;
  private final List<BitSet> summands;
  private final DataScales ofData;
  private final double rounding;
  private DataScales ofResiduals;
  private double residualsAt = Double.NaN;

  /**
   * A space on one sample.
   *
   * @param given the user's start, with NaN for each parameter that it leaves out
   * @param cost the fraction of an evaluation that a pass over the sample counts as
   */
  FitSpace(
      LocalFit sample,
      int tableRows,
      Bounds bounds,
      double[] given,
      SearchBudget budget,
      double cost) {
    this.sample = sample;
    this.tableRows = tableRows;
    this.bounds = bounds;
    this.given = given;
    draws = Guesses.of(sample, bounds);
    linear = draws.linear();
    boolean[] movable = new boolean[given.length];
    for (int j = 0; j < given.length; j++) {
      movable[j] = Double.isNaN(given[j]) && bounds.lower(j) < bounds.upper(j);
      searched.set(j, movable[j]);
    }
    Arrays.stream(linear).forEach(searched::clear);
    method = new VariableProjection(sample, linear, bounds, movable, budget, cost);
    summands = draws.summands().stream().filter(searched::intersects).toList();
    ofData = new DataScales(sample.observed(first()), tableRows);
    ofResiduals = ofData;
    rounding = EXACT * sample.dataNorm();
  }

  /** The number of parameters that are drawn. */
  int dimension() {
    return searched.cardinality();
  }

  /** The given values, and 1 for the others. */
  double[] first() {
    return bounds.nearest(Arrays.stream(given).map(v -> Double.isNaN(v) ? 1 : v).toArray());
  }

  @Override
  public Supplier<double[]> candidates(int round, @Nullable Minimum best, SplittableRandom random) {
    boolean fresh = best == null || round <= 2 || round % (summands.size() > 1 ? 3 : 2) == 0;
    boolean guided = best != null && (!fresh || (round > 2 && random.nextBoolean()));
    double[] base = best == null ? first() : best.x().clone();
    if (best != null && guided && best.value() != residualsAt) {
      ofResiduals = new DataScales(sample.value(best.x()), tableRows);
      residualsAt = best.value();
    }
    (fresh ? searched : subset(random)).stream().forEach(j -> base[j] = Double.NaN);
    DataScales scales = guided ? ofResiduals : ofData;
    return () -> {
      double[] x = base.clone();
      draws.fill(x, scales, random);
      return x;
    };
  }

  /** The parameters of one or two summands, or else any of them. */
  private BitSet subset(SplittableRandom random) {
    BitSet subset = new BitSet();
    if (summands.size() > 1 && random.nextDouble() < 0.85) {
      subset.or(summands.get(random.nextInt(summands.size())));
      if (summands.size() > 2 && random.nextDouble() < 0.3) {
        subset.or(summands.get(random.nextInt(summands.size())));
      }
      subset.and(searched);
    }
    while (subset.isEmpty()) {
      searched.stream().filter(j -> random.nextBoolean()).forEach(subset::set);
    }
    return subset;
  }

  @Override
  public double score(double[] x) {
    return method.project(x);
  }

  @Override
  public Minimum refine(double[] start) {
    return method.refine(start);
  }

  @Override
  public double tolerance(double value) {
    return SAME * value + rounding;
  }

  @Override
  public boolean isLowestPossible(double value) {
    return value <= rounding;
  }

  /** Prefers linear parameters near those that were given, and then positive parameters. */
  @Override
  public double rank(double[] x) {
    double rank = 0;
    for (int j = 0; j < x.length; j++) {
      if (Double.isNaN(given[j])) {
        rank += x[j] < 0 && !draws.isPhase(j) ? (searched.get(j) ? 1.5 : 1) : 0;
      } else if (x[j] != given[j]) {
        rank += Math.rint(100 * Math.abs(x[j] - given[j]) / Math.hypot(x[j], given[j]));
      }
    }
    return rank;
  }

  /** An equally good point with positive widths and amplitudes, and phases within ±π, if any. */
  double[] conventional(double[] point) {
    double[] x = point.clone();
    double norm = score(x);
    for (int j : searched.stream().toArray()) {
      double[] images =
          draws.isPhase(j)
              ? new double[] {wrapped(x[j]), wrapped(x[j] + Math.PI)}
              : x[j] < 0 ? new double[] {-x[j]} : new double[0];
      for (double image : images) {
        double[] other = x.clone();
        other[j] = bounds.clamp(j, image);
        if (score(other) <= (1 + SAME / 100) * norm + rounding
            && (image == images[0] ? rank(other) <= rank(x) : rank(other) < rank(x))) {
          x = other;
        }
      }
    }
    return x;
  }

  private static double wrapped(double angle) {
    return Math.IEEEremainder(angle, 2 * Math.PI);
  }
}
