package dev.secant.view.internal.paint;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.None;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws one series, with no more points than the picture can show. */
final class SeriesPainter {
  /** A longer series gets markers of half the size. */
  private static final int MAX_FULL_SIZE_MARKERS = 400;

  private final XYSeries series;
  private final Color colour;
  private final BasicStroke stroke;
  private final Marker marker;
  private final int markerSize;
  private final boolean joined;

  SeriesPainter(XYSeries series, int index, XYStyler styler) {
    this.series = series;
    Color[] colours = styler.getSeriesColors();
    colour = Objects.requireNonNullElse(series.getLineColor(), colours[index % colours.length]);
    stroke = Objects.requireNonNullElse(series.getLineStyle(), ChartStyle.stroke(false));
    XYSeriesRenderStyle style =
        Objects.requireNonNullElse(
            series.getXYSeriesRenderStyle(), styler.getDefaultSeriesRenderStyle());
    joined =
        style != XYSeriesRenderStyle.Scatter
            && stroke != SeriesLines.NONE
            && series.getXData().length > 1;
    Marker chosen = Objects.requireNonNullElse(series.getMarker(), SeriesMarkers.NONE);
    marker = !joined && chosen instanceof None ? SeriesMarkers.CIRCLE : chosen;
    markerSize =
        series.getXData().length > MAX_FULL_SIZE_MARKERS
            ? (styler.getMarkerSize() + 1) / 2
            : styler.getMarkerSize();
  }

  XYSeries series() {
    return series;
  }

  /** Draws the series and returns how many of its points have no place on the axes. */
  int paint(Graphics2D graphics, Scale x, Scale y) {
    double[] xs = series.getXData();
    double[] ys = series.getYData();
    ThinnedLine line = new ThinnedLine();
    Set<Long> marked = new HashSet<>();
    Path2D edgeMarks = new Path2D.Double();
    int offScale = 0;
    for (int i = 0; i < xs.length; i++) {
      if (x.holds(xs[i]) && y.holds(ys[i])) {
        line.add(x.pixel(xs[i]), y.pixel(ys[i]));
        continue;
      }
      line.breakLine();
      if (!Double.isNaN(xs[i]) && !Double.isNaN(ys[i])) {
        offScale++;
        if (x.holds(xs[i]) && marked.add(cell(x.pixel(xs[i]) / 4, Math.signum(ys[i])))) {
          arrowhead(edgeMarks, x.pixel(xs[i]), ys[i] > 0 ? y.end() : y.start(), ys[i] > 0 ? 7 : -7);
        }
      }
    }
    line.breakLine();
    graphics.setColor(colour);
    graphics.fill(edgeMarks);
    if (marker == SeriesStyles.FILLED) {
      graphics.fill(line.path);
    } else if (joined) {
      graphics.setStroke(stroke);
      graphics.draw(line.path);
    }
    if (!(marker instanceof None)) {
      marked.clear();
      for (int i = 0; i < xs.length; i++) {
        if (x.holds(xs[i]) && y.holds(ys[i]) && marked.add(cell(x.pixel(xs[i]), y.pixel(ys[i])))) {
          mark(graphics, x.pixel(xs[i]), y.pixel(ys[i]));
        }
      }
    }
    return offScale;
  }

  void paintKey(Graphics2D graphics, double left, double y) {
    if (marker == SeriesStyles.FILLED) {
      graphics.setColor(colour);
      graphics.fill(new Rectangle2D.Double(left, y - 5, 18, 10));
    } else if (joined) {
      graphics.setColor(colour);
      graphics.setStroke(stroke);
      graphics.draw(new Line2D.Double(left, y, left + 18, y));
    }
    mark(graphics, left + 9, y);
  }

  private void mark(Graphics2D graphics, double x, double y) {
    graphics.setColor(Objects.requireNonNullElse(series.getMarkerColor(), colour));
    marker.paint(graphics, x, y, markerSize);
  }

  private static long cell(double x, double y) {
    return Math.round(x) * 100_003 + Math.round(y);
  }

  private static void arrowhead(Path2D path, double x, double tip, double length) {
    path.moveTo(x, tip);
    path.lineTo(x - 4, tip + length);
    path.lineTo(x + 4, tip + length);
    path.closePath();
  }

  /**
   * A line that keeps, of the consecutive points in one column of pixels, the first, lowest,
   * highest and last. It looks the same as the full line, spikes included.
   */
  private static final class ThinnedLine {
    private final Path2D path = new Path2D.Double();
    private boolean drawing;
    private int pointsInColumn;
    private double column;
    private double lowest;
    private double highest;
    private double lastX;
    private double lastY;

    void add(double x, double y) {
      if (!drawing || Math.floor(x * Pictures.SCALE) != column) {
        if (drawing) {
          flush();
        } else {
          path.moveTo(x, y);
        }
        path.lineTo(x, y);
        drawing = true;
        pointsInColumn = 0;
        column = Math.floor(x * Pictures.SCALE);
        lowest = y;
        highest = y;
      }
      pointsInColumn++;
      lowest = Math.min(lowest, y);
      highest = Math.max(highest, y);
      lastX = x;
      lastY = y;
    }

    void breakLine() {
      flush();
      drawing = false;
    }

    private void flush() {
      if (pointsInColumn > 2) {
        path.lineTo(lastX, lowest);
        path.lineTo(lastX, highest);
      }
      if (pointsInColumn > 1) {
        path.lineTo(lastX, lastY);
      }
      pointsInColumn = 0;
    }
  }
}
