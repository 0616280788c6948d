package dev.secant.dsl.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.internal.fit.FitKernel;
import dev.secant.problem.internal.fit.FitModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The rule for the weights of a fit's rows.
 *
 * @param text a column or a formula; with several quantities, it may list one for each
 * @param constants as they were when it was named
 * @param absolute whether it gives standard deviations
 */
public record FitWeights(String text, Map<String, Double> constants, boolean absolute)
    implements Serializable {

  /** The rule for weights that were given as an array. New rows bring them in this column. */
  static FitWeights ofArray(boolean absolute) {
    return new FitWeights(absolute ? "standardDeviation" : "weight", Map.of(), absolute);
  }

  /** What a row's residual is multiplied by. */
  double factor(double value) {
    return absolute ? 1 / value : Math.sqrt(value);
  }

  /** The weights or deviations of one quantity, which must exist on each row that is used. */
  double[] values(FitColumns table, int quantity, int quantities, IntPredicate used) {
    List<String> parts = quantities == 1 || table.names().contains(text) ? List.of(text) : parts();
    if (parts.size() != 1 && parts.size() != quantities) {
      throw new IllegalArgumentException(
          "\"%s\" lists %d formulas. Give one for all, or one for each of the %d observed quantities."
              .formatted(text, parts.size(), quantities));
    }
    return evaluate(parts.get(parts.size() == 1 ? 0 : quantity), table, constants, used);
  }

  /** The text, split at each comma outside brackets and backticks. */
  private List<String> parts() {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    boolean quoted = false;
    for (int at = 0; at < text.length(); at++) {
      char letter = text.charAt(at);
      quoted ^= letter == '`';
      depth += quoted ? 0 : letter == '(' ? 1 : letter == ')' ? -1 : 0;
      if (letter == ',' && depth == 0 && !quoted) {
        parts.add(text.substring(from, at).strip());
        from = at + 1;
      }
    }
    parts.add(text.substring(from).strip());
    return parts;
  }

  /** A column, or a formula of columns and constants, on every row of a table. */
  static double[] evaluate(
      String text, FitColumns table, Map<String, Double> constants, IntPredicate used) {
    if (table.names().contains(text)) {
      return table.get(text);
    }
    Expression expression = FitNames.parse(text, table, Formula::parse).expression();
    List<String> named =
        expression.names().stream().filter(name -> !constants.containsKey(name)).toList();
    double[][] inputs = table.get(named);
    double[] values = new double[table.rows()];
    FitModel model = new FitModel(Formula.of(expression), named, constants, false);
    FitKernel.of(model, expression, named).evaluate(inputs, new double[0], values);
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row]) && isComplete(inputs, row) && used.test(row)) {
        throw new IllegalArgumentException(
            text + " has no value in row " + (row + 1) + ". Change the formula, or drop the row.");
      }
    }
    return values;
  }

  static boolean isComplete(double[][] columns, int row) {
    return IntStream.range(0, columns.length).noneMatch(j -> Double.isNaN(columns[j][row]));
  }
}
