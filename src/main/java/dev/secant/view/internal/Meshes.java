package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.internal.Simplices;
import dev.secant.grid.internal.Triangulation;
import dev.secant.mesh.Mesh;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.ChartStyle;
import dev.secant.view.internal.paint.HeatMap;
import dev.secant.view.internal.paint.SeriesPlot;
import dev.secant.view.internal.paint.SeriesStyles;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;

/** Drawings of meshes, and of values on them. */
public final class Meshes {
  /** More triangles than this are under three pixels wide, and their edges blur together. */
  private static final int MAX_DRAWN_TRIANGLES = 20_000;

  private Meshes() {}

  /** The edges of a mesh, or of its visible surface; for a fine mesh, the size of its cells. */
  public static Plot plot(Mesh mesh) {
    return plot(simplices(mesh));
  }

  static Simplices simplices(Mesh mesh) {
    return of(mesh.field(new double[mesh.size()])).simplices();
  }

  private static Plot plot(Simplices mesh) {
    Triangulation cells = new Triangulation(mesh);
    Surface surface = mesh.dimension() == 3 ? new Surface(mesh) : null;
    Simplices seen = surface == null ? mesh : surface.projection();
    String note = "A " + cells + ".";
    SeriesPlot plot;
    if (seen.cells() > MAX_DRAWN_TRIANGLES) {
      double[] sizes = edgeLengths(mesh);
      DoubleSummaryStatistics range = Fields.finiteRange(sizes);
      range.accept(0); // Or the small differences in an even mesh would fill the scale.
      plot =
          surface == null
              ? heatMap(cells, sizes, range, "edge length")
              : surface.heatMap(sizes, range, "edge length");
      note = "A " + cells + ": too many to draw.";
    } else {
      HeatMap blank = new HeatMap((x, y) -> Double.NaN, extent(seen), 0, 1, null);
      plot = new SeriesPlot(new Backdrop(blank, true, false));
      int[] edges =
          surface == null ? edges(mesh.corners()) : surface.visible(edges(seen.corners()));
      draw(
          plot,
          seen.coordinates(),
          edges,
          SeriesStyles.colour(0),
          seen.cells() > 2000 ? 0.4f : 0.7f);
      if (surface == null) {
        outline(plot, mesh);
      }
    }
    return finish(plot, extent(seen), mesh.dimension()).note(note);
  }

  /** Sizes a plot to its extent. Axes are shown for a plane only. */
  static Plot finish(Plot plot, Rectangle2D extent, int dimension) {
    plot.getStyler().setAxisTicksVisible(dimension == 2);
    return Fields.sized(dimension == 2 ? plot.labels("x", "y") : plot, extent);
  }

  /** The mesh of a field that lies on one. */
  static Triangulation of(Field field) {
    return field.structure(Triangulation.class).orElseThrow();
  }

  /** The box around a plane mesh. */
  static Rectangle2D extent(Simplices mesh) {
    DoubleSummaryStatistics x = Fields.finiteRange(mesh.coordinates()[0]);
    DoubleSummaryStatistics y = Fields.finiteRange(mesh.coordinates()[1]);
    return new Rectangle2D.Double(
        x.getMin(), y.getMin(), x.getMax() - x.getMin(), y.getMax() - y.getMin());
  }

  /** Nodal values on a plane mesh, inside its outline. */
  static SeriesPlot heatMap(
      Triangulation mesh, double[] values, DoubleSummaryStatistics range, String label) {
    HeatMap map =
        new HeatMap(
            function(mesh, values),
            extent(mesh.simplices()),
            range.getMin(),
            range.getMax(),
            label);
    SeriesPlot plot = new SeriesPlot(new Backdrop(map, true, false));
    outline(plot, mesh.simplices());
    return plot;
  }

  /** The interpolant on a plane mesh, which is NaN outside it. */
  static DoubleBinaryOperator function(Triangulation mesh, double[] values) {
    // Neighbouring pixels mostly lie in one cell. Threads may race for the hint without harm.
    int[] last = {0};
    return (x, y) -> {
      double[] point = {x, y};
      double[] weights = new double[3];
      int cell = last[0];
      if (!(mesh.barycentric(cell, point, weights) > 0)) {
        cell = mesh.locate(point, Triangulation.ROUNDING, weights);
      }
      if (cell < 0) {
        return Double.NaN;
      }
      last[0] = cell;
      return mesh.interpolate(values, cell, weights);
    };
  }

  static void outline(SeriesPlot plot, Simplices mesh) {
    draw(plot, mesh.coordinates(), mesh.boundary(), ChartStyle.TEXT_COLOUR, 1)
        .setMarker(SeriesStyles.BACKGROUND);
  }

  /** Draws segments, given as pairs of points. */
  static XYSeries draw(SeriesPlot plot, double[][] points, int[] pairs, Color colour, float width) {
    XYSeries series = plot.unnamed(trace(points[0], pairs), trace(points[1], pairs));
    series
        .setLineColor(colour)
        .setLineStyle(new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    return series;
  }

  /** A coordinate at the ends of segments, with NaN between one segment and the next. */
  static double[] trace(double[] coordinate, int[] pairs) {
    double[] trace = new double[pairs.length / 2 * 3];
    Arrays.setAll(trace, i -> i % 3 == 2 ? Double.NaN : coordinate[pairs[i - i / 3]]);
    return trace;
  }

  /** The edges of triangles, each once, as pairs of nodes. */
  static int[] edges(int[] triangles) {
    return IntStream.range(0, triangles.length)
        .mapToLong(k -> edge(triangles[k], triangles[k - k % 3 + (k + 1) % 3]))
        .distinct()
        .boxed()
        .flatMapToInt(edge -> IntStream.of((int) (edge >> 32), edge.intValue()))
        .toArray();
  }

  private static long edge(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }

  /** At each node, the mean length of its cells' edges. */
  private static double[] edgeLengths(Simplices mesh) {
    double[] sums = new double[mesh.nodes()];
    int[] counts = new int[mesh.nodes()];
    int size = mesh.dimension() + 1;
    for (int k = 0; k < mesh.corners().length; k++) {
      int node = mesh.corners()[k];
      for (int step = 1; step < size; step++) {
        int other = mesh.corner(k / size, (k + step) % size);
        double squared = 0;
        for (double[] coordinate : mesh.coordinates()) {
          squared += Math.pow(coordinate[node] - coordinate[other], 2);
        }
        sums[node] += Math.sqrt(squared);
        counts[node]++;
      }
    }
    Arrays.setAll(sums, node -> sums[node] / counts[node]);
    return sums;
  }
}
