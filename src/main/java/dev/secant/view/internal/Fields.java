package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.HeatMap;
import dev.secant.view.internal.paint.PanelPlot;
import dev.secant.view.internal.paint.SeriesPlot;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Fields on grids as tables and plots. */
public final class Fields {
  private static final List<String> AXES = List.of("x", "y", "z");

  private Fields() {}

  /** One row for each node, edges included and x fastest: its coordinates and the value. */
  public static Table table(Field field) {
    double[] values = field.values();
    Table table = Table.create(field.name() + " on a " + field.grid());
    Set<String> taken = new HashSet<>();
    int stride = 1;
    for (int axis = 0; axis < field.dimension(); axis++) {
      double[] coordinates = field.coordinates(axis);
      double[] column = new double[values.length];
      for (int i = 0; i < column.length; i++) {
        column[i] = coordinates[i / stride % coordinates.length];
      }
      table.addColumns(DoubleColumn.create(Tables.distinct(AXES.get(axis), taken), column));
      stride *= coordinates.length;
    }
    return table.addColumns(DoubleColumn.create(Tables.distinct(field.name(), taken), values));
  }

  /**
   * A line in 1D; a heat map with a colour bar in 2D; in 3D, the three slices through the centre.
   */
  public static Plot plot(Field field) {
    if (field.dimension() == 1) {
      return Plots.of(field.coordinates(0), field.values()).labels("x", field.name());
    }
    DoubleSummaryStatistics range = finiteRange(field);
    if (field.dimension() == 2) {
      Grid grid = field.grid();
      double aspect = (grid.upper(0) - grid.lower(0)) / (grid.upper(1) - grid.lower(1));
      int width = Backdrop.canBeToScale(aspect) ? (int) Math.min(680, 160 + 320 * aspect) : 680;
      int height =
          aspect < Backdrop.MAX_ASPECT_RATIO ? (int) Math.min(380, 90 + 530 / aspect) : 380;
      return heatMap(field, range)
          .labels("x", "y")
          .size(Math.max(width, 240), Math.max(height, 170));
    }
    List<Plot> slices = new ArrayList<>();
    for (int axis = 2; axis >= 0; axis--) {
      slices.add(
          slice(field, axis, (field.grid().lower(axis) + field.grid().upper(axis)) / 2, range));
    }
    return new PanelPlot(slices, 3).size(930, 260);
  }

  /** Slices of a 3D field across one axis (0 for x), on one colour scale. */
  public static Plot slices(Field field, int axis, double... coordinates) {
    if (field.dimension() != 3
        || axis < 0
        || axis > 2
        || coordinates.length == 0
        || coordinates.length > 24) {
      throw new IllegalArgumentException(
          "Slices need a 3D field, an axis from 0 to 2, and 1 to 24 coordinates along it.");
    }
    DoubleSummaryStatistics range = finiteRange(field);
    List<Plot> slices =
        Arrays.stream(coordinates).mapToObj(at -> slice(field, axis, at, range)).toList();
    int columns = Math.min(3, slices.size());
    return new PanelPlot(slices, columns).size(310 * columns, 260 * ((slices.size() + 2) / 3));
  }

  private static Plot slice(
      Field field, int axis, double coordinate, DoubleSummaryStatistics range) {
    return heatMap(field.slice(axis, coordinate), range)
        .labels(AXES.get(axis == 0 ? 1 : 0), AXES.get(axis == 2 ? 1 : 2))
        .title(AXES.get(axis) + " = " + Numbers.format(coordinate));
  }

  private static Plot heatMap(Field field, DoubleSummaryStatistics range) {
    Grid grid = field.grid();
    Rectangle2D extent =
        new Rectangle2D.Double(
            grid.lower(0),
            grid.lower(1),
            grid.upper(0) - grid.lower(0),
            grid.upper(1) - grid.lower(1));
    HeatMap map =
        new HeatMap(bilinear(field), extent, range.getMin(), range.getMax(), field.name());
    return new SeriesPlot(new Backdrop(map, true, false));
  }

  /** Field.at without its checks and allocations, since it is called for every pixel. */
  private static DoubleBinaryOperator bilinear(Field field) {
    double[] values = field.values();
    int nx = field.nodes(0);
    int ny = field.nodes(1);
    double x0 = field.grid().lower(0);
    double y0 = field.grid().lower(1);
    double hx = field.grid().spacing(0);
    double hy = field.grid().spacing(1);
    return (x, y) -> {
      int i = Math.min(nx - 2, (int) ((x - x0) / hx));
      int j = Math.min(ny - 2, (int) ((y - y0) / hy));
      double s = (x - x0) / hx - i;
      double t = (y - y0) / hy - j;
      int at = i + nx * j;
      return (1 - t) * ((1 - s) * values[at] + s * values[at + 1])
          + t * ((1 - s) * values[at + nx] + s * values[at + nx + 1]);
    };
  }

  private static DoubleSummaryStatistics finiteRange(Field field) {
    return Arrays.stream(field.values()).filter(Double::isFinite).summaryStatistics();
  }
}
