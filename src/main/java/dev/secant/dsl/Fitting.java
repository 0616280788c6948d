package dev.secant.dsl;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.FileReaders;
import dev.secant.cluster.internal.ShardedFit;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.dsl.internal.FitColumns;
import dev.secant.dsl.internal.FitData;
import dev.secant.dsl.internal.FitNames;
import dev.secant.dsl.internal.FitOffsets;
import dev.secant.dsl.internal.FitSource;
import dev.secant.dsl.internal.Proxies;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.method.leastsquares.internal.FitSearch;
import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.run.internal.SearchingMethod;
import dev.secant.run.internal.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/**
 * The sentence that {@code fit(formula, table)} begins. The formula's names that are neither
 * columns nor constants are its parameters, in order of appearance; a start for those that {@code
 * from} leaves out is searched for. Rows with a missing value in a column that is used are left
 * out.
 */
public final class Fitting extends Sentence<Fitting> {
  private final FitData data;
  private final FitSource source;
  private final LeastSquaresSolver method;

  private Fitting(FitData data, FitSource source, LeastSquaresSolver method, Settings settings) {
    super(data.problem(), settings);
    this.data = data;
    this.source = source;
    this.method = method;
  }

  /** Begins the sentence. A column such as Time (s) goes in backticks. */
  public static Fitting of(String formula, Table table) {
    return of(formula, FitColumns.of(table));
  }

  /** Begins the sentence on arrays by name, in which NaN is a missing value. */
  public static Fitting of(String formula, Map<String, double[]> columns) {
    return of(formula, FitColumns.of(columns));
  }

  /**
   * Begins the sentence on files, which need not fit one machine. The first is read now, for the
   * names of the columns.
   */
  public static Fitting of(String formula, DataFiles files) {
    Fitting begun = FileReaders.of(files, table -> of(formula, table)).get(0).get();
    return begun.at(begun.source.reading(files));
  }

  private static Fitting of(String formula, FitColumns table) {
    FitData data = FitData.of(formula, table);
    return new Fitting(data, FitSource.LOCAL, LevenbergMarquardt.standard(), Settings.NONE);
  }

  /** Gives a name in the formula a fixed value, so that it is no parameter. */
  public Fitting where(String constant, double value) {
    FitData changed = data.where(constant, value);
    Settings given = settings();
    boolean byPosition =
        given.start() != null || given.previous() != null || given.bounds() != null;
    int index = byPosition ? data.problem().variables().indexOf(constant) : -1;
    return new Fitting(changed, source, method, index < 0 ? settings() : settingsWithout(index));
  }

  private Settings settingsWithout(int index) {
    Settings changed = settings();
    int[] kept = IntStream.range(0, data.problem().size()).filter(j -> j != index).toArray();
    double[] start = changed.previous() == null ? changed.start() : changed.previous().x();
    if (start != null) {
      changed = changed.withStart(Arrays.stream(kept).mapToDouble(j -> start[j]).toArray());
    }
    Bounds box = changed.bounds();
    return box == null
        ? changed
        : changed.withBounds(
            Bounds.of(
                Arrays.stream(kept).mapToDouble(box::lower).toArray(),
                Arrays.stream(kept).mapToDouble(box::upper).toArray()));
  }

  /**
   * Minimises Σ wᵢrᵢ², with weights from a column or a formula of columns, such as "1/y^2". Only
   * their ratios matter: the size of the noise is estimated from the residuals. A row of weight 0
   * is left out. This replaces any weights or standard deviations given before.
   */
  public Fitting weights(String columnOrFormula) {
    return weighted(columnOrFormula, false);
  }

  /** As {@link #weights(String)}, with one weight for each row of the table. */
  public Fitting weights(double[] weights) {
    return weighted(weights, false);
  }

  /**
   * Minimises χ² = Σ (rᵢ/σᵢ)², with σ from a column or a formula of columns, such as "0.05*y". They
   * are taken as known, so the standard errors follow from them and not from the residuals.
   */
  public Fitting standardDeviations(String columnOrFormula) {
    return weighted(columnOrFormula, true);
  }

  /** As {@link #standardDeviations(String)}, with one for each row of the table. */
  public Fitting standardDeviations(double[] deviations) {
    return weighted(deviations, true);
  }

  private Fitting weighted(String text, boolean absolute) {
    FitSource.Weights weights = new FitSource.Weights(text, data.model().constants(), absolute);
    return new Fitting(data.weighted(text, absolute), source.weighted(weights), method, settings());
  }

  private Fitting weighted(double[] given, boolean absolute) {
    source.requireTable();
    return new Fitting(data.weighted(given, absolute), source, method, settings());
  }

  /** Names the method, in place of Levenberg-Marquardt. */
  public Fitting with(LeastSquaresSolver solver) {
    return new Fitting(data, source, solver, settings());
  }

  /** Keeps the rows on a cluster, which reduces them at each step. The method runs here. */
  public Fitting on(Cluster cluster) {
    return at(source.on(SparkCluster.of(cluster)));
  }

  private Fitting at(FitSource other) {
    return new Fitting(data, other, method, settings());
  }

  /**
   * Starts at values by name. The parameters that it leaves out are searched for.
   *
   * @throws IllegalArgumentException if it names something that is no parameter, or leaves out a
   *     name that looks like a misspelt column
   */
  @Override
  public Fitting from(Map<String, ? extends Number> start) {
    FitNames names = new FitNames(data);
    names.refuseColumns(start.keySet());
    double[] given = Objects.requireNonNull(super.from(start).settings().start()).clone();
    names.refuseLikelyColumns(start.keySet());
    List<String> parameters = data.problem().variables();
    Arrays.setAll(given, j -> start.containsKey(parameters.get(j)) ? given[j] : Double.NaN);
    return saying(settings().withStart(given)); // run() replaces each NaN.
  }

  /**
   * Runs to the first stop. By default it has converged when a Newton step would change no variable
   * by more than 1e-6 of its size.
   */
  public Fit run() {
    Settings settings = LeastSquares.withDefaultStops(settings(), method);
    if (settings.start() == null && settings.previous() == null) {
      new FitNames(data).refuseLikelyColumns(Set.of());
    }
    if (new FitNames(data).raisesParameterE()) {
      settings =
          settings.withNote(
              "In e^..., e is not Euler's number but a parameter, and was fitted. Write exp(...).");
    }
    if (data.model().formula().right().isEmpty()) {
      settings = settings.withNote("The formula has no \"=\", so it was fitted to 0.");
    }
    if (source.isLocalTable()) {
      return run(data.problem(), data.problem(), settings);
    }
    try (ShardedFit shards = source.shards(data.problem(), method)) {
      return run(source.files() == null ? data.problem() : shards, shards, settings);
    }
  }

  private Fit run(Fitted problem, Fitted copy, Settings settings) {
    Settings noted = noteLeftOut(settings, problem, problem.missing(), "missing values");
    noted = noteLeftOut(noted, problem, problem.weightless(), "a weight of 0");
    Bounds bounds = settings.bounds();
    double[] given = given();
    Method<VectorFunction> solver = method;
    if (Arrays.stream(given).anyMatch(Double::isNaN)) {
      // A checkpoint knows its run by this start, as it did when there was no search.
      noted = noted.withStart(Arrays.stream(given).map(v -> Double.isNaN(v) ? 1 : v).toArray());
      if (copy.linearVariables().length < given.length) {
        solver = new SearchingMethod<>(method, run -> FitSearch.find(run, copy, given));
      } else {
        noted = noted.withNote("The model is linear in its parameters, so it needs no start.");
      }
    }
    return Proxies.run(
        problem,
        copy,
        solver,
        noted,
        result -> new Fit(FitOffsets.checked(result, copy), problem, bounds, data.absolute()));
  }

  /** The start that the user gave, with NaN for each parameter that it leaves out. */
  private double[] given() {
    Result previous = settings().previous();
    double[] start = previous == null ? settings().start() : previous.x();
    if (start == null) {
      start = new double[data.problem().size()];
      Arrays.fill(start, Double.NaN);
    }
    return start;
  }

  private static Settings noteLeftOut(Settings settings, Fitted problem, int count, String cause) {
    int rows = problem.outputs() + problem.missing() + problem.weightless();
    return count == 0
        ? settings
        : settings.withNote("Left out " + count + " of " + rows + " rows for " + cause + ".");
  }

  @Override
  protected Fitting saying(Settings changed) {
    return new Fitting(data, source, method, changed);
  }
}
