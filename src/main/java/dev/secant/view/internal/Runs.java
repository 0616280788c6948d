package dev.secant.view.internal;

import dev.secant.method.krylov.RitzPairs;
import dev.secant.run.History;
import dev.secant.run.Reading;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.study.Comparison;
import dev.secant.view.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Results and comparisons as tables and plots. */
public final class Runs {
  private Runs() {}

  /** The constraints if there are any, and otherwise the history. */
  public static Table table(Result result) {
    boolean constrained = result.multipliers().length > 0;
    return (constrained ? ConstraintTables.table(result) : table(result.history()))
        .setName(title(result));
  }

  static Table table(History history) {
    Table table = Table.create("History");
    Set<String> taken = new HashSet<>();
    for (String column : history.columns()) {
      double[] values = history.column(column);
      String name = Tables.distinct(column, taken);
      table.addColumns(
          switch (name) {
            case "iteration" ->
                IntColumn.create(name, Arrays.stream(values).mapToInt(v -> (int) v));
            case "evaluations" ->
                LongColumn.create(name, Arrays.stream(values).mapToLong(v -> (long) v));
            default -> DoubleColumn.create(name, values);
          });
    }
    return table;
  }

  /** One row for each run: its outcome, its work, and its value and norm at the end. */
  public static Table table(Comparison comparison) {
    List<Result> results = comparison.results();
    boolean oneProblem = hasOneProblem(comparison);
    List<Work> counted =
        Arrays.stream(Work.values())
            .filter(
                work ->
                    work != Work.EVALUATIONS && results.stream().anyMatch(r -> r.count(work) > 0))
            .toList();
    String norm = norm(results);
    List<String> names = new ArrayList<>(List.of("problem", "method", "status", "iterations"));
    names.addAll(List.of("evaluations", "seconds", "value", norm));
    counted.forEach(work -> names.add(Tables.words(work)));
    List<List<Object>> rows = new ArrayList<>();
    for (Result result : results) {
      List<Object> row = new ArrayList<>(List.of(result.problem().name(), result.method()));
      row.addAll(List.of(Tables.words(result.status()), result.iterations()));
      double[] norms = column(result, norm);
      row.addAll(
          List.of(result.evaluations(), result.seconds(), result.value(), norms[norms.length - 1]));
      counted.forEach(work -> row.add(result.count(work)));
      rows.add(row);
    }
    Table table = Tables.of(names, rows);
    return oneProblem
        ? table.removeColumns("problem").setName(results.get(0).problem().name())
        : table;
  }

  /** Ritz values beside their residuals. */
  static Table table(RitzPairs pairs) {
    return Table.create(
        "Ritz pairs",
        DoubleColumn.create("value", pairs.values()),
        DoubleColumn.create("residual", pairs.residuals()));
  }

  /** The final point, one row for each variable. */
  static Table point(Result result) {
    double[] x = result.x();
    List<String> names = result.problem().variables();
    return Table.create(
        names.size() == x.length
            ? StringColumn.create("variable", names)
            : IntColumn.create("index", IntStream.range(0, x.length)),
        DoubleColumn.create("value", x));
  }

  /** The gradient or residual norm by iteration, on a log scale, with its tolerance. */
  public static Plot plot(Result result) {
    String norm = norm(List.of(result));
    return withTolerance(plot(result, "iteration", norm), List.of(result), norm);
  }

  /** One column of the history against another; norms go on a log scale. */
  public static Plot plot(Result result, String x, String y) {
    requireColumns(List.of(result), x, y);
    return labelled(Plots.of(column(result, x), column(result, y)), x, y).title(title(result));
  }

  /** Each run's gradient or residual norm against its evaluations, on a log scale. */
  public static Plot plot(Comparison comparison) {
    List<Result> results = comparison.results();
    // A linear solver's work is in products, and it hardly evaluates at all.
    boolean evaluates = results.stream().allMatch(r -> r.evaluations() >= r.iterations());
    String norm = norm(results);
    return withTolerance(
        plot(comparison, evaluates ? "evaluations" : "iteration", norm), results, norm);
  }

  /** One column of each run's history against another, such as "gradientNorm" by "seconds". */
  public static Plot plot(Comparison comparison, String x, String y) {
    List<Result> results = comparison.results();
    requireColumns(results, x, y);
    boolean oneProblem = hasOneProblem(comparison);
    Plot plot = Plots.empty().title(oneProblem ? results.get(0).problem().name() : "");
    for (Result result : results) {
      String name = oneProblem ? result.method() : title(result);
      String outcome = result.converged() ? "" : " (" + Tables.words(result.status()) + ")";
      plot.line(name + outcome, column(result, x), column(result, y));
    }
    return labelled(plot, x, y);
  }

  private static Plot labelled(Plot plot, String x, String y) {
    plot.labels(words(x), words(y));
    return y.endsWith("Norm") ? plot.logY() : plot;
  }

  /** Draws the tolerance if all the runs have the same one on the measure plotted. */
  private static Plot withTolerance(Plot plot, List<Result> results, String norm) {
    List<Double> limits =
        results.stream().map(result -> tolerance(result, norm)).distinct().toList();
    return limits.size() == 1 && limits.get(0) > 0 ? plot.level("tolerance", limits.get(0)) : plot;
  }

  private static double tolerance(Result result, String norm) {
    for (Reading reading : result.readings()) {
      if (reading.stop().outcome() == Status.CONVERGED
          && words(reading.stop().name()).equals(words(norm))) {
        return reading.stop().limit();
      }
    }
    return Double.NaN;
  }

  private static String words(String camelCase) {
    return camelCase.replace("Norm", " norm");
  }

  private static String norm(List<Result> results) {
    return results.stream().allMatch(r -> r.history().columns().contains("gradientNorm"))
        ? "gradientNorm"
        : "residualNorm";
  }

  private static boolean hasOneProblem(Comparison comparison) {
    return comparison.results().stream().map(r -> r.problem().name()).distinct().count() == 1;
  }

  private static String title(Result result) {
    return result.method() + " on " + result.problem().name();
  }

  /** A column of the history, or NaN where this run did not record it. */
  private static double[] column(Result result, String name) {
    History history = result.history();
    if (history.columns().contains(name)) {
      return history.column(name);
    }
    double[] absent = new double[history.size()];
    Arrays.fill(absent, Double.NaN);
    return absent;
  }

  private static void requireColumns(List<Result> results, String... names) {
    List<String> known =
        results.stream().flatMap(r -> r.history().columns().stream()).distinct().toList();
    for (String name : names) {
      if (!results.isEmpty() && !known.contains(name)) {
        throw new IllegalArgumentException(
            "The history has no column \"" + name + "\". Its columns are " + known + ".");
      }
    }
  }
}
