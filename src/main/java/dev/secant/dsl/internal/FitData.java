package dev.secant.dsl.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.fit.FitKernel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitProblem;
import dev.secant.problem.internal.fit.FitRows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * A formula bound to the rows of a table, with their weights.
 *
 * @param columns every row of the columns that the formula names, copied when it was bound
 * @param absolute whether the weights come from known standard deviations
 */
public record FitData(
    FitColumns table, List<double[]> columns, FitProblem problem, boolean absolute) {
  public FitData {
    if (!problem.hasParameters()) {
      throw new IllegalArgumentException(
          "Every name in "
              + problem.name()
              + " is a column or a constant, so there is no parameter to fit. Add or rename one.");
    }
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
    return new FitData(table, List.of(columns), problem, false);
  }

  /** The rows of one file, chosen and weighted as they would be in one table. */
  static FitProblem part(Table file, FitModel model, FitSource.@Nullable Weights weights) {
    Map<String, Double> constants = weights == null ? model.constants() : weights.constants();
    FitModel plain = new FitModel(model.formula(), model.columns(), constants, false);
    FitData data = unweighted(plain, FitColumns.of(file));
    if (weights != null) {
      data = data.weighted(weights.text(), weights.absolute());
    }
    return new FitProblem(model, data.problem.rows());
  }

  public FitModel model() {
    return problem.model();
  }

  public FitData where(String constant, double value) {
    if (!problem.isSettable(constant)) {
      throw new IllegalArgumentException(
          "where() names \""
              + constant
              + "\", but the parameters are "
              + problem.variables()
              + ".");
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(constant + " was given " + value + "; give it a number.");
    }
    return new FitData(table, columns, problem.where(constant, value), absolute);
  }

  public FitData weighted(String columnOrFormula, boolean deviations) {
    return weighted(evaluate(columnOrFormula), deviations);
  }

  /** A row's residual is multiplied by the root of its weight, or divided by its deviation. */
  public FitData weighted(double[] given, boolean deviations) {
    table.requireLength(deviations ? "array of deviations" : "array of weights", given);
    double[] factors = new double[given.length];
    for (int row = 0; row < given.length; row++) {
      factors[row] = deviations ? 1 / given[row] : Math.sqrt(given[row]);
      if ((given[row] < 0 || Double.isInfinite(factors[row])) && isComplete(columns, row)) {
        throw new IllegalArgumentException(
            (deviations ? "The standard deviation of row " : "The weight of row ")
                + (row + 1)
                + " is "
                + given[row]
                + (deviations ? "; it must be above 0." : "; it must be finite, and 0 or more."));
      }
    }
    double[][] inputs = columns.toArray(new double[columns.size() + 1][]);
    inputs[columns.size()] = factors;
    FitModel model = model().withWeights();
    return new FitData(
        table, columns, new FitProblem(model, FitRows.of(model, inputs)), deviations);
  }

  /** A column, or a formula of columns and constants, on every row of the table. */
  private double[] evaluate(String text) {
    if (table.names().contains(text)) {
      return table.get(text);
    }
    Expression expression = FitNames.parse(text, table, Formula::parse).expression();
    Map<String, Double> constants = model().constants();
    List<String> named =
        expression.names().stream().filter(name -> !constants.containsKey(name)).toList();
    double[][] inputs = table.get(named);
    double[] values = new double[table.rows()];
    FitModel model = new FitModel(Formula.of(expression), named, constants, false);
    FitKernel.of(model, expression, named).evaluate(inputs, new double[0], values);
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])
          && isComplete(Arrays.asList(inputs), row)
          && isComplete(columns, row)) {
        throw new IllegalArgumentException(
            text + " has no value in row " + (row + 1) + ". Change the formula, or drop the row.");
      }
    }
    return values;
  }

  private static boolean isComplete(List<double[]> columns, int row) {
    return columns.stream().noneMatch(column -> Double.isNaN(column[row]));
  }
}
