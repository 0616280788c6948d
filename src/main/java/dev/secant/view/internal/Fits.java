package dev.secant.view.internal;

import dev.secant.dsl.Fit;
import dev.secant.dsl.Uncertainty;
import dev.secant.problem.Loss;
import dev.secant.problem.internal.fit.GroupedFit;
import dev.secant.problem.internal.fit.Groups;
import dev.secant.problem.internal.fit.Regression;
import dev.secant.problem.internal.fit.RobustResiduals;
import dev.secant.run.Result;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.PanelPlot;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Tables and plots of a fit. */
public final class Fits {
  private Fits() {}

  /** One row for each parameter: its estimate, its standard error and any remark. */
  public static Table table(Result result) {
    Uncertainty fit = Uncertainty.of(result);
    List<String> names = fit.names();
    return Table.create(
        result.problem().name(),
        StringColumn.create("parameter", names),
        DoubleColumn.create("estimate", result.x()),
        DoubleColumn.create("standardError", names.stream().mapToDouble(fit::standardError)),
        StringColumn.create("remark", names.stream().map(name -> remark(fit, name))));
  }

  private static String remark(Uncertainty fit, String name) {
    return fit.isOnBound(name) ? "on a bound" : fit.isUndetermined(name) ? "undetermined" : "";
  }

  /** The model and its rows, without any loss. */
  public static Regression regression(Fit fit) {
    return (Regression)
        (fit.problem() instanceof RobustResiduals robust ? robust.plain() : fit.problem());
  }

  /**
   * One row for each row used: its number from 1, its group and columns, the fitted value, the
   * residual, and what a loss made of it.
   */
  public static Table residuals(Fit fit) {
    Regression problem = regression(fit);
    List<String> columns = problem.columns();
    List<String> quantities = problem.curve().quantities();
    Set<String> taken = new HashSet<>();
    Table table = Table.create(problem.name());
    for (int j = 0; j < columns.size(); j++) {
      String name = Tables.distinct(columns.get(j), taken);
      double[] values = problem.rows().columns()[j];
      table.addColumns(
          quantities.size() > 1 && j == fit.predictors().size()
              ? StringColumn.create(
                  name, Arrays.stream(values).mapToObj(k -> quantities.get((int) k)))
              : DoubleColumn.create(name, values.clone()));
    }
    if (problem instanceof GroupedFit grouped) {
      Groups groups = grouped.groups();
      Stream<String> labels = Arrays.stream(grouped.groupOfRow()).mapToObj(groups.labels()::get);
      table.insertColumn(0, StringColumn.create(Tables.distinct(groups.column(), taken), labels));
    }
    IntStream numbers = IntStream.range(0, fit.rowsUsed()).map(i -> problem.rows().source(i) + 1);
    table.insertColumn(0, IntColumn.create(Tables.distinct("row", taken), numbers));
    table.addColumns(
        DoubleColumn.create(Tables.distinct("fitted", taken), fit.fitted()),
        DoubleColumn.create(Tables.distinct("residual", taken), fit.residuals()));
    if (problem.isWeighted()) {
      String name = Tables.distinct("weightedResidual", taken);
      table.addColumns(DoubleColumn.create(name, fit.weightedResiduals()));
    }
    Loss loss = fit.loss().orElse(null);
    if (loss != null) {
      table.addColumns(
          DoubleColumn.create(
              Tables.distinct("robustWeight", taken),
              Arrays.stream(fit.weightedResiduals()).map(loss::weight)),
          BooleanColumn.create(Tables.distinct("downWeighted", taken), fit.downWeighted()));
    }
    return table;
  }

  /** The data and the fitted curves with their bands, beside the residuals. */
  public static Plot plot(Fit fit) {
    return new PanelPlot(new FitPanels(fit)::panels).size(900, 340);
  }
}
