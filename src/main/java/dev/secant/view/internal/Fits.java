package dev.secant.view.internal;

import dev.secant.dsl.Fit;
import dev.secant.formula.Expression;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.Fitted;
import dev.secant.view.Plot;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Tables and plots of a fit. */
public final class Fits {
  private static final int CURVE_POINTS = 600;

  private Fits() {}

  /** One row for each parameter: its estimate, its standard error and any remark. */
  public static Table table(Fit fit) {
    List<String> names = fit.problem().variables();
    return Table.create(
        fit.problem().name(),
        StringColumn.create("parameter", names),
        DoubleColumn.create("estimate", fit.x()),
        DoubleColumn.create("standardError", names.stream().mapToDouble(fit::standardError)),
        StringColumn.create("remark", names.stream().map(name -> remark(fit, name))));
  }

  private static String remark(Fit fit, String name) {
    return fit.isOnBound(name) ? "on a bound" : fit.isUndetermined(name) ? "undetermined" : "";
  }

  /** One row for each row used: its number from 1, its columns, the fitted value, the residual. */
  public static Table residuals(Fit fit) {
    Fitted problem = (Fitted) fit.problem();
    List<String> columns = problem.model().columns();
    Set<String> taken = new HashSet<>();
    Table table = Table.create(problem.name());
    for (int j = 0; j < columns.size(); j++) {
      String name = Tables.distinct(columns.get(j), taken);
      table.addColumns(DoubleColumn.create(name, problem.rows().columns()[j].clone()));
    }
    IntStream numbers = IntStream.range(0, fit.rowsUsed()).map(i -> problem.rows().source(i) + 1);
    table.insertColumn(0, IntColumn.create(Tables.distinct("row", taken), numbers));
    table.addColumns(
        DoubleColumn.create(Tables.distinct("fitted", taken), fit.fitted()),
        DoubleColumn.create(Tables.distinct("residual", taken), fit.residuals()));
    if (problem.model().weighted()) {
      String name = Tables.distinct("weightedResidual", taken);
      table.addColumns(DoubleColumn.create(name, fit.weightedResiduals()));
    }
    return table;
  }

  /**
   * The data and the fitted curve, beside the residuals. With several predictors, both are drawn
   * against the fitted values.
   */
  public static Plot plot(Fit fit) {
    Fitted problem = (Fitted) fit.problem();
    FitModel model = problem.model();
    boolean single = fit.predictors().size() == 1;
    String across = single ? fit.predictors().get(0) : "fitted";
    double[] x = single ? problem.rows().columns()[model.columns().indexOf(across)] : fit.fitted();
    double[] grid = between(x);
    Plot curve =
        Plots.empty()
            .points("data", x, fit.observed())
            .line("fit", grid, single ? fit.predict(Map.of(across, grid)) : grid)
            .labels(across, label(model.observed()))
            .title(fit.converged() ? "Fit" : "Fit, not converged");
    Plot residuals =
        Plots.empty()
            .points("", x, fit.weightedResiduals())
            .level("", 0)
            .labels(across, model.weighted() ? "weighted residual" : "residual")
            .title("Residuals");
    return Plots.beside(List.of(curve, residuals));
  }

  /** Evenly spaced points, and those of a small data set, which may crowd at one end. */
  private static double[] between(double[] x) {
    var range = Arrays.stream(x).filter(Double::isFinite).summaryStatistics();
    double[] grid = Arrays.copyOf(x, (x.length <= CURVE_POINTS ? x.length : 0) + CURVE_POINTS + 1);
    for (int i = 0; i <= CURVE_POINTS; i++) {
      double fraction = (double) i / CURVE_POINTS;
      grid[grid.length - 1 - i] = (1 - fraction) * range.getMin() + fraction * range.getMax();
    }
    return Arrays.stream(grid).sorted().toArray();
  }

  private static String label(Expression side) {
    return side.toString().replace("`", "");
  }
}
