package dev.secant.view.internal.paint;

import dev.secant.view.Plot;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.series.Series.DataType;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;

/** A plot of series on one pair of axes. */
public final class SeriesPlot extends Plot {
  private final Backdrop backdrop;

  /** A plot with no series yet. */
  public SeriesPlot(Backdrop backdrop) {
    this.backdrop = backdrop;
  }

  /** Adds a line that stays out of the legend, and returns it to be styled. */
  public XYSeries unnamed(double[] x, double[] y) {
    return add("", x, y);
  }

  /** Adds a series in a given colour, and returns it to be styled further. */
  public XYSeries coloured(String name, double[] x, double[] y, Color colour) {
    XYSeries series = add(name, x, y);
    series.setMarkerColor(colour).setLineColor(colour);
    series.setLineStyle(ChartStyle.stroke(false));
    return series;
  }

  /** Adds the region between two curves, filled with a colour that should be translucent. */
  public void band(String name, double[] x, double[] lower, double[] upper, Color colour) {
    int[] known =
        IntStream.range(0, x.length).filter(i -> Double.isFinite(upper[i] - lower[i])).toArray();
    double[][] outline = new double[2][2 * known.length];
    for (int k = 0; k < known.length; k++) {
      int back = 2 * known.length - 1 - k;
      outline[0][k] = x[known[k]];
      outline[0][back] = x[known[k]];
      outline[1][k] = lower[known[k]];
      outline[1][back] = upper[known[k]];
    }
    if (known.length > 1) {
      coloured(name, outline[0], outline[1], colour).setMarker(SeriesStyles.FILLED);
    }
  }

  @Override
  protected void requireAxes() {}

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    ChartStyle.paintPage(graphics, width, height);
    paintContent(graphics, width, height);
  }

  void paintContent(Graphics2D graphics, int width, int height) {
    SeriesStyles.paintWithStyler(
        this,
        () -> {
          if ((usesMoreOfXChart() || StylerSettings.needXChartLayout(getStyler()))
              && !ChartStyle.isOffScale(this)
              && backdrop.heatMap() == null
              && hasPoint()) {
            paintInXChartLayout(graphics, width, height);
          } else {
            new PlotPainter(this, backdrop, note()).paint(graphics, width, height);
          }
        });
  }

  /** XChart cannot scale axes without a point. */
  private boolean hasPoint() {
    return getSeriesMap().values().stream()
        .anyMatch(series -> series.isEnabled() && series.getYMin() <= series.getYMax());
  }

  /** XChart has no notes, and no titles of several lines, so those are drawn around its picture. */
  private void paintInXChartLayout(Graphics2D graphics, int width, int height) {
    XYStyler style = getStyler();
    LegendPosition position = style.getLegendPosition();
    LegendLayout layout = style.getLegendLayout();
    List<String> titles = List.of(getTitle(), getXAxisTitle(), getYAxisTitle());
    Dimension size = new Dimension(getWidth(), getHeight());
    boolean multiline = getTitle().lines().count() > 1;
    try {
      setTitle(multiline ? titles.get(0) : "");
      Captions captions = new Captions(this, note());
      Pen pen = new Pen(graphics, style.getChartFontColor());
      int top = (int) captions.titleHeight();
      int bottom = height - (int) captions.noteHeight();
      pen.fill(new Rectangle(0, 0, width, top), style.getChartBackgroundColor());
      pen.fill(new Rectangle(0, bottom, width, height - bottom), style.getChartBackgroundColor());
      captions.paint(pen, width, height);
      setTitles(
          List.of(
              multiline ? "" : titles.get(0),
              Pen.oneLine(titles.get(1)),
              Pen.oneLine(titles.get(2))));
      style.setLegendPosition(Objects.requireNonNullElse(position, LegendPosition.OutsideE));
      style.setLegendLayout(Objects.requireNonNullElse(layout, LegendLayout.Vertical));
      Graphics2D inner = (Graphics2D) graphics.create();
      inner.translate(0, top);
      super.paint(inner, width, bottom - top);
      inner.dispose();
    } finally {
      setTitles(titles);
      style.setLegendPosition(position).setLegendLayout(layout);
      setWidth(size.width);
      setHeight(size.height);
    }
  }

  private void setTitles(List<String> chartAndAxes) {
    setTitle(chartAndAxes.get(0));
    setXAxisTitle(chartAndAxes.get(1));
    setYAxisTitle(chartAndAxes.get(2));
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
}
