package dev.secant.dsl.internal;

import dev.secant.problem.internal.fit.FormulaModel;
import dev.secant.problem.internal.fit.Groups;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RowModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fitted model on new rows, with the uncertainty of its predictions.
 *
 * @param group the group of every new row; −1 to read it from the rows
 * @param quantity the observed quantity that is predicted; −1 if there are several to choose from
 */
public record Predictions(
    Regression problem, double[] x, @Nullable FitWeights weights, int group, int quantity) {

  public static Predictions of(Regression problem, double[] x, @Nullable FitWeights weights) {
    boolean single = problem.curve().quantities().size() == 1;
    return new Predictions(
        problem, x, weights, problem.groups().isNone() ? 0 : -1, single ? 0 : -1);
  }

  /** The same for one group or one observed quantity. */
  public Predictions select(String label) {
    int asGroup = problem.groups().isNone() ? -1 : problem.groups().labels().indexOf(label);
    int asQuantity = problem.curve().quantities().indexOf(label);
    if (asGroup < 0 && asQuantity < 0) {
      throw new IllegalArgumentException(
          "There is no curve \"%s\". The observed quantities are %s%s."
              .formatted(
                  label,
                  problem.curve().quantities(),
                  problem.groups().isNone() ? "" : ", and the groups " + someLabels()));
    }
    return asGroup >= 0 && (group < 0 || asQuantity < 0)
        ? new Predictions(problem, x, weights, asGroup, quantity)
        : new Predictions(problem, x, weights, group, asQuantity);
  }

  private String someLabels() {
    List<String> labels = problem.groups().labels();
    return labels.size() <= 12 ? labels.toString() : labels.subList(0, 12) + " and more";
  }

  /** The prediction for each row; NaN where a predictor or a label is missing. */
  public double[] values(FitColumns table) {
    return evaluate(table, null)[0];
  }

  /** The predictions, and their standard errors for noise of size 1 if there is a covariance. */
  public double[][] evaluate(FitColumns table, @Nullable Covariance covariance) {
    List<String> quantities = problem.curve().quantities();
    if (quantity < 0) {
      throw new IllegalArgumentException(
          "This fit observes %s. Choose one first, as in curve(\"%s\")."
              .formatted(quantities, quantities.get(0)));
    }
    double[][] inputs = table.get(problem.curve().predictors());
    double[][] results = new double[2][table.rows()];
    Arrays.stream(results).forEach(result -> Arrays.fill(result, Double.NaN));
    int[][] members = problem.groups().members(groupsOf(table, inputs));
    for (int g = 0; g < members.length; g++) {
      int[] rows = members[g];
      if (rows.length == 0) {
        continue;
      }
      double[][] own = new double[inputs.length + (quantities.size() > 1 ? 1 : 0)][];
      Arrays.setAll(
          own,
          j ->
              Arrays.stream(rows)
                  .mapToDouble(i -> j < inputs.length ? inputs[j][i] : quantity)
                  .toArray());
      int[] indices = problem.groups().indices(g);
      int[] wanted = IntStream.range(0, covariance == null ? 0 : indices.length).toArray();
      double[][] outputs = problem.curve(g).predict(problem.groups().gather(x, g), own, wanted);
      double[] gradient = new double[wanted.length];
      for (int i = 0; i < rows.length; i++) {
        int at = own.length == 0 ? 0 : i; // Without predictors there is one prediction.
        results[0][rows[i]] = outputs[wanted.length][at];
        if (covariance != null) {
          Arrays.setAll(gradient, j -> outputs[j][at]);
          results[1][rows[i]] = covariance.deviation(indices, gradient);
        }
      }
    }
    return results;
  }

  /** The group of each row, or −1 if it cannot be predicted. Only a formula takes infinities. */
  private int[] groupsOf(FitColumns table, double[][] inputs) {
    Groups groups = problem.groups();
    if (group < 0 && !table.names().contains(groups.column())) {
      throw new IllegalArgumentException(
          "A prediction needs a group. Give the column \"%s\", or choose one first, as in curve(\"%s\")."
              .formatted(groups.column(), groups.labels().get(0)));
    }
    int[] ofRow = new int[table.rows()];
    Arrays.fill(ofRow, group);
    if (group < 0) {
      String[] cells = table.labels(groups.column());
      Map<String, Integer> seen = new HashMap<>(Map.of("", -1));
      Arrays.setAll(ofRow, row -> seen.computeIfAbsent(cells[row], this::known));
    }
    boolean formula = problem.curve() instanceof FormulaModel;
    for (double[] input : inputs) {
      Arrays.setAll(
          ofRow,
          row ->
              (formula ? Double.isNaN(input[row]) : !Double.isFinite(input[row]))
                  ? -1
                  : ofRow[row]);
    }
    return ofRow;
  }

  private int known(String label) {
    int index = problem.groups().labels().indexOf(label);
    if (index < 0) {
      throw new IllegalArgumentException(
          "No group \"" + label + "\" was fitted. The groups are " + someLabels() + ".");
    }
    return index;
  }

  /**
   * The standard deviation of a new observation on each row, for noise of size 1. Where the weights
   * depend on the observation, the prediction stands in for it.
   */
  public double[] scatter(FitColumns table, double[] predicted) {
    FitWeights rule = weights;
    if (rule == null) {
      return Arrays.stream(predicted).map(value -> 1).toArray();
    }
    RowModel model = problem.curve();
    String observed = model.quantities().get(quantity).replaceAll("^`([^`]*)`$", "$1");
    List<String> names = new ArrayList<>(table.names());
    names.add(observed);
    FitColumns completed =
        new FitColumns(
            names, table.rows(), name -> name.equals(observed) ? predicted : table.get(name));
    try {
      double[] values = rule.values(completed, quantity, model.quantities().size(), row -> false);
      return Arrays.stream(values).map(value -> 1 / rule.factor(value)).toArray();
    } catch (IllegalArgumentException absent) {
      throw new IllegalArgumentException(
          "A prediction band of a weighted fit needs %s for the new rows. %s"
              .formatted(rule.text(), absent.getMessage()),
          absent);
    }
  }
}
