package dev.secant.dsl;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.ShardedFit;
import dev.secant.cluster.internal.Site;
import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.FitKernel;
import dev.secant.problem.internal.FitModel;
import dev.secant.problem.internal.FitProblem;
import dev.secant.problem.internal.FitRows;
import dev.secant.problem.internal.Fitted;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.internal.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * The sentence that {@code fit(formula, table)} begins. The formula's names that are neither
 * columns nor constants are its parameters, in order of appearance; without {@code from} they start
 * at 1. Rows with a missing value in a column that is used are left out.
 */
public final class Fitting extends Sentence<Fitting> {
  /**
   * What is fitted to what.
   *
   * @param inputs every row of the model's inputs, copied when they were first named
   * @param absolute whether the weights come from known standard deviations
   */
  private record Data(
      FitColumns table, List<double[]> inputs, FitProblem problem, boolean absolute) {
    static Data of(FitColumns table, List<double[]> inputs, FitModel model, boolean absolute) {
      FitRows rows = FitRows.of(model, inputs.toArray(double[][]::new));
      return new Data(table, inputs, new FitProblem(model, rows), absolute);
    }

    FitModel model() {
      return problem.model();
    }
  }

  private final Data data;
  private final FitPlace place;
  private final LeastSquaresSolver method;

  private Fitting(Data data, FitPlace place, LeastSquaresSolver method, Settings settings) {
    super(data.problem(), settings);
    this.data = data;
    this.place = place;
    this.method = method;
    if (data.problem().size() == 0) {
      throw new IllegalArgumentException(
          "Every name in "
              + data.problem().name()
              + " is a column or a constant, so there is no parameter to fit. Add or rename one.");
    }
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
    Table first = files.format().read(Path.of(files.paths().get(0)));
    Fitting begun = of(formula, first);
    return begun.at(begun.place.reading(files));
  }

  /** The rows of one file, chosen and weighted as they would be in one table. */
  static FitProblem part(Table file, FitModel model, FitPlace.@Nullable Weights weights) {
    FitColumns table = FitColumns.of(file);
    Map<String, Double> constants = weights == null ? model.constants() : weights.constants();
    FitModel plain = new FitModel(model.formula(), model.columns(), constants, false);
    Data rows = Data.of(table, List.of(table.get(model.columns())), plain, false);
    if (weights != null) {
      Fitting own = new Fitting(rows, FitPlace.HERE, LevenbergMarquardt.standard(), Settings.NONE);
      rows = own.weighted(weights.text(), weights.absolute()).data;
    }
    return new FitProblem(model, rows.problem().rows());
  }

  private static Fitting of(String text, FitColumns table) {
    Formula formula = parse(text, table);
    List<String> names = FitModel.names(formula);
    List<String> columns = names.stream().filter(table.names()::contains).toList();
    if (columns.isEmpty()) {
      throw new IllegalArgumentException(
          "The formula " + formula + " names no column." + table.listing());
    }
    FitModel model = new FitModel(formula, columns, Map.of(), false);
    Data data = Data.of(table, List.of(table.get(columns)), model, false);
    return new Fitting(data, FitPlace.HERE, LevenbergMarquardt.standard(), Settings.NONE);
  }

  private static Formula parse(String text, FitColumns table) {
    try {
      return Formula.equation(text);
    } catch (IllegalArgumentException refusal) {
      for (String name : table.names()) {
        if (!name.matches("[\\p{L}\\d_]*") && text.contains(name) && !text.contains("`" + name)) {
          throw new IllegalArgumentException(
              "Put the column's name in backticks: `" + name + "`. " + refusal.getMessage(),
              refusal);
        }
      }
      throw refusal;
    }
  }

  /** Gives a name in the formula a fixed value, so that it is no parameter. */
  public Fitting where(String constant, double value) {
    FitModel model = data.model();
    int index = model.parameters().indexOf(constant);
    if (index < 0 && !model.constants().containsKey(constant)) {
      throw new IllegalArgumentException(
          "where() names \"" + constant + "\", but the parameters are " + model.parameters() + ".");
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(constant + " was given " + value + "; give it a number.");
    }
    FitProblem problem = new FitProblem(model.where(constant, value), data.problem().rows());
    Data changed = new Data(data.table(), data.inputs(), problem, data.absolute());
    return new Fitting(changed, place, method, index < 0 ? settings() : settingsWithout(index));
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
   * their ratios matter: the size of the noise is estimated from the residuals.
   */
  public Fitting weights(String columnOrFormula) {
    return weighted(columnOrFormula, false);
  }

  /** As {@link #weights(String)}, with one weight for each row of the table. */
  public Fitting weights(double[] weights) {
    place.requireTable();
    return weighted(data.table().requireLength("array of weights", weights), false);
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
    place.requireTable();
    return weighted(data.table().requireLength("array of deviations", deviations), true);
  }

  private double[] evaluate(String text) {
    FitColumns table = data.table();
    if (table.names().contains(text)) {
      return table.get(text);
    }
    Expression expression = Formula.parse(text).expression();
    Map<String, Double> constants = data.model().constants();
    List<String> columns =
        expression.names().stream().filter(name -> !constants.containsKey(name)).toList();
    double[][] inputs = table.get(columns);
    double[] values = new double[table.rows()];
    FitModel model = new FitModel(Formula.of(expression), columns, constants, false);
    FitKernel.of(model, expression, columns).evaluate(inputs, new double[0], values);
    for (int i = 0; i < values.length; i++) {
      int row = i;
      if (Double.isNaN(values[i]) && Arrays.stream(inputs).noneMatch(c -> Double.isNaN(c[row]))) {
        throw new IllegalArgumentException(
            text + " has no value in row " + (i + 1) + ". Change the formula, or drop the row.");
      }
    }
    return values;
  }

  private Fitting weighted(String text, boolean absolute) {
    FitPlace.Weights weights = new FitPlace.Weights(text, data.model().constants(), absolute);
    return weighted(evaluate(text), absolute).at(place.weighted(weights));
  }

  private Fitting weighted(double[] given, boolean absolute) {
    List<double[]> columns = data.inputs().subList(0, data.model().columns().size());
    double[] factors = new double[given.length];
    for (int i = 0; i < given.length; i++) {
      int row = i;
      factors[i] = absolute ? 1 / given[i] : Math.sqrt(given[i]);
      if ((given[i] < 0 || Double.isInfinite(factors[i]))
          && columns.stream().noneMatch(column -> Double.isNaN(column[row]))) {
        throw new IllegalArgumentException(
            (absolute ? "The standard deviation of row " : "The weight of row ")
                + (i + 1)
                + " is "
                + given[i]
                + (absolute ? "; it must be above 0." : "; it must be finite, and 0 or more."));
      }
    }
    double[][] inputs = columns.toArray(new double[columns.size() + 1][]);
    inputs[columns.size()] = factors;
    Data changed = Data.of(data.table(), List.of(inputs), data.model().withWeights(), absolute);
    return new Fitting(changed, place, method, settings());
  }

  /** Names the method, in place of Levenberg-Marquardt. */
  public Fitting with(LeastSquaresSolver solver) {
    return new Fitting(data, place, solver, settings());
  }

  /** Keeps the rows on a cluster, which reduces them at each step. The method runs here. */
  public Fitting on(Cluster cluster) {
    return at(place.on(Site.of(cluster)));
  }

  private Fitting at(FitPlace other) {
    return new Fitting(data, other, method, settings());
  }

  /** Starts at values by name. Every parameter needs one, which exposes a misspelt column. */
  @Override
  public Fitting from(Map<String, ? extends Number> start) {
    for (String name : start.keySet()) {
      if (data.model().columns().contains(name)) {
        throw new IllegalArgumentException(
            "The start names \"" + name + "\", which is a column. Rename the parameter.");
      }
    }
    Fitting started = super.from(start);
    for (String name : data.problem().variables()) {
      if (!start.containsKey(name)) {
        String hint = FitColumns.hint(name, unusedColumns());
        throw unstarted(name, hint.isEmpty() ? Formula.suggestion(name, unusedColumns()) : hint);
      }
    }
    return started;
  }

  private List<String> unusedColumns() {
    return data.table().names().stream().filter(c -> !data.model().columns().contains(c)).toList();
  }

  private IllegalArgumentException unstarted(String name, String hint) {
    return new IllegalArgumentException(
        "\""
            + name
            + "\" is not a column, so it is a parameter, and it has no start."
            + hint
            + data.table().listing()
            + " Give a parameter its start in .from(...), and a constant its value in .where(name,"
            + " value) before that.");
  }

  /** Without a start, only the spelling can tell a parameter from a mistyped column. */
  private void refuseLikelyColumns() {
    List<String> parameters = data.problem().variables();
    for (String name : parameters) {
      String hint = FitColumns.hint(name, unusedColumns());
      if (!hint.isEmpty()) {
        throw unstarted(name, hint);
      }
    }
    if (data.model().columns().size() == 1 && parameters.size() > 1 && !unusedColumns().isEmpty()) {
      throw new IllegalArgumentException(
          "The formula names only one column, so all of "
              + parameters
              + " are parameters."
              + data.table().listing()
              + " Correct the name of a column, or give starts with .from(...).");
    }
  }

  /** Runs to the first stop, by default stationarity(1e-8) or iterations(10000). */
  public Fit run() {
    Settings settings = LeastSquares.withDefaultStops(settings(), method);
    if (settings.start() == null && settings.previous() == null) {
      refuseLikelyColumns();
      settings = settings.withNote("No start was given, so each parameter started at 1.");
    }
    if (place.isLocalTable()) {
      return run(data.problem(), data.problem(), settings);
    }
    try (ShardedFit shards = place.shards(data.problem(), method)) {
      return run(place.files() == null ? data.problem() : shards, shards, settings);
    }
  }

  private Fit run(Fitted problem, Fitted copy, Settings settings) {
    Settings noted = noteLeftOut(settings, problem, problem.missing(), "missing values");
    noted = noteLeftOut(noted, problem, problem.weightless(), "a weight of 0");
    Bounds bounds = settings.bounds();
    return Proxies.run(
        problem, copy, method, noted, result -> new Fit(result, problem, bounds, data.absolute()));
  }

  private static Settings noteLeftOut(Settings settings, Fitted problem, int count, String cause) {
    int rows = problem.outputs() + problem.missing() + problem.weightless();
    return count == 0
        ? settings
        : settings.withNote("Left out " + count + " of " + rows + " rows for " + cause + ".");
  }

  @Override
  protected Fitting saying(Settings changed) {
    return new Fitting(data, place, method, changed);
  }
}
