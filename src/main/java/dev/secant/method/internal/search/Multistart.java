package dev.secant.method.internal.search;

import dev.secant.method.internal.search.StartSearch.Effort;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.constraints.Negated;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.SearchingMethod;
import dev.secant.run.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search for the start of a minimisation within a box. Every third round draws from the whole
 * box; the rest keep the best minimum and draw one or two of its variables again.
 */
public final class Multistart implements StartSearch.Space {
  private static final int BATCH = 32;

  /** Minima are the same if they differ by this fraction of their depth below the starts. */
  private static final double SAME = 1e-4;

  private final Objective objective;
  private final Method<Objective> method;
  private final Run<Objective> run;
  private final Bounds bounds;
  private final SearchBudget budget;

  /** -1 for a maximisation, whose results show the negative of what is minimised. */
  private final double sign;

  /** The least fall from a start to its minimum, which sets the scale of the values. */
  private double depth = Double.POSITIVE_INFINITY;

  private Multistart(Method<Objective> method, Run<Objective> run) {
    this.method = method;
    this.run = run;
    objective = run.problem();
    bounds = run.bounds().orElseThrow();
    budget = new SearchBudget(run);
    sign = objective.structure(Negated.class).isPresent() ? -1 : 1;
  }

  /**
   * The method, run from the start that proved best in {@code count} local runs.
   *
   * @throws IllegalArgumentException unless every variable has two finite bounds
   */
  public static Method<Objective> of(
      Objective objective, Method<Objective> method, @Nullable Bounds bounds, int count) {
    for (int j = 0; j < objective.size(); j++) {
      if (bounds == null
          || Double.isInfinite(bounds.lower(j))
          || Double.isInfinite(bounds.upper(j))) {
        throw new IllegalArgumentException(
            "multistart() draws its starts within the bounds, but "
                + Points.label(objective, j)
                + " lacks one. Give every variable finite bounds with within(...).");
      }
    }
    return new SearchingMethod<>(method, run -> new Multistart(method, run).find(count));
  }

  /**
   * Returns the winner's start, not its end, so that the result has a history of its own. A search
   * that was cut short leaves no time for that.
   */
  private double[] find(int count) {
    StartSearch search =
        StartSearch.run(this, run.start(), new Effort(BATCH, count, count), budget);
    List<Minimum> rivals = search.rivals();
    run.note(
        "Searched for a start: "
            + search.summary()
            + (rivals.isEmpty()
                ? " It found no rival minimum."
                : " It found "
                    + rivals.size()
                    + (rivals.size() == 1 ? " rival minimum, of " : " rival minima, from ")
                    + Figures.rounded(sign * rivals.get(0).value(), 8)
                    + (rivals.size() == 1 ? "." : sign > 0 ? " up." : " down.")));
    return search.best().map(budget.isSpent() ? Minimum::x : Minimum::start).orElseGet(run::start);
  }

  @Override
  public Supplier<double[]> candidates(int round, @Nullable Minimum best, SplittableRandom random) {
    int size = objective.size();
    if (best == null || round % 3 == 1) {
      return () -> IntStream.range(0, size).mapToDouble(j -> draw(j, random)).toArray();
    }
    int next = (round - 1 - round / 3) % size;
    int[] varied = {next, random.nextInt(4) == 0 ? random.nextInt(size) : next};
    return () -> {
      double[] x = best.x().clone();
      for (int j : varied) {
        x[j] = draw(j, random);
      }
      return x;
    };
  }

  /** Uniform, or half of the time log-uniform if the bounds have one sign. */
  private double draw(int variable, SplittableRandom random) {
    double low = bounds.lower(variable);
    double high = bounds.upper(variable);
    double t = random.nextDouble();
    boolean logarithmic = (low > 0 || high < 0) && random.nextBoolean();
    double geometric = Math.pow(Math.abs(low), 1 - t) * Math.pow(Math.abs(high), t);
    return bounds.clamp(
        variable, logarithmic ? Math.copySign(geometric, low) : (1 - t) * low + t * high);
  }

  @Override
  public double score(double[] x) {
    budget.spend(1);
    return objective.value(x);
  }

  @Override
  public Minimum refine(double[] start) {
    if (budget.isSpent()) {
      return new Minimum(start, start, Double.NaN, false);
    }
    List<Stop> stops = new ArrayList<>(run.stops());
    stops.replaceAll(this::remaining);
    Result result =
        Driver.run(
            objective, method, Settings.NONE.withStart(start).withBounds(bounds).withStops(stops));
    budget.spend((double) result.evaluations());
    double fall = sign * (result.history().column("value")[0] - result.value());
    depth = fall > 0 ? Math.min(depth, fall) : depth;
    boolean minimum = result.converged() || result.status() == Status.ROUNDING_LIMIT;
    boolean comparable = minimum || result.violation() == 0;
    return new Minimum(start, result.x(), comparable ? sign * result.value() : Double.NaN, minimum);
  }

  private Stop remaining(Stop stop) {
    return switch (stop.outcome()) {
      case EVALUATION_LIMIT -> Rules.evaluations(Math.max(1, (long) budget.evaluationsLeft()));
      case TIME_LIMIT -> Rules.seconds(Math.max(1e-9, budget.secondsLeft()));
      default -> stop;
    };
  }

  @Override
  public double tolerance(double value) {
    return 1e-12 * Math.abs(value) + (Double.isFinite(depth) ? SAME * depth : 0);
  }
}
