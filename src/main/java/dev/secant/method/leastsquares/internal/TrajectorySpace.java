package dev.secant.method.leastsquares.internal;

import dev.secant.formula.internal.DataScales;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.search.SearchBudget;
import dev.secant.method.internal.search.StartSearch;
import dev.secant.method.internal.search.StartSearch.Effort;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.LocalFit;
import dev.secant.problem.internal.fit.ModelProblem;
import dev.secant.run.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search for the start of a model that is integrated in time. Local runs move the logarithms of
 * the parameters, since rates may be wrong by orders of magnitude. Every other round fits the early
 * rows first and then doubles their number, which keeps an oscillation in phase. Values are ‖F‖.
 */
final class TrajectorySpace implements StartSearch.Space {
  private static final int SAMPLE = 256;
  private static final int BATCH = 12;
  private static final int MAX_ITERATIONS = 40;

  /** A parameter changes by at most e to this power in one step. */
  private static final double LONGEST_STEP = 2;

  /** Rough integration resolves this fraction of ‖F‖, and its square of the data. */
  private static final double SAME = 1e-3;

  /** A local run goes on without logarithms if it is within this factor of the best so far. */
  private static final double PROMISING = 2;

  /**
   * The search ends when this many local runs agree on a fit that leaves only noise. Agreement
   * alone is not enough, since most runs on an oscillation end on the same line through its middle.
   */
  private static final int AGREEING = 3;

  /** A local run that comes this near to the best minimum, in every parameter, has reached it. */
  private static final double NEAR = 0.02;

  /** The whole sample, its earlier half, its earliest quarter and so on. */
  private final List<LocalFit> horizons = new ArrayList<>();

  private final Bounds bounds;
  private final double[] given;
  private final SearchBudget budget;
  private final Guesses guesses;
  private final DataScales scales;
  private final VariableProjection finish;
  private final double resolution;
  private int horizon;
  private @Nullable Minimum lowest;
  private @Nullable Minimum judged;
  private Misfit misfit = Misfit.LARGE;

  private TrajectorySpace(ModelProblem sample, Bounds bounds, double[] given, SearchBudget budget) {
    this.bounds = bounds;
    this.given = given;
    this.budget = budget;
    guesses = new Guesses.OfModel(sample, bounds);
    scales = new DataScales(sample.observed(given), sample.outputs());
    boolean[] movable = new boolean[given.length];
    for (int j = 0; j < given.length; j++) {
      movable[j] = isMovable(j);
    }
    finish = new VariableProjection(sample, new int[0], bounds, movable, budget, 1);
    resolution = SAME * SAME * sample.dataNorm();
    double[] times = sample.rows().columns()[0];
    double[] sorted = Arrays.stream(times).sorted().toArray();
    horizons.add(sample);
    for (int count = times.length / 2; count >= 2 * given.length + 2; count /= 2) {
      double end = sorted[count];
      int[] early = IntStream.range(0, times.length).filter(row -> times[row] <= end).toArray();
      horizons.add(sample.on(sample.rows().select(early), sample.isWeighted()));
    }
  }

  /** A start that keeps each given value; NaN marks a parameter to search for. */
  static double[] find(Run<?> run, ModelProblem rough, Bounds bounds, double[] given) {
    SearchBudget budget = new SearchBudget(run);
    var space = new TrajectorySpace(rough.sample(SAMPLE), bounds, given, budget);
    double[] first = space.first();
    StartSearch search = space.search(first);
    Minimum best = search.best().orElse(null);
    if (best == null) {
      run.note("Searched for a start, and found no point where the solution is finite.");
      return first;
    }
    run.note(
        "Searched for a start: "
            + search.summary()
            + " "
            + FitSearch.rivals(space.finish, space.horizons.get(0), search, x -> x));
    double gradientNorm = space.finish.gradientNorm(best.start());
    if (gradientNorm > 0 && Double.isFinite(gradientNorm)) {
      run.measureAgainst(gradientNorm);
    }
    return best.x();
  }

  /** The best point of one search, without notes. */
  static double[] best(ModelProblem rough, Bounds bounds, double[] given, SearchBudget budget) {
    var space = new TrajectorySpace(rough.sample(SAMPLE), bounds, given, budget);
    double[] first = space.first();
    return space.search(first).best().map(Minimum::x).orElse(first);
  }

  private double[] first() {
    return candidates(0, null, new SplittableRandom(0)).get();
  }

  private StartSearch search(double[] first) {
    int open = (int) IntStream.range(0, given.length).filter(this::isMovable).count();
    return StartSearch.run(this, first, new Effort(BATCH, 30 + 20 * open, 6 + 4 * open), budget);
  }

  private boolean isMovable(int j) {
    return Double.isNaN(given[j]) && bounds.lower(j) < bounds.upper(j);
  }

  @Override
  public Supplier<double[]> candidates(int round, @Nullable Minimum best, SplittableRandom random) {
    horizon = round % 2 == 1 || horizons.size() == 1 ? 0 : random.nextInt(1, horizons.size());
    boolean varied = best != null && round % 4 == 3;
    return () -> {
      double[] x = given.clone();
      for (int j = 0; j < x.length && best != null && varied; j++) {
        x[j] = random.nextInt(x.length) < x.length / 2 ? best.x()[j] : x[j];
      }
      guesses.fill(x, scales, random);
      return x;
    };
  }

  @Override
  public double score(double[] x) {
    budget.spend(1);
    return Vectors.norm(horizons.get(horizon).value(x));
  }

  @Override
  public Minimum refine(double[] start) {
    Minimum end = new Minimum(start, start, Double.NaN, false);
    for (int k = horizon; k >= 0; k--) {
      end = descend(horizons.get(k), end.x());
    }
    double least = lowest == null ? Double.POSITIVE_INFINITY : lowest.value();
    if (lowest != null && isAt(end, lowest)) {
      end = lowest;
    } else if (end.value() <= PROMISING * least) {
      end = finish.refine(end.x());
      lowest = end.value() < least ? end : lowest;
    }
    return new Minimum(start, end.x(), end.value(), end.converged());
  }

  private boolean isAt(Minimum end, Minimum known) {
    return Math.abs(end.value() - known.value()) <= tolerance(known.value())
        && IntStream.range(0, given.length)
            .allMatch(j -> Math.abs(end.x()[j] - known.x()[j]) <= NEAR * Math.abs(known.x()[j]));
  }

  @Override
  public int idleRounds(Minimum best, int hits, int usual) {
    if (judged == null || judged.value() != best.value()) {
      judged = best;
      budget.spend(1);
      misfit = Misfit.of(horizons.get(0), best.x());
    }
    return switch (misfit) {
      case NOISE ->
          hits >= AGREEING && best.converged() && !horizons.get(0).curve().hasSwitches()
              ? 0
              : usual;
      case SYSTEMATIC -> usual;
      case LARGE -> 2 * usual;
    };
  }

  /** Levenberg's method in the logarithms of the parameters' magnitudes. */
  private Minimum descend(LocalFit rows, double[] start) {
    int[] all = IntStream.range(0, start.length).toArray();
    double[] x = start;
    budget.spend(1);
    IncrementalQr qr = rows.reduce(x, all);
    double norm = qr.isFinite() ? Vectors.norm(qr.residual()) : Double.NaN;
    double damping = 0.1;
    for (int k = 0; k < MAX_ITERATIONS && norm > 0 && damping < 1e3 && !budget.isSpent(); k++) {
      double[] weights = new double[x.length];
      for (int j : all) {
        weights[j] = isMovable(j) && x[j] != 0 ? damping * norm / Math.abs(x[j]) : 0;
      }
      double[] trial = VariableProjection.solve(qr, weights, qr.residual());
      for (int j : all) {
        double exponent = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, trial[j] / x[j]));
        trial[j] = x[j] == 0 ? 0 : bounds.clamp(j, x[j] * Math.exp(exponent));
      }
      budget.spend(1);
      IncrementalQr next = rows.reduce(trial, all);
      double fall = next.isFinite() ? norm - Vectors.norm(next.residual()) : -norm;
      damping *= fall > 0 ? 0.3 : 5;
      if (fall > 0) {
        x = trial;
        qr = next;
        norm = Vectors.norm(next.residual());
      }
      if (Math.abs(fall) < SAME * norm && k > 3) {
        break;
      }
    }
    return new Minimum(start, x, norm, false);
  }

  @Override
  public double tolerance(double value) {
    return SAME * value + resolution;
  }

  @Override
  public boolean isLowestPossible(double value) {
    return value <= resolution;
  }

  /** Prefers positive parameters. */
  @Override
  public double rank(double[] x) {
    return (double) Arrays.stream(x).filter(value -> value < 0).count();
  }
}
