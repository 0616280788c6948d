package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.internal.LevelSet;
import dev.secant.grid.internal.Simplices;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.HeatMap;
import dev.secant.view.internal.paint.SeriesPlot;
import dev.secant.view.internal.paint.SeriesStyles;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** The contour lines of plane fields. */
public final class Contours {
  private static final int MAX_LEVELS = 200;
  private static final int MAX_ROUND_LEVELS = 16;

  private Contours() {}

  /** Lines at the given levels, or at round ones if there are none. */
  public static Plot plot(Field field, double... levels) {
    if (field.dimension() != 2) {
      throw new IllegalArgumentException(
          "Contours need a 2D field, not a %sD one. In 3D, take field.slice(axis, coordinate)."
              .formatted(field.dimension()));
    }
    if (levels.length > MAX_LEVELS || !Arrays.stream(levels).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("Give at most " + MAX_LEVELS + " finite levels.");
    }
    Sampled sampled = Sampled.of(List.of(field));
    Simplices mesh = sampled.mesh();
    DoubleSummaryStatistics range = Fields.finiteRange(field.values());
    double min = range.getMin();
    double max = range.getMax();
    Rectangle2D extent = Meshes.extent(mesh);
    HeatMap barOnly = new HeatMap((x, y) -> Double.NaN, extent, min, max, field.name());
    SeriesPlot plot = new SeriesPlot(new Backdrop(barOnly, true, false));
    double step = roundStep(max - min);
    for (double level : levels.length > 0 ? levels : multiples(step, min, max)) {
      LevelSet line = new LevelSet(mesh, sampled.values().get(0), level);
      double[][] points =
          Arrays.stream(mesh.coordinates()).map(line::interpolate).toArray(double[][]::new);
      Meshes.draw(plot, points, line.corners(), HeatMap.colour(level, min, max), 1.4f)
          .setMarker(SeriesStyles.BACKGROUND);
    }
    Meshes.outline(plot, mesh);
    if (levels.length == 0) {
      plot.note(
          max > min ? "Contours every " + Numbers.format(step) + "." : "The field is constant.");
    }
    return Meshes.finish(plot, extent, 2);
  }

  private static double roundStep(double range) {
    double least = range / MAX_ROUND_LEVELS;
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    return DoubleStream.of(1, 2, 5)
        .map(m -> m * power)
        .filter(s -> s >= least)
        .min()
        .orElse(10 * power);
  }

  private static double[] multiples(double step, double min, double max) {
    return DoubleStream.iterate(Math.floor(min / step), k -> k + 1)
        .limit(MAX_ROUND_LEVELS + 2)
        .map(k -> k * step)
        .filter(level -> level > min && level < max)
        .toArray();
  }
}
