package dev.secant.view.internal;

import dev.secant.problem.Ode;
import dev.secant.problem.internal.ode.OdeModel;
import dev.secant.view.Plot;
import dev.secant.view.internal.card.Card;
import java.util.HashSet;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Tables, plots and cards of differential equations. */
public final class Odes {
  private static final int CURVE_POINTS = 1000;

  private Odes() {}

  /** One row for each time, with the time and the states. */
  public static Table table(Ode model, double[] times) {
    double[][] solution = model.solution(times);
    Table table = Table.create(model.toString(), DoubleColumn.create(model.time(), times.clone()));
    var taken = new HashSet<String>();
    Tables.distinct(model.time(), taken);
    for (int i = 0; i < solution.length; i++) {
      String name = Tables.distinct(model.states().get(i), taken);
      table.addColumns(DoubleColumn.create(name, solution[i]));
    }
    return table;
  }

  /** A line for each state, from the initial time. */
  public static Plot plot(Ode model, double end) {
    double start = OdeModel.of(model).initialTime();
    double[] times =
        IntStream.rangeClosed(0, CURVE_POINTS)
            .mapToDouble(k -> k == 0 ? start : start + (end - start) * k / CURVE_POINTS)
            .toArray();
    double[][] solution = model.solution(times);
    Plot plot = Plots.empty().labels(model.time(), "");
    for (int i = 0; i < solution.length; i++) {
      plot = plot.line(model.states().get(i), times, solution[i]);
    }
    return plot;
  }

  static Card card(Ode ode) {
    OdeModel model = OdeModel.of(ode);
    String constants =
        new TreeMap<>(model.constants())
            .entrySet().stream()
                .map(entry -> entry.getKey() + " = " + Numbers.format(entry.getValue()))
                .collect(Collectors.joining(", "));
    return Card.titled("Differential equations", Numbers.count(ode.states().size(), "state"))
        .mathematics(OdeModel.stacked(model.latex()), ode.toString())
        .facts(
            "parameters",
            ode.parameters().isEmpty() ? "none" : String.join(", ", ode.parameters()),
            "constants",
            constants.isEmpty() ? "none" : constants);
  }
}
