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
import dev.secant.dsl.internal.FitStarts;
import dev.secant.dsl.internal.FitWeights;
import dev.secant.dsl.internal.PartialStarts;
import dev.secant.dsl.internal.Predictions;
import dev.secant.dsl.internal.Proxies;
import dev.secant.dsl.internal.ResidualErrors;
import dev.secant.dsl.internal.RobustRuns;
import dev.secant.method.internal.Jacobians;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.Loss;
import dev.secant.problem.Ode;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RobustLoss;
import dev.secant.problem.internal.fit.RobustResiduals;
import dev.secant.problem.internal.fit.RowModel;
import dev.secant.problem.internal.ode.OdeCurves;
import dev.secant.problem.internal.ode.OdeModel;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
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
  private final @Nullable RobustLoss loss;

  /** A model of one predictor, written as Java code. */
  @FunctionalInterface
  public interface Curve {
    /** The prediction at x, for parameters in the order of their names. */
    double at(double x, double[] parameters);
  }

  /** A model of any number of predictors, written as Java code. */
  @FunctionalInterface
  public interface Model {
    /** The prediction for one row, with both arrays in the order of their names. */
    double at(double[] predictors, double[] parameters);
  }

  private Fitting(
      FitData data,
      FitSource source,
      LeastSquaresSolver method,
      @Nullable RobustLoss loss,
      Settings settings) {
    super(data.problem(), settings);
    this.data = data;
    this.source = source;
    this.method = method;
    this.loss = loss;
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
    return of(FitData.of(formula, table));
  }

  /** Begins the sentence for Java code, on a table. The names of each list have commas between. */
  public static Fitting of(
      String observed, String predictors, String parameters, Model model, Table table) {
    FitColumns columns = FitColumns.of(table);
    return of(FitNames.coded(observed, predictors, parameters, model::at, columns), columns);
  }

  /** The same on arrays by name. */
  public static Fitting of(
      String observed,
      String predictors,
      String parameters,
      Model model,
      Map<String, double[]> arrays) {
    FitColumns columns = FitColumns.of(arrays);
    return of(FitNames.coded(observed, predictors, parameters, model::at, columns), columns);
  }

  /** Begins the sentence for a model that is no formula. */
  static Fitting of(RowModel model, FitColumns table) {
    return of(FitData.of(model, table));
  }

  /** Begins the sentence for differential equations, observed as in "cases = I, deaths = f*R". */
  public static Fitting of(Ode model, String observed, Table table) {
    return of(model, observed, FitColumns.of(table));
  }

  /** The same on arrays by name, in which NaN is a missing value. */
  public static Fitting of(Ode model, String observed, Map<String, double[]> columns) {
    return of(model, observed, FitColumns.of(columns));
  }

  private static Fitting of(Ode model, String observed, FitColumns table) {
    OdeCurves curves = OdeCurves.of(OdeModel.of(model), observed, table.names());
    curves.requireTimes(table.get(curves.predictors())[0]);
    return of(curves, table);
  }

  private static Fitting of(FitData data) {
    return new Fitting(data, FitSource.LOCAL, LevenbergMarquardt.standard(), null, Settings.NONE);
  }

  /** Gives a name in the formula a fixed value, so that it is no parameter. */
  public Fitting where(String constant, double value) {
    return renamed(data.where(constant, value));
  }

  /**
   * Gives some parameters a value for each group of rows, named as in a[B]. The others are shared.
   * In {@code from} and {@code within}, the plain name stands for all groups.
   *
   * @param column holds each row's label, as text or as a number; a row without one is left out
   * @param parameters those that differ between the groups
   * @throws IllegalArgumentException if a name is unknown, or the fit has groups by another column
   */
  public Fitting perGroup(String column, String... parameters) {
    return renamed(data.perGroup(column, List.of(parameters)));
  }

  /** This sentence with other parameters, which take their starts and bounds by name. */
  private Fitting renamed(FitData changed) {
    Settings said = PartialStarts.carriedOver(settings(), data.problem(), changed.problem());
    return new Fitting(changed, source, method, loss, said);
  }

  /**
   * Minimises a robust loss of the weighted residuals in place of their squares, so that outliers
   * count for less.
   *
   * @param robust such as {@code huber(2)}, or {@code huber()} to estimate the scale
   */
  public Fitting loss(Loss robust) {
    return new Fitting(data, source, method, RobustLoss.of(robust), settings());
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
    FitWeights rule = new FitWeights(text, data.pooled().constants(), absolute);
    return new Fitting(data.weighted(rule), source.weighted(rule), method, loss, settings());
  }

  private Fitting weighted(double[] given, boolean absolute) {
    source.requireTable();
    return new Fitting(data.weighted(given, absolute), source, method, loss, settings());
  }

  /** Names the method, in place of Levenberg-Marquardt. */
  public Fitting with(LeastSquaresSolver solver) {
    return new Fitting(data, source, solver, loss, settings());
  }

  /** Keeps the rows on a cluster, which reduces them at each step. The method runs here. */
  public Fitting on(Cluster cluster) {
    return at(source.on(SparkCluster.of(cluster)));
  }

  private Fitting at(FitSource other) {
    return new Fitting(data, other, method, loss, settings());
  }

  /**
   * Starts at values by name. The parameters that it leaves out are searched for.
   *
   * @throws IllegalArgumentException if it names something that is no parameter, or leaves out a
   *     name that looks like a misspelt column
   */
  @Override
  public Fitting from(Map<String, ? extends Number> start) {
    if (isFormula()) {
      new FitNames(data).refuseColumns(start.keySet());
    }
    double[] all = Objects.requireNonNull(super.from(start).settings().start());
    if (isFormula()) {
      new FitNames(data).refuseLikelyColumns(start.keySet());
    }
    return saying(settings().withStart(PartialStarts.only(start.keySet(), all, data.problem())));
  }

  private boolean isFormula() {
    return data.pooled() instanceof FitProblem;
  }

  /**
   * Runs to the first stop. By default it has converged when a Newton step would change no variable
   * by more than 1e-6 of its size.
   */
  public Fit run() {
    Settings settings = LeastSquares.withDefaultStops(settings(), method);
    if (data.pooled() instanceof FitProblem formula) {
      settings = new FitNames(data).checked(formula.model(), settings);
    }
    if (source.isLocalTable()) {
      try {
        return run(data.problem(), data.problem().within(settings.bounds()), settings);
      } catch (RuntimeException thrown) {
        throw data.explained(thrown);
      }
    }
    try (ShardedFit shards = source.shards(data.problem(), method)) {
      return run(source.files() == null ? data.problem() : shards, shards, settings);
    }
  }

  /** Runs on {@code copy}, which has the same residuals as the problem. */
  private Fit run(Regression problem, Regression copy, Settings settings) {
    Settings noted = noteLeftOut(settings, problem, problem.missing(), "missing values");
    noted = noteLeftOut(noted, problem, problem.weightless(), "a weight of 0");
    noted = data.problem().hasTangent() ? noted : noted.withNote(Jacobians.DIFFERENCED);
    FitStarts starts = new FitStarts(copy, method, PartialStarts.given(settings(), copy.size()));
    if (loss != null) {
      RobustRuns.Plan plan =
          starts.plan(RobustRuns.continued(noted, problem, loss).orElse(loss), noted);
      return Proxies.run(
          new RobustResiduals(problem, plan.loss()),
          new RobustResiduals(copy, plan.loss()),
          method,
          plan.settings(),
          result -> report(result, problem, copy, plan.loss()));
    }
    if (!starts.isComplete()) {
      noted = noted.withStart(starts.filled());
      if (starts.isLinear()) {
        noted = noted.withNote("The model is linear in its parameters, so it needs no start.");
      }
    }
    return Proxies.run(
        problem,
        copy,
        starts.searching(),
        noted,
        result -> report(FitOffsets.checked(result, copy), problem, copy, null));
  }

  private Fit report(
      Result result, Regression problem, Regression copy, @Nullable RobustLoss robust) {
    Regression local = data.problem().within(settings().bounds());
    FitWeights weights = data.weights();
    ResidualErrors errors =
        ResidualErrors.of(
            result,
            copy,
            robust,
            settings().bounds(),
            weights != null && weights.absolute(),
            source.refits(local, robust, settings().threads()));
    Result noted = result;
    if (robust != null) {
      double[] residuals = source.files() == null ? local.value(result.x()) : new double[0];
      String note =
          RobustRuns.note(
              robust,
              errors.beyond(),
              problem.outputs(),
              "rows",
              residuals,
              row -> local.rows().source(row) + 1);
      noted = Proxies.noted(result, List.of(note, ResidualErrors.ROBUST), List.of(robust));
    }
    return new Fit(
        noted,
        problem,
        new Uncertainty(result, errors),
        Predictions.of(local, result.x(), weights));
  }

  static Settings noteLeftOut(Settings settings, Regression problem, int count, String cause) {
    int rows = problem.outputs() + problem.missing() + problem.weightless();
    return count == 0
        ? settings
        : settings.withNote("Left out " + count + " of " + rows + " rows for " + cause + ".");
  }

  @Override
  protected Fitting saying(Settings changed) {
    return new Fitting(data, source, method, loss, changed);
  }
}
