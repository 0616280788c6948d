package dev.secant.view;

import dev.secant.view.internal.paint.ChartStyle;
import dev.secant.view.internal.paint.SeriesStyles;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.markers.Marker;

/**
 * An XChart chart in Secant's style, with short ways to add to it. Like any XChart chart it is
 * mutable: each method changes this plot and returns it.
 *
 * <p>Its series keep all their data, and are thinned only as they are drawn. NaN breaks a line.
 * Infinities, and values that a logarithmic axis cannot hold, are left out with a note.
 */
public abstract class Plot extends XYChart {
  static {
    ChartStyle.preferHeadless();
  }

  private String note = "";
  private int coloursUsed;

  /** Plots come from {@code plot(...)} and {@code beside(...)}. */
  protected Plot() {
    super(680, 380);
    ChartStyle.apply(getStyler());
  }

  /** Adds a line. A series with an empty name stays out of the legend. */
  public Plot line(String name, double[] x, double[] y) {
    add(name, x, y);
    return this;
  }

  /** Adds a dashed line, as for a bound or a published curve. */
  public Plot dashed(String name, double[] x, double[] y) {
    add(name, x, y).setLineStyle(ChartStyle.stroke(true));
    return this;
  }

  /** Adds a dashed grey line at height y across the series added so far, as for a tolerance. */
  public Plot level(String name, double y) {
    double[] xs =
        getSeriesMap().values().stream()
            .flatMapToDouble(series -> Arrays.stream(series.getXData()))
            .filter(Double::isFinite)
            .toArray();
    double last = Arrays.stream(xs).max().orElse(1);
    // The point between the ends keeps the line on a logarithmic axis that cannot hold the first.
    double[] across = {
      Arrays.stream(xs).min().orElse(0),
      Arrays.stream(xs).filter(x -> x > 0).min().orElse(last),
      last
    };
    add(name, across, new double[] {y, y, y})
        .setLineStyle(ChartStyle.stroke(true))
        .setLineColor(ChartStyle.TEXT_COLOUR);
    coloursUsed--;
    return this;
  }

  /** Adds points that are not joined. */
  public Plot points(String name, double[] x, double[] y) {
    Marker marker = SeriesStyles.marker(nextStyle());
    add(name, x, y).setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter).setMarker(marker);
    return this;
  }

  /** Shows the series added so far as points that are not joined. */
  public Plot points() {
    foreground().forEach(s -> s.setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter));
    return markers();
  }

  /** Marks the points of the series added so far. */
  public Plot markers() {
    requireAxes();
    int index = 0;
    for (XYSeries series : foreground()) {
      series.setMarker(SeriesStyles.marker(index++));
    }
    return this;
  }

  /** Sets the title, which may have several lines. */
  public Plot title(String title) {
    setTitle(title);
    return this;
  }

  /** Names the axes. */
  public Plot labels(String x, String y) {
    requireAxes();
    setXAxisTitle(x);
    setYAxisTitle(y);
    return this;
  }

  /** Sets a note under the plot. */
  public Plot note(String text) {
    note = text;
    return this;
  }

  /** Makes the x axis logarithmic. */
  public Plot logX() {
    requireAxes();
    getStyler().setXAxisLogarithmic(true);
    return this;
  }

  /** Makes the y axis logarithmic. */
  public Plot logY() {
    requireAxes();
    getStyler().setYAxisLogarithmic(true);
    return this;
  }

  /** Shows only this part of the x axis. */
  public Plot rangeX(double from, double to) {
    requireAxes();
    requireRange(from, to);
    getStyler().setXAxisMin(from).setXAxisMax(to);
    return this;
  }

  /** Shows only this part of the y axis. */
  public Plot rangeY(double from, double to) {
    requireAxes();
    requireRange(from, to);
    getStyler().setYAxisMin(from).setYAxisMax(to);
    return this;
  }

  /** Sets the size in pixels of the page. */
  public Plot size(int width, int height) {
    if (Math.min(width, height) < 160 || Math.max(width, height) > 4000) {
      throw new IllegalArgumentException(
          "A plot's sides must be from 160 to 4000 pixels, not " + width + " × " + height + ".");
    }
    setWidth(width);
    setHeight(height);
    return this;
  }

  /** The note under the plot. */
  protected final String note() {
    return note;
  }

  /** Throws if this plot has no axes and series of its own to change. */
  protected abstract void requireAxes();

  /** Adds a line in the next colour, under a name that no other series has. */
  protected final XYSeries add(String name, double[] x, double[] y) {
    requireAxes();
    if (x.length != y.length) {
      throw new IllegalArgumentException(
          "A series needs one y for each x, but has "
              + x.length
              + " x and "
              + y.length
              + " y values.");
    }
    String stem = name.isEmpty() ? "series" : name;
    String key = stem;
    for (int copy = 2; getSeriesMap().containsKey(key); copy++) {
      key = stem + " (" + copy + ")";
    }
    int style = nextStyle();
    double[] nothing = {Double.NaN}; // XChart refuses an empty series.
    XYSeries series =
        x.length == 0 ? addSeries(key, nothing, nothing) : addSeries(key, x.clone(), y.clone());
    Color colour = SeriesStyles.colour(style);
    series.setMarker(SeriesStyles.NO_MARKER).setMarkerColor(colour).setLineColor(colour);
    series.setLineStyle(SeriesStyles.line(style)).setShowInLegend(!name.isEmpty());
    coloursUsed++;
    return series;
  }

  /** The series but contours and borders. */
  private List<XYSeries> foreground() {
    return getSeriesMap().values().stream()
        .filter(series -> series.getMarker() != SeriesStyles.BACKGROUND)
        .toList();
  }

  private int nextStyle() {
    return coloursUsed - (getSeriesMap().size() - foreground().size());
  }

  private static void requireRange(double from, double to) {
    if (!(from < to) || !Double.isFinite(to - from)) {
      throw new IllegalArgumentException(
          "A range runs from a finite number up to a larger one, not from "
              + from
              + " to "
              + to
              + ".");
    }
  }
}
