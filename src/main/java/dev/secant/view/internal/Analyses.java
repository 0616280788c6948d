package dev.secant.view.internal;

import dev.secant.dsl.Analysis;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.leastsquares.LinearEstimate;
import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Observations;
import dev.secant.view.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Observations from tables, and tables and plots of an assimilation. */
public final class Analyses {
  private static final int MAX_TIMES = 500;

  private Analyses() {}

  /**
   * Reads the columns "time", "place", "value" and "error". A place is an index into the state, or
   * one of the given names of its entries. A row without a value is a gap.
   */
  public static Observations observations(Table table, List<String> names) {
    double[] times = Tables.numbers(table, "time");
    double[] values = Tables.numbers(table, "value");
    Column<?> column = Tables.column(table, "place");
    double[] indices = column instanceof StringColumn ? null : Tables.numbers(table, "place");
    int[] places = new int[times.length];
    for (int row = 0; row < places.length; row++) {
      if (Double.isNaN(values[row])) {
        continue;
      }
      double place = indices == null ? names.indexOf(column.getString(row)) : indices[row];
      places[row] = (int) place;
      if (places[row] != place || place < 0 || Double.isNaN(times[row])) {
        throw new IllegalArgumentException(
            "Row "
                + (row + 1)
                + " has a value at time "
                + times[row]
                + " and place \""
                + column.getString(row)
                + "\". It needs a time, and a place that is an index from 0"
                + (names.isEmpty() ? "" : " or one of " + names)
                + ". For places between entries, use an observation operator.");
      }
    }
    return Observations.of(times, places, values, Tables.numbers(table, "error"));
  }

  /** One row for each observation: time, place, value and error. */
  public static Table table(Observations observations) {
    return Table.create(
        "",
        DoubleColumn.create("time", observations.times()),
        IntColumn.create("place", observations.places()),
        DoubleColumn.create("value", observations.values()),
        DoubleColumn.create("error", observations.errors()));
  }

  /** A linear estimate beside its standard errors. */
  static Table table(LinearEstimate estimate) {
    double[] x = estimate.x();
    return Table.create(
        estimate.toString(),
        IntColumn.create("index", IntStream.range(0, x.length)),
        DoubleColumn.create("estimate", x),
        DoubleColumn.create("standardError", estimate.standardErrors()));
  }

  /** The observations beside what the background and the analysis predict for them. */
  public static Table observed(Analysis analysis) {
    Observations observations = analysis.assimilation().observations();
    double[] background = observations.values();
    double[] fitted = observations.values();
    Vectors.addScaled(-1, analysis.innovations(), background);
    Vectors.addScaled(-1, analysis.departures(), fitted);
    return table(observations)
        .addColumns(
            DoubleColumn.create("background", background), DoubleColumn.create("analysis", fitted));
  }

  /**
   * One row for each entry of the state at a time: from the analysis, the background and any truth.
   */
  public static Table states(Analysis analysis, double time) {
    Dynamics model = analysis.assimilation().model();
    Table table =
        Table.create(
            "",
            model.variables().isEmpty()
                ? IntColumn.create("place", IntStream.range(0, model.size()))
                : StringColumn.create("place", model.variables()));
    starts(analysis)
        .forEach(
            (name, start) ->
                table.addColumns(DoubleColumn.create(name, model.advance(start, time))));
    return table;
  }

  /** The state at a time, against the place, with the observations made then. */
  public static Plot state(Analysis analysis, double time) {
    Dynamics model = analysis.assimilation().model();
    double[] places = IntStream.range(0, model.size()).asDoubleStream().toArray();
    Plot plot = Plots.empty().labels("place", "state at time " + Numbers.format(time, 6));
    starts(analysis).forEach((name, x) -> draw(plot, name, places, model.advance(x, time)));
    Observations all = analysis.assimilation().observations();
    double[] times = all.times();
    double[] where = Arrays.stream(all.places()).asDoubleStream().toArray();
    return mark(
        plot,
        IntStream.range(0, times.length)
            .filter(i -> where[i] >= 0 && model.steps(times[i]) == model.steps(time)),
        where,
        all.values());
  }

  /** One entry of the state through the window and on to a time, with its observations. */
  public static Plot forecast(Analysis analysis, int place, double until) {
    Dynamics model = analysis.assimilation().model();
    if (place < 0 || place >= model.size()) {
      throw new IllegalArgumentException(
          "The place is " + place + ", but the state's entries run to " + (model.size() - 1) + ".");
    }
    double[] times = times(model, until);
    String label = model.variables().isEmpty() ? "entry " + place : model.variables().get(place);
    Plot plot = Plots.empty().labels("time", label);
    starts(analysis)
        .forEach(
            (name, start) -> {
              double[] series = new double[times.length];
              follow(model, List.of(start), times, (states, k) -> series[k] = states.get(0)[place]);
              draw(plot, name, times, series);
            });
    Observations all = analysis.assimilation().observations();
    int[] places = all.places();
    double[] when = all.times();
    return mark(
        plot,
        IntStream.range(0, places.length).filter(i -> places[i] == place && when[i] <= until),
        when,
        all.values());
  }

  /** In a twin experiment, the root-mean-square errors of both forecasts up to a time. */
  public static Plot errors(Analysis analysis, double until) {
    AssimilationProblem twin = analysis.assimilation();
    double[] times = times(twin.model(), until);
    double[][] errors = new double[2][times.length];
    errors[0][0] = analysis.error(); // Refuses an assimilation that has no truth.
    double[] difference = new double[twin.model().size()];
    follow(
        twin.model(),
        List.copyOf(starts(analysis).values()),
        times,
        (states, k) -> {
          for (int i = 0; i < 2; i++) {
            Vectors.combine(1, states.get(i), -1, states.get(2), difference);
            errors[i][k] = Vectors.norm(difference) / Math.sqrt(difference.length);
          }
        });
    return Plots.empty()
        .line("analysis", times, errors[0])
        .line("background", times, errors[1])
        .labels("time", "root-mean-square error")
        .note("Observations end at time " + Numbers.format(twin.window(), 6) + ".")
        .logY();
  }

  private static Map<String, double[]> starts(Analysis analysis) {
    Map<String, double[]> starts = new LinkedHashMap<>();
    starts.put("analysis", analysis.state());
    starts.put("background", analysis.assimilation().background());
    analysis.assimilation().truth().ifPresent(truth -> starts.put("truth", truth));
    return starts;
  }

  private static double[] times(Dynamics model, double until) {
    long steps = model.steps(until);
    int count = (int) Math.min(steps, MAX_TIMES);
    return IntStream.rangeClosed(0, count)
        .mapToLong(k -> k * steps / Math.max(1, count))
        .mapToDouble(step -> model.timeStep() * (double) step)
        .toArray();
  }

  /** Runs several states side by side, so that no trajectory is stored. */
  private static void follow(
      Dynamics model, List<double[]> starts, double[] times, ObjIntConsumer<List<double[]>> visit) {
    List<double[]> states = new ArrayList<>(starts);
    for (int k = 0; k < times.length; k++) {
      double span = k == 0 ? 0 : times[k] - times[k - 1];
      states.replaceAll(state -> model.advance(state, span));
      visit.accept(states, k);
    }
  }

  private static void draw(Plot plot, String name, double[] x, double[] y) {
    if (name.equals("truth")) {
      plot.dashed(name, x, y);
    } else {
      plot.line(name, x, y);
    }
  }

  private static Plot mark(Plot plot, IntStream chosen, double[] x, double[] y) {
    int[] rows = chosen.toArray();
    return rows.length == 0
        ? plot
        : plot.points(
            "observed",
            Arrays.stream(rows).mapToDouble(i -> x[i]).toArray(),
            Arrays.stream(rows).mapToDouble(i -> y[i]).toArray());
  }
}
