package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.grid.internal.Simplices;
import dev.secant.problem.Structure;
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

/** Fields on grids and meshes as tables and plots. */
public final class Fields {
  private static final List<String> AXES = List.of("x", "y", "z");

  private Fields() {}

  /** One row for each node, in the order of the values: its coordinates and the value. */
  public static Table table(Field field) {
    Table table =
        Table.create(field.name() + " on a " + field.structure(Structure.class).orElseThrow());
    Set<String> taken = new HashSet<>();
    for (int axis = 0; axis < field.dimension(); axis++) {
      table.addColumns(
          DoubleColumn.create(Tables.distinct(AXES.get(axis), taken), field.points(axis)));
    }
    return table.addColumns(
        DoubleColumn.create(Tables.distinct(field.name(), taken), field.values()));
  }

  /**
   * A line in 1D; a heat map with a colour bar in 2D; in 3D, the three slices through the centre.
   */
  public static Plot plot(Field field) {
    if (field.dimension() == 1) {
      return line(field).labels("x", field.name());
    }
    DoubleSummaryStatistics range = finiteRange(field.values());
    if (field.dimension() == 2) {
      return sized(heatMap(field, range), extent(field)).labels("x", "y");
    }
    List<Plot> slices = new ArrayList<>();
    for (int axis = 2; axis >= 0; axis--) {
      slices.add(slice(field, axis, middle(field, axis), range));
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
    DoubleSummaryStatistics range = finiteRange(field.values());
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

  /** Gives a heat map the shape of its extent. */
  static Plot sized(Plot plot, Rectangle2D extent) {
    double aspect = extent.getWidth() / extent.getHeight();
    int width = Backdrop.canBeToScale(aspect) ? (int) Math.min(680, 160 + 320 * aspect) : 680;
    int height = aspect < Backdrop.MAX_ASPECT_RATIO ? (int) Math.min(380, 90 + 530 / aspect) : 380;
    return plot.size(Math.max(width, 240), Math.max(height, 170));
  }

  static Rectangle2D extent(Field field) {
    if (!field.hasGrid()) {
      return Meshes.extent(Meshes.of(field).simplices());
    }
    Grid grid = field.grid();
    return new Rectangle2D.Double(
        grid.lower(0), grid.lower(1), grid.upper(0) - grid.lower(0), grid.upper(1) - grid.lower(1));
  }

  /** The middle of an axis; on a mesh of several parts, the middle of the cell nearest to that. */
  private static double middle(Field field, int axis) {
    if (field.hasGrid()) {
      return (field.grid().lower(axis) + field.grid().upper(axis)) / 2;
    }
    double[] points = field.points(axis);
    DoubleSummaryStatistics range = finiteRange(points);
    double middle = (range.getMin() + range.getMax()) / 2;
    double nearest = Double.POSITIVE_INFINITY;
    Simplices mesh = Meshes.of(field).simplices();
    for (int cell = 0; cell < mesh.cells(); cell++) {
      DoubleSummaryStatistics span = new DoubleSummaryStatistics();
      for (int k = 0; k <= mesh.dimension(); k++) {
        span.accept(points[mesh.corner(cell, k)]);
      }
      if (span.getMin() <= middle && middle <= span.getMax()) {
        return middle;
      }
      nearest =
          Math.abs(span.getAverage() - middle) < Math.abs(nearest - middle)
              ? span.getAverage()
              : nearest;
    }
    return nearest;
  }

  /** The slice of a plane mesh may have gaps, so each of its cells is a line of its own. */
  private static Plot line(Field field) {
    if (field.hasGrid()) {
      return Plots.of(field.coordinates(0), field.values());
    }
    int[] ends = Meshes.of(field).simplices().corners();
    return Plots.of(Meshes.trace(field.points(0), ends), Meshes.trace(field.values(), ends));
  }

  private static Plot heatMap(Field field, DoubleSummaryStatistics range) {
    if (!field.hasGrid()) {
      return Meshes.heatMap(Meshes.of(field), field.values(), range, field.name());
    }
    HeatMap map =
        new HeatMap(bilinear(field), extent(field), range.getMin(), range.getMax(), field.name());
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

  static DoubleSummaryStatistics finiteRange(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
  }
}
