package dev.secant.view;

import dev.secant.view.internal.Backdrop;
import dev.secant.view.internal.ChartStyle;
import dev.secant.view.internal.Panels;
import dev.secant.view.internal.PlotPainter;
import java.awt.Color;
import java.awt.Graphics2D;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.internal.series.Series.DataType;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * An XChart chart in the house style, with short ways to add to it. Like any XChart chart it is
 * mutable: each method changes this plot and returns it.
 *
 * <p>Its series keep all their data, and are thinned only as they are drawn. NaN breaks a line.
 * Infinities, and values that a logarithmic axis cannot hold, are left out with a note.
 */
public final class Plot extends XYChart {
  static {
    ChartStyle.preferHeadless();
  }

  private static final Marker[] MARKERS = {
    SeriesMarkers.CIRCLE, SeriesMarkers.SQUARE, SeriesMarkers.DIAMOND, SeriesMarkers.TRIANGLE_UP
  };

  private Backdrop backdrop = Backdrop.NONE;
  private @Nullable Panels panels;
  private String note = "";
  private int coloursUsed;

  public Plot() {
    super(680, 380);
    ChartStyle.apply(getStyler());
  }

  /** A plot that shows other charts in rows of so many, in place of series of its own. */
  public static Plot panels(List<? extends Chart<?, ?>> charts, int columns) {
    Plot plot = new Plot();
    plot.panels = new Panels(List.copyOf(charts), columns);
    return plot;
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
    double[] ends = {Arrays.stream(xs).min().orElse(0), Arrays.stream(xs).max().orElse(1)};
    add(name, ends, new double[] {y, y})
        .setLineStyle(ChartStyle.stroke(true))
        .setLineColor(ChartStyle.INK);
    coloursUsed--;
    return this;
  }

  /** Adds points that are not joined. */
  public Plot points(String name, double[] x, double[] y) {
    Marker marker = MARKERS[coloursUsed % MARKERS.length];
    add(name, x, y).setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter).setMarker(marker);
    return this;
  }

  /** Shows the series added so far as points that are not joined. */
  public Plot points() {
    getSeriesMap().values().forEach(s -> s.setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter));
    return markers();
  }

  /** Marks the points of the series added so far. */
  public Plot markers() {
    int index = 0;
    for (XYSeries series : getSeriesMap().values()) {
      series.setMarker(MARKERS[index++ % MARKERS.length]);
    }
    return this;
  }

  /** Sets the title. */
  public Plot title(String title) {
    setTitle(title);
    return this;
  }

  /** Names the axes. */
  public Plot labels(String x, String y) {
    setXAxisTitle(x);
    setYAxisTitle(y);
    return this;
  }

  /** Sets a line of small print under the plot. */
  public Plot note(String text) {
    note = text;
    return this;
  }

  /** Makes the x axis logarithmic. */
  public Plot logX() {
    getStyler().setXAxisLogarithmic(true);
    return this;
  }

  /** Makes the y axis logarithmic. */
  public Plot logY() {
    getStyler().setYAxisLogarithmic(true);
    return this;
  }

  /** Shows only this part of the x axis. */
  public Plot rangeX(double from, double to) {
    requireRange(from, to);
    getStyler().setXAxisMin(from).setXAxisMax(to);
    return this;
  }

  /** Shows only this part of the y axis. */
  public Plot rangeY(double from, double to) {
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

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    if (panels != null) {
      panels.paint(this, note, graphics, width, height);
    } else if (usesMoreOfXChart() && !ChartStyle.isOffScale(this) && backdrop.heatMap() == null) {
      super.paint(graphics, width, height);
    } else {
      new PlotPainter(this, backdrop, note).paint(graphics, width, height);
    }
  }

  /** Annotations, error bars, areas, steps, dates and second axes are left to XChart to draw. */
  private boolean usesMoreOfXChart() {
    for (XYSeries series : getSeriesMap().values()) {
      XYSeriesRenderStyle style = series.getXYSeriesRenderStyle();
      style = style == null ? getStyler().getDefaultSeriesRenderStyle() : style;
      if (series.getExtraValues() != null
          || series.getYAxisGroup() != 0
          || series.isSmooth()
          || series.getxAxisDataType() != DataType.Number
          || (style != XYSeriesRenderStyle.Line && style != XYSeriesRenderStyle.Scatter)) {
        return true;
      }
    }
    return !annotations.isEmpty() && !getSeriesMap().isEmpty();
  }

  public Plot backdrop(Backdrop shown) {
    backdrop = shown;
    return this;
  }

  public XYSeries add(String name, double[] x, double[] y) {
    if (panels != null) {
      throw new IllegalArgumentException(
          "This plot holds panels. Add the series to one of them before they are joined.");
    }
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
    double[] nothing = {Double.NaN}; // XChart refuses an empty series.
    XYSeries series =
        x.length == 0 ? addSeries(key, nothing, nothing) : addSeries(key, x.clone(), y.clone());
    Color colour = ChartStyle.colour(coloursUsed);
    series.setMarker(SeriesMarkers.NONE).setMarkerColor(colour).setLineColor(colour);
    series
        .setLineStyle(ChartStyle.stroke(coloursUsed / 10 % 2 == 1))
        .setShowInLegend(!name.isEmpty());
    coloursUsed++;
    return series;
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
