package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.internal.Simplices;
import dev.secant.grid.internal.Triangulation;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.ChartStyle;
import dev.secant.view.internal.paint.HeatMap;
import dev.secant.view.internal.paint.SeriesPlot;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Bodies moved by their displacements. */
public final class Deformations {
  /** A smaller displacement is magnified to about this fraction of the body's longest side. */
  private static final double VISIBLE = 0.1;

  private static final String LABEL = "displacement";

  private Deformations() {}

  /** The deformed body, magnified by a round factor if the displacement is small. */
  public static Plot plot(List<Field> fields) {
    Sampled body = body(fields);
    double side = 0;
    for (double[] coordinate : body.mesh().coordinates()) {
      DoubleSummaryStatistics range = Fields.finiteRange(coordinate);
      side = Math.max(side, range.getMax() - range.getMin());
    }
    double scale = VISIBLE * side / Fields.finiteRange(lengths(body)).getMax();
    boolean small = scale > 1 && Double.isFinite(scale);
    return plot(body, small ? new BigDecimal(scale, new MathContext(1)).doubleValue() : 1);
  }

  /** The body moved by a multiple of the displacement. */
  public static Plot plot(List<Field> fields, double scale) {
    if (!Double.isFinite(scale)) {
      throw new IllegalArgumentException("The scale is " + scale + "; give a finite number.");
    }
    return plot(body(fields), scale);
  }

  private static Plot plot(Sampled body, double scale) {
    Simplices rest = body.mesh();
    double[][] points = new double[rest.dimension()][rest.nodes()];
    for (int a = 0; a < points.length; a++) {
      double[] from = rest.coordinates()[a];
      double[] displacement = body.values().get(a);
      Arrays.setAll(points[a], node -> from[node] + scale * displacement[node]);
    }
    Simplices moved = new Simplices(points, rest.corners(), rest.boundary());
    double[] lengths = lengths(body);
    DoubleSummaryStatistics range = Fields.finiteRange(lengths);
    String note = scale == 1 ? "To scale." : "Magnified " + Numbers.format(scale) + " times.";
    if (rest.dimension() == 3) {
      Surface surface = new Surface(moved);
      Plot plot = surface.heatMap(lengths, range, LABEL);
      return Meshes.finish(plot, Meshes.extent(surface.projection()), 3).note(note);
    }
    Rectangle2D extent = Meshes.extent(moved).createUnion(Meshes.extent(rest));
    HeatMap map =
        new HeatMap(
            Meshes.function(new Triangulation(moved), lengths),
            extent,
            range.getMin(),
            range.getMax(),
            LABEL);
    SeriesPlot plot = new SeriesPlot(new Backdrop(map, true, false));
    Meshes.draw(plot, rest.coordinates(), rest.boundary(), ChartStyle.TEXT_COLOUR, 0.6f);
    Meshes.outline(plot, moved);
    return Meshes.finish(plot, extent, 2).note(note + " The thin outline is at rest.");
  }

  private static Sampled body(List<Field> fields) {
    int dimension = fields.get(0).dimension();
    if (dimension == 1 || fields.size() < dimension) {
      throw new IllegalArgumentException(
          ("A deformed shape needs a 2D or 3D domain and a field for each axis, but this one is %sD"
                  + " with %s. Use fields(\"u\", \"v\"), or plot(field(result)).")
              .formatted(dimension, fields.stream().map(Field::name).toList()));
    }
    return Sampled.of(fields.subList(0, dimension));
  }

  private static double[] lengths(Sampled body) {
    double[] lengths = new double[body.mesh().nodes()];
    for (double[] component : body.values()) {
      Arrays.setAll(lengths, node -> Math.hypot(lengths[node], component[node]));
    }
    return lengths;
  }
}
