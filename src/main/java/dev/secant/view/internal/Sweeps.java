package dev.secant.view.internal;

import dev.secant.run.Work;
import dev.secant.study.Sweep;
import dev.secant.study.Sweep.Outcome;
import dev.secant.study.Sweep.Row;
import dev.secant.study.internal.KeyedRow;
import dev.secant.view.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Tables and performance profiles of sweeps. */
public final class Sweeps {
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,8}");
  private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

  private Sweeps() {}

  /** One row for each run: its problem, method and factors, its outcome and its work. */
  public static Table table(Sweep sweep) {
    Map<String, Function<Row, @Nullable Object>> columns = new LinkedHashMap<>();
    columns.put("problem", Row::problem);
    columns.put("size", Row::size);
    columns.put("method", Row::method);
    sweep.factors().forEach(factor -> columns.put(factor, typed(sweep, factor)));
    columns.put("status", row -> row.outcome().status().map(Tables::words).orElse("error"));
    columns.put("iterations", figure(Outcome::iterations));
    columns.put("evaluations", figure(Outcome::evaluations));
    for (Work kind : kindsOfWork(sweep)) {
      columns.putIfAbsent(Tables.words(kind), figure(outcome -> outcome.count(kind)));
    }
    columns.put("value", figure(Outcome::value));
    columns.put("gradientNorm", figure(Outcome::gradientNorm));
    columns.put("seconds", figure(Outcome::seconds));
    if (!sweep.rows().stream().allMatch(row -> row.outcome().converged())) {
      columns.put("message", row -> row.outcome().converged() ? "" : row.outcome().message());
    }
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Row row : sweep.rows()) {
      List<@Nullable Object> cells = new ArrayList<>();
      columns.values().forEach(column -> cells.add(column.apply(row)));
      rows.add(cells);
    }
    return Tables.of(List.copyOf(columns.keySet()), rows).setName("Sweep");
  }

  /**
   * The performance profile of Dolan and Moré (2002): for each solver, the fraction of the problems
   * on which it converged within a factor τ of the least cost. A problem is a function with its
   * start, bounds and stops; a solver is a method with the factors that tell its runs on one
   * problem apart.
   *
   * @param cost "iterations", "evaluations", "seconds", or another column of work
   */
  public static Plot profile(Sweep sweep, String cost) {
    Map<String, double[]> ratios = ratios(sweep, cost);
    double worst =
        ratios.values().stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    double end = Math.max(2, 1.1 * worst);
    Plot plot = Plots.empty();
    ratios.forEach(
        (solver, sorted) -> {
          DoubleStream.Builder x = DoubleStream.builder().add(1);
          DoubleStream.Builder y = DoubleStream.builder();
          int solved = 0;
          for (; solved < sorted.length && Double.isFinite(sorted[solved]); solved++) {
            if (sorted[solved] > 1) {
              double fraction = (double) solved / sorted.length;
              x.add(sorted[solved]).add(sorted[solved]);
              y.add(fraction).add(fraction);
            }
          }
          double last = (double) solved / sorted.length;
          plot.line(solver, x.add(end).build().toArray(), y.add(last).add(last).build().toArray());
        });
    return plot.logX()
        .rangeY(0, 1.02)
        .title("Performance profile of " + cost)
        .labels("τ, a multiple of the least cost", "fraction of problems solved within τ");
  }

  /** Each solver's costs over the least on each problem, in rising order; infinite if unsolved. */
  static Map<String, double[]> ratios(Sweep sweep, String cost) {
    ToDoubleFunction<Outcome> measure = measure(sweep, cost);
    Collection<List<Row>> problems =
        sweep.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> ((KeyedRow) row).instance(), LinkedHashMap::new, Collectors.toList()))
            .values();
    List<String> distinguishing =
        sweep.factors().stream().filter(factor -> distinguishesRuns(factor, problems)).toList();
    Map<String, double[]> ratios = new LinkedHashMap<>();
    int index = 0;
    for (List<Row> runs : problems) {
      List<Row> solved = runs.stream().filter(row -> row.outcome().converged()).toList();
      double least = solved.stream().map(Row::outcome).mapToDouble(measure).min().orElse(0);
      for (Row row : runs) {
        double[] ofSolver =
            ratios.computeIfAbsent(solver(row, distinguishing), s -> unsolved(problems));
        if (row.outcome().converged()) {
          double spent = measure.applyAsDouble(row.outcome());
          ofSolver[index] = Math.min(ofSolver[index], spent == least ? 1 : spent / least);
        }
      }
      index++;
    }
    ratios.values().forEach(Arrays::sort);
    return ratios;
  }

  private static double[] unsolved(Collection<?> problems) {
    return DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(problems.size()).toArray();
  }

  private static boolean distinguishesRuns(String factor, Collection<List<Row>> problems) {
    for (List<Row> runs : problems) {
      Map<String, String> seen = new HashMap<>();
      for (Row row : runs) {
        if (!seen.computeIfAbsent(row.method(), m -> row.factor(factor))
            .equals(row.factor(factor))) {
          return true;
        }
      }
    }
    return false;
  }

  private static String solver(Row row, List<String> factors) {
    return Stream.concat(
            Stream.of(row.method()),
            factors.stream().filter(row.factors()::containsKey).map(f -> f + " " + row.factor(f)))
        .collect(Collectors.joining(", "));
  }

  private static ToDoubleFunction<Outcome> measure(Sweep sweep, String cost) {
    Map<String, ToDoubleFunction<Outcome>> costs = new LinkedHashMap<>();
    costs.put("iterations", Outcome::iterations);
    costs.put("evaluations", Outcome::evaluations);
    costs.put("seconds", Outcome::seconds);
    for (Work kind : kindsOfWork(sweep)) {
      costs.put(Tables.words(kind), outcome -> outcome.count(kind));
    }
    ToDoubleFunction<Outcome> measure = costs.get(cost);
    if (measure == null) {
      throw new IllegalArgumentException(
          "There is no cost \"" + cost + "\"; choose from " + costs.keySet() + ".");
    }
    return measure;
  }

  private static List<Work> kindsOfWork(Sweep sweep) {
    return Arrays.stream(Work.values())
        .filter(kind -> kind != Work.EVALUATIONS)
        .filter(kind -> sweep.rows().stream().anyMatch(row -> row.outcome().count(kind) > 0))
        .toList();
  }

  private static Function<Row, @Nullable Object> figure(Function<Outcome, Object> figure) {
    return row -> row.outcome().threw() ? null : figure.apply(row.outcome());
  }

  /** A factor's column holds numbers if all its values are written as numbers. */
  private static Function<Row, @Nullable Object> typed(Sweep sweep, String factor) {
    boolean numeric =
        sweep.rows().stream()
            .filter(row -> row.factors().containsKey(factor))
            .map(row -> row.factor(factor))
            .allMatch(INTEGER.asMatchPredicate().or(DECIMAL.asMatchPredicate()));
    return row -> {
      String text = row.factors().get(factor);
      if (text == null || !numeric) {
        return text;
      } else if (INTEGER.matcher(text).matches()) {
        return Integer.valueOf(text);
      }
      return Double.valueOf(text);
    };
  }
}
