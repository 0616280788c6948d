package dev.secant.view.internal;

import dev.secant.problem.Sparsity;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.HeatMap;
import dev.secant.view.internal.paint.PanelPlot;
import dev.secant.view.internal.paint.SeriesPlot;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Plots of arrays and tables. */
public final class Plots {
  private Plots() {}

  /** A plot with no series yet. */
  public static Plot empty() {
    return new SeriesPlot(Backdrop.NONE);
  }

  /** A line through the values against their indices. */
  public static Plot of(double[] y) {
    return of(IntStream.range(0, y.length).asDoubleStream().toArray(), y).labels("index", "");
  }

  /** A line of y against x. */
  public static Plot of(double[] x, double[] y) {
    return empty().line("", x, y);
  }

  /** A line of one column against another. */
  public static Plot of(Table table, String x, String y) {
    return of(Tables.numbers(table, x), Tables.numbers(table, y)).labels(x, y);
  }

  /** A line of one column against another for each value of a third. */
  public static Plot of(Table table, String x, String y, String group) {
    double[] xs = Tables.numbers(table, x);
    double[] ys = Tables.numbers(table, y);
    Column<?> groups = Tables.column(table, group);
    Map<String, List<Integer>> rows = new LinkedHashMap<>();
    for (int i = 0; i < xs.length; i++) {
      String label = Tables.label(groups, i);
      rows.computeIfAbsent(label, key -> new ArrayList<>()).add(i);
    }
    Plot plot = empty().labels(x, y);
    rows.forEach((label, indices) -> plot.line(label, pick(xs, indices), pick(ys, indices)));
    return plot;
  }

  /** A line for each of several columns against one. */
  public static Plot of(Table table, String x, List<String> ys) {
    Plot plot = empty().labels(x, "");
    ys.forEach(y -> plot.line(y, Tables.numbers(table, x), Tables.numbers(table, y)));
    return plot;
  }

  /** A heat map of values[row][column], as a matrix is printed: row 0 is at the top. */
  public static Plot heatMap(double[][] values) {
    int rows = values.length;
    int columns = rows == 0 ? 0 : values[0].length;
    if (columns == 0 || Arrays.stream(values).anyMatch(row -> row.length != columns)) {
      throw new IllegalArgumentException(
          "A heat map needs rows of one length, and at least one value.");
    }
    double[][] copy = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    DoubleSummaryStatistics range =
        Arrays.stream(copy)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    HeatMap map =
        new HeatMap(
            (x, y) -> copy[(int) (y + 0.5)][(int) (x + 0.5)],
            new Rectangle2D.Double(-0.5, -0.5, columns, rows),
            range.getMin(),
            range.getMax(),
            "");
    Plot plot = new SeriesPlot(new Backdrop(map, true, true)).labels("column", "row");
    return Fields.sized(plot, map.extent());
  }

  /** Where the Hessian can be non-zero. In a large one, a dot stands for a block with any entry. */
  public static Plot of(Sparsity sparsity) {
    int size = Math.max(1, sparsity.size());
    boolean[][] picture = sparsity.picture(300);
    double cells = picture.length;
    DoubleBinaryOperator dots =
        (column, row) ->
            cells > 0
                    && picture[(int) ((row + 0.5) * cells / size)][
                        (int) ((column + 0.5) * cells / size)]
                ? 0.5
                : Double.NaN;
    HeatMap map = new HeatMap(dots, new Rectangle2D.Double(-0.5, -0.5, size, size), 0, 1, null);
    String percentage = Numbers.format(100.0 * sparsity.nonzeros() / size / size, 2);
    return new SeriesPlot(new Backdrop(map, true, true))
        .title(
            Numbers.count(sparsity.nonzeros(), "non-zero") + ", " + percentage + "% of the Hessian")
        .labels("column", "row")
        .size(440, 420);
  }

  /**
   * Points joined by links, to scale. Points in space are seen from above and to one side, z up.
   *
   * @param points x, y or x, y, z of each point in turn
   * @param components 2 or 3
   * @param links the points of each link; three or more, such as a triangle's, form a loop
   */
  public static Plot network(double[] points, int components, int[][] links) {
    return Networks.plot(points, components, links);
  }

  /** Charts side by side, as one chart: up to three in a row, and four as two rows of two. */
  public static Plot beside(List<? extends Chart<?, ?>> charts) {
    if (charts.isEmpty() || charts.size() > 36) {
      throw new IllegalArgumentException("Give from 1 to 36 charts, not " + charts.size() + ".");
    }
    int columns = charts.size() == 4 ? 2 : Math.min(3, charts.size());
    int rows = (charts.size() + columns - 1) / columns;
    return new PanelPlot(charts, columns)
        .size(columns == 1 ? 680 : 900, rows * (columns == 3 ? 280 : 340));
  }

  private static double[] pick(double[] values, List<Integer> indices) {
    return indices.stream().mapToDouble(i -> values[i]).toArray();
  }
}
