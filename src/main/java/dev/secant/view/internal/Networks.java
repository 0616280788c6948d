package dev.secant.view.internal;

import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Backdrop;
import dev.secant.view.internal.paint.SeriesPlot;
import dev.secant.view.internal.paint.SeriesStyles;
import java.awt.BasicStroke;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;

/** Drawings of points joined by links, such as a net of springs or a mesh. */
final class Networks {
  private static final int MAX_MARKED_POINTS = 1000;

  private Networks() {}

  static Plot plot(double[] points, int components, int[][] links) {
    if ((components != 2 && components != 3) || points.length % components != 0) {
      throw new IllegalArgumentException(
          "Points have 2 or 3 components each, which "
              + points.length
              + " numbers in groups of "
              + components
              + " are not. For a sum with fixed variables, pass sum.expand(x).");
    }
    double[] across = new double[points.length / components];
    double[] up = new double[across.length];
    for (int p = 0; p < across.length; p++) {
      double[] seen = Arrays.copyOfRange(points, components * p, components * (p + 1));
      seen = components == 2 ? seen : Surface.project(seen[0], seen[1], seen[2]);
      across[p] = seen[0];
      up[p] = seen[1];
    }
    SeriesPlot plot = new SeriesPlot(new Backdrop(null, true, false));
    plot.unnamed(trace(across, links), trace(up, links))
        .setLineStyle(new BasicStroke(across.length > MAX_MARKED_POINTS ? 0.4f : 1));
    if (across.length <= MAX_MARKED_POINTS) {
      plot.unnamed(across, up)
          .setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter)
          .setMarkerColor(SeriesStyles.colour(0));
      plot.getStyler().setMarkerSize(4);
    }
    plot.getStyler().setAxisTicksVisible(components == 2);
    return components == 2 ? plot.labels("x", "y") : plot;
  }

  /** One coordinate along every link, with NaN between links; three points or more form a loop. */
  private static double[] trace(double[] coordinate, int[][] links) {
    DoubleStream.Builder trace = DoubleStream.builder();
    for (int k = 0; k < links.length; k++) {
      for (int point : links[k]) {
        if (point < 0 || point >= coordinate.length) {
          throw new IllegalArgumentException(
              "Link "
                  + k
                  + " is "
                  + Arrays.toString(links[k])
                  + ", but the points are numbered 0 to "
                  + (coordinate.length - 1)
                  + ".");
        }
        trace.add(coordinate[point]);
      }
      if (links[k].length > 2) {
        trace.add(coordinate[links[k][0]]);
      }
      trace.add(Double.NaN);
    }
    return trace.build().toArray();
  }
}
