package dev.secant.dsl.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.fit.CodedModel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.FitRows;
import dev.secant.problem.internal.fit.GroupedFit;
import dev.secant.problem.internal.fit.Groups;
import dev.secant.problem.internal.fit.LocalFit;
import dev.secant.problem.internal.fit.ModelProblem;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RowModel;
import dev.secant.run.SolveException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A model bound to the rows of a table, with their weights and groups. With several observed
 * quantities, the rows are those of one copy of the table for each, one below the other.
 */
public final class FitData {
  /** The groups, and the group of each row of the table; −1 where its label is missing. */
  private record Grouping(String column, List<String> labels, List<String> separate, int[] ofRow) {}

  private final FitColumns table;
  private final List<String> used;

  /** Every row of the problem's columns, copied when it was bound, and then any factors. */
  private final double[][] columns;

  private final LocalFit pooled;
  private final @Nullable FitWeights weights;
  private final @Nullable Grouping grouping;
  private final Regression problem;

  private FitData(
      FitColumns table,
      List<String> used,
      double[][] columns,
      LocalFit pooled,
      @Nullable FitWeights weights,
      @Nullable Grouping grouping) {
    if (!pooled.hasParameters()) {
      throw new IllegalArgumentException(
          "Every name in "
              + pooled.name()
              + " is a column or a constant, so there is no parameter to fit. Add or rename one.");
    }
    this.table = table;
    this.used = used;
    this.columns = columns;
    this.pooled = pooled;
    this.weights = weights;
    this.grouping = grouping;
    problem = grouping == null ? pooled : grouped(pooled, grouping);
  }

  private static GroupedFit grouped(LocalFit pooled, Grouping by) {
    FitRows rows = pooled.rows();
    return new GroupedFit(
        pooled,
        new Groups(by.column, by.labels, pooled.variables(), by.separate),
        IntStream.range(0, rows.count()).map(row -> by.ofRow[rows.source(row)]).toArray());
  }

  public static FitData of(String text, FitColumns table) {
    Formula formula = FitNames.parse(text, table, Formula::equation);
    List<String> named = FitModel.names(formula).stream().filter(table.names()::contains).toList();
    if (named.isEmpty()) {
      throw new IllegalArgumentException(
          "The formula " + formula + " names no column." + table.listing());
    }
    return unweighted(new FitModel(formula, named, Map.of(), false), table);
  }

  private static FitData unweighted(FitModel model, FitColumns table) {
    double[][] columns = table.get(model.columns());
    FitProblem problem = new FitProblem(model, FitRows.of(model, columns));
    return new FitData(table, model.columns(), columns, problem, null, null);
  }

  /** A model that is no formula. */
  public static FitData of(RowModel model, FitColumns table) {
    List<String> quantities = model.quantities();
    List<double[]> columns = new ArrayList<>();
    List<String> used = new ArrayList<>(model.predictors());
    for (double[] predictor : table.get(model.predictors())) {
      columns.add(stacked(quantities.size(), k -> predictor));
    }
    if (quantities.size() > 1) {
      int count = quantities.size() * table.rows();
      columns.add(
          IntStream.range(0, count).map(row -> row / table.rows()).asDoubleStream().toArray());
    }
    columns.add(
        stacked(
            quantities.size(),
            k -> FitWeights.evaluate(quantities.get(k), table, Map.of(), row -> true)));
    for (String text : quantities) {
      used.addAll(table.names().contains(text) ? List.of(text) : Expression.parse(text).names());
    }
    double[][] all = columns.toArray(double[][]::new);
    FitRows rows = FitRows.of(ModelProblem.columns(model), false, all).fromCopies(table.rows());
    return new FitData(table, used, all, new ModelProblem(model, rows), null, null);
  }

  private static double[] stacked(int copies, IntFunction<double[]> part) {
    return IntStream.range(0, copies).mapToObj(part).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The rows of one file, chosen and weighted as they would be in one table. */
  static FitProblem part(Table file, FitModel model, @Nullable FitWeights weights) {
    FitModel plain = new FitModel(model.formula(), model.columns(), model.constants(), false);
    FitData data = unweighted(plain, FitColumns.of(file));
    return new FitProblem(model, (weights == null ? data : data.weighted(weights)).pooled.rows());
  }

  public Regression problem() {
    return problem;
  }

  /** The problem without its groups. */
  public LocalFit pooled() {
    return pooled;
  }

  public @Nullable FitWeights weights() {
    return weights;
  }

  FitColumns table() {
    return table;
  }

  /** The table's columns that the model names. */
  List<String> used() {
    return used;
  }

  public FitData where(String constant, double value) {
    if (!pooled.isSettable(constant)) {
      throw new IllegalArgumentException(
          "where() names \"%s\", but the parameters are %s.%s"
              .formatted(
                  constant,
                  pooled.variables(),
                  grouping == null ? "" : " To hold one group's value, give it equal bounds."));
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(constant + " was given " + value + "; give it a number.");
    }
    return new FitData(table, used, columns, pooled.where(constant, value), weights, grouping);
  }

  /** An exception from the user's code before the first iteration, as later ones arrive. */
  public RuntimeException explained(RuntimeException thrown) {
    boolean inCode =
        !(thrown instanceof SolveException)
            && Arrays.stream(thrown.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(CodedModel.class.getName()));
    return inCode ? new SolveException(pooled.name(), 0, thrown) : thrown;
  }

  private int copies() {
    return columns[0].length / table.rows();
  }

  private double[][] withoutFactors() {
    return Arrays.copyOf(columns, pooled.columns().size());
  }

  public FitData weighted(FitWeights rule) {
    double[][] data = withoutFactors();
    IntFunction<double[]> part =
        k ->
            rule.values(table, k, copies(), i -> FitWeights.isComplete(data, k * table.rows() + i));
    return weighted(copies() == 1 ? part.apply(0) : stacked(copies(), part), rule);
  }

  /** One value for each row of the table, or for each of every quantity's rows. */
  public FitData weighted(double[] given, boolean deviations) {
    if (given.length != columns[0].length) {
      table.requireLength(deviations ? "array of deviations" : "array of weights", given);
    }
    return weighted(
        given.length == columns[0].length ? given : stacked(copies(), k -> given),
        FitWeights.ofArray(deviations));
  }

  private FitData weighted(double[] given, FitWeights rule) {
    double[][] data = withoutFactors();
    double[] factors = Arrays.stream(given).map(rule::factor).toArray();
    for (int row = 0; row < given.length; row++) {
      if ((given[row] < 0 || Double.isInfinite(factors[row])) && FitWeights.isComplete(data, row)) {
        throw new IllegalArgumentException(
            (rule.absolute() ? "The standard deviation of row " : "The weight of row ")
                + (row % table.rows() + 1)
                + " is "
                + given[row]
                + (rule.absolute()
                    ? "; it must be above 0."
                    : "; it must be finite, and 0 or more."));
      }
    }
    double[][] inputs = Arrays.copyOf(data, data.length + 1);
    inputs[data.length] = factors;
    return rebound(inputs, rule, grouping);
  }

  /** With some parameters for each label of a column. A row without a label is left out. */
  public FitData perGroup(String column, List<String> parameters) {
    if (parameters.isEmpty() || !pooled.variables().containsAll(parameters)) {
      throw new IllegalArgumentException(
          "perGroup takes a column and then one or more of the parameters %s, but was given %s."
              .formatted(pooled.variables(), parameters));
    }
    if (grouping != null && !grouping.column.equals(column)) {
      throw new IllegalArgumentException(
          "This fit is grouped by \"%s\" already. To group by \"%s\" too, join the two in one column."
              .formatted(grouping.column, column));
    }
    String[] cells = table.labels(column);
    double[][] data = withoutFactors();
    Map<String, Integer> labels = new LinkedHashMap<>();
    for (int row = 0; row < data[0].length; row++) {
      String cell = cells[row % cells.length];
      if (!cell.isEmpty() && FitWeights.isComplete(data, row)) {
        labels.putIfAbsent(cell, labels.size());
      }
    }
    int[] ofRow = Arrays.stream(cells).mapToInt(cell -> labels.getOrDefault(cell, -1)).toArray();
    double[][] inputs = columns.clone();
    inputs[0] = new double[columns[0].length];
    Arrays.setAll(inputs[0], row -> ofRow[row % ofRow.length] < 0 ? Double.NaN : columns[0][row]);
    List<String> before = grouping == null ? List.of() : grouping.separate;
    List<String> separate = Stream.concat(before.stream(), parameters.stream()).distinct().toList();
    return rebound(
        inputs, weights, new Grouping(column, List.copyOf(labels.keySet()), separate, ofRow));
  }

  private FitData rebound(double[][] inputs, @Nullable FitWeights rule, @Nullable Grouping by) {
    FitRows rows = FitRows.of(pooled.columns(), rule != null, inputs);
    LocalFit bound = pooled.on(copies() == 1 ? rows : rows.fromCopies(table.rows()), rule != null);
    return new FitData(table, used, inputs, bound, rule, by);
  }
}
