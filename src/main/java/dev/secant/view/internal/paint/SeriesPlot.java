package dev.secant.view.internal.paint;

import dev.secant.view.Plot;
import java.awt.Graphics2D;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.series.Series.DataType;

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

  @Override
  protected void requireAxes() {}

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    if (usesMoreOfXChart() && !ChartStyle.isOffScale(this) && backdrop.heatMap() == null) {
      super.paint(graphics, width, height);
    } else {
      new PlotPainter(this, backdrop, note()).paint(graphics, width, height);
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
}
