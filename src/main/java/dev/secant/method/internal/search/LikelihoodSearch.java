package dev.secant.method.internal.search;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.formula.internal.TermDraws;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.search.StartSearch.Effort;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.problem.internal.likelihood.NegativeLogLikelihood;
import dev.secant.run.Result;
import dev.secant.run.Run;
import dev.secant.run.internal.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The search for the start of a likelihood, on a sample of its rows. Parameters are drawn so that
 * the terms of the log density are of order one, and draws outside its domain are dropped.
 */
public final class LikelihoodSearch implements StartSearch.Space {
  /** A local run on a sample, from a start. */
  public interface Local extends BiFunction<NegativeLogLikelihood, double[], Result> {}

  private static final int SAMPLE = 1024;

  private static final int BATCH = 24;

  /** The rounds without a point in the domain after which draws are widened. */
  private static final int LOST = 4;

  /**
   * The most draws that are tried on all the rows, if the sample's maximum is outside the domain.
   */
  private static final int DRAWS_ON_ALL_ROWS = 200;

  /** Log-likelihoods that differ by less than this belong to the same maximum. */
  private static final double SAME = 1e-4;

  /**
   * Added to the value of a local run that reaches no maximum, so that any maximum is preferred. A
   * mixture's likelihood grows without limit as a component shrinks onto one row.
   */
  private static final double NO_MAXIMUM = 1e9;

  /** The functions whose arguments have no units. */
  private static final Set<Operation> FUNCTIONS =
      Set.of(
          Operation.EXP,
          Operation.SIGMOID,
          Operation.SOFTPLUS,
          Operation.NORMCDF,
          Operation.ERF,
          Operation.ERFC);

  private final NegativeLogLikelihood sample;
  private final double[] given;
  private final @Nullable Bounds bounds;
  private final Local local;
  private final SearchBudget budget;
  private final double cost;
  private final TermDraws.Group arguments;
  private final TermDraws.Group terms;
  private final boolean mixture;

  private LikelihoodSearch(Run<?> run, NegativeLogLikelihood whole, double[] given, Local local) {
    sample = whole.sample(SAMPLE);
    Fitted rows = sample.rows();
    this.given = given;
    this.local = local;
    bounds = run.bounds().orElse(null);
    budget = new SearchBudget(run);
    cost = (double) rows.outputs() / whole.rows().outputs();
    FitModel model = whole.model();
    Map<String, double[]> columns = new HashMap<>();
    double[][] few = rows.rows().sample(64);
    model.columns().forEach(name -> columns.put(name, few[columns.size()]));
    TermDraws draws = new TermDraws(rows.variables(), model.constants(), columns);
    Expression density = model.formula().expression();
    arguments =
        draws.of(
            Graphs.order(List.of(Node.of(density))).stream()
                .filter(node -> FUNCTIONS.contains(node.operation()))
                .filter(node -> !Collections.disjoint(node.names(), model.columns()))
                .toList());
    terms = draws.of(termsWithData(density, model));
    mixture = whole.isMixture();
  }

  /** The summands that have data, also within a sum that is multiplied by data or by a number. */
  private static List<Node> termsWithData(Expression sum, FitModel model) {
    List<Node> terms = new ArrayList<>();
    for (Node term : TermDraws.summands(sum)) {
      boolean scaled = term.operation() == Operation.MULTIPLY && !model.hasParameters(term.first());
      if (scaled && TermDraws.summands(term.last()).size() > 1) {
        terms.addAll(termsWithData(term.last(), model));
      } else if (!Collections.disjoint(term.names(), model.columns())) {
        terms.add(term);
      }
    }
    return terms;
  }

  /** A start that keeps each given value; NaN marks a parameter to search for. */
  public static double[] find(
      Run<?> run, NegativeLogLikelihood whole, double[] given, Local local) {
    LikelihoodSearch space = new LikelihoodSearch(run, whole, given, local);
    // Zeros are the usual start of a regression, and outside the domain of most other densities.
    double[] zeros = space.inside(Arrays.stream(given).map(v -> Double.isNaN(v) ? 0 : v).toArray());
    int idleRounds = space.mixture ? 6 + 3 * given.length : 4;
    Effort effort = new Effort(BATCH, 40 + 2 * idleRounds, idleRounds);
    StartSearch search = StartSearch.run(space, zeros, effort, space.budget);
    Minimum best = search.best().orElse(null);
    if (best == null) {
      run.note(
          "Searched for a start, and found no point where the log density of every row is finite.");
      return space.inside(Arrays.stream(given).map(v -> Double.isNaN(v) ? 1 : v).toArray());
    }
    int rows = space.sample.rows().outputs();
    List<Minimum> rivals = search.rivals();
    run.note(
        "Searched for a start"
            + (space.cost < 1
                ? " on " + rows + " of the " + whole.rows().outputs() + " rows: "
                : ": ")
            + search.summary().replace("lowest value", "highest likelihood")
            + (rivals.isEmpty()
                ? ""
                : " The next local maximum has a log-likelihood that is lower by "
                    + Figures.rounded(rivals.get(0).value() - best.value(), 3)
                    + "."));
    double[] gradient = new double[given.length];
    space.sample.evaluate(best.start(), gradient);
    double norm = Vectors.norm(gradient) / space.cost;
    if (norm > 0 && Double.isFinite(norm)) {
      run.measureAgainst(norm);
    }
    return space.validOn(whole, best);
  }

  /** The rows outside the sample may narrow the domain, as they do for a threshold. */
  private double[] validOn(NegativeLogLikelihood whole, Minimum best) {
    double[] x = best.converged() ? best.x().clone() : best.start();
    if (SampleMaximum.pays(whole) && !budget.isSpent()) {
      x = SampleMaximum.of(whole, x, local, budget).map(SampleMaximum::x).orElse(x);
    }
    for (int j = 0; j < x.length; j++) {
      x[j] = Double.isNaN(given[j]) ? x[j] : best.start()[j];
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < DRAWS_ON_ALL_ROWS && !budget.isSpent() && !whole.isFiniteAt(x); k++) {
      budget.spend(1);
      x = k == 0 ? best.start() : draw(random);
      for (int tries = 0; tries < BATCH && !sample.isFiniteAt(x); tries++) {
        x = draw(random);
      }
    }
    return x;
  }

  @Override
  public Supplier<double[]> candidates(int round, @Nullable Minimum best, SplittableRandom random) {
    return () -> best == null && round > LOST ? nearData(draw(random), random) : draw(random);
  }

  /** Moves some parameters to the data's size, as the limits of a uniform distribution need. */
  private double[] nearData(double[] x, SplittableRandom random) {
    double[][] columns = sample.rows().rows().columns();
    for (int j = 0; j < x.length; j++) {
      double[] column = columns[random.nextInt(columns.length)];
      if (Double.isNaN(given[j]) && random.nextBoolean()) {
        x[j] =
            column[random.nextInt(column.length)] + Vectors.maxAbs(column) * random.nextGaussian();
      }
    }
    return inside(x);
  }

  private double[] draw(SplittableRandom random) {
    double[] x = given.clone();
    boolean argumentsFirst = mixture || random.nextBoolean();
    (argumentsFirst ? arguments : terms).fill(x, random);
    if (!mixture || random.nextInt(4) == 0) {
      (argumentsFirst ? terms : arguments).fill(x, random);
    }
    boolean positive = random.nextInt(3) == 0;
    for (int j = 0; j < x.length; j++) {
      // What is left is mostly a probability or a shape.
      x[j] = Double.isFinite(x[j]) ? x[j] : random.nextDouble() * (random.nextInt(4) == 0 ? 4 : 1);
      x[j] = positive && Double.isNaN(given[j]) ? Math.abs(x[j]) : x[j];
      if (bounds != null && Double.isNaN(given[j]) && bounds.clamp(j, x[j]) != x[j]) {
        double width = bounds.upper(j) - bounds.lower(j);
        x[j] =
            Double.isFinite(width)
                ? bounds.lower(j) + width * random.nextDouble()
                : 2 * bounds.clamp(j, x[j]) - x[j];
      }
    }
    return inside(x);
  }

  private double[] inside(double[] x) {
    return bounds == null ? x : bounds.nearest(x);
  }

  @Override
  public double score(double[] x) {
    budget.spend(cost);
    return sample.isFiniteAt(x) ? sample.value(x) : Double.NaN;
  }

  @Override
  public Minimum refine(double[] start) {
    if (budget.isSpent()) {
      return new Minimum(start, start, sample.value(start) + 2 * NO_MAXIMUM, false);
    }
    Result result = local.apply(sample, start);
    budget.spend(cost * (double) result.evaluations());
    double[] x = result.x();
    for (int j = 0; j < x.length && result.converged(); j++) {
      // A scale that enters only by its square is reported as positive.
      double[] mirrored = x.clone();
      mirrored[j] = Math.abs(x[j]);
      x = x[j] < 0 && sample.value(inside(mirrored)) == result.value() ? inside(mirrored) : x;
    }
    double value =
        result.converged()
            ? result.value()
            : NO_MAXIMUM + Math.max(result.value(), -NO_MAXIMUM / 4);
    return new Minimum(start, x, value, result.converged());
  }

  @Override
  public double tolerance(double value) {
    return value > NO_MAXIMUM / 2 ? 1 : SAME;
  }

  /** Prefers positive parameters. */
  @Override
  public double rank(double[] x) {
    return (double) IntStream.range(0, x.length).filter(j -> x[j] < 0).count();
  }
}
