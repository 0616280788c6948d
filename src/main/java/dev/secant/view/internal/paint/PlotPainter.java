package dev.secant.view.internal.paint;

import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.paint.Scale.Tick;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;

/**
 * Lays out and draws an XYChart from its series and styler. XChart's own axes throw on zero and
 * infinity, label every decade however many there are, and slow down on long series.
 */
final class PlotPainter {
  private static final int LINE = 18;
  private static final int MAX_LEGEND_ENTRIES = 24;

  private final XYChart chart;
  private final XYStyler styler;
  private final Backdrop backdrop;
  private final String note;
  private final List<SeriesPainter> painters = new ArrayList<>();

  /** A painter for a chart as it is now, with a note to go under it. */
  PlotPainter(XYChart chart, Backdrop backdrop, String note) {
    this.chart = chart;
    this.styler = chart.getStyler();
    this.backdrop = backdrop;
    this.note = note;
    for (XYSeries series : chart.getSeriesMap().values()) {
      if (series.isEnabled()) {
        painters.add(new SeriesPainter(series, painters.size(), styler));
      }
    }
  }

  /** Draws the chart in a rectangle at the origin. */
  public void paint(Graphics2D graphics, int width, int height) {
    Pen pen = new Pen(graphics, styler.getChartFontColor());
    if (styler.getChartBackgroundColor().getAlpha() > 0) {
      graphics.setColor(styler.getChartBackgroundColor());
      graphics.fillRect(0, 0, width, height);
    }
    Font small = styler.getAxisTickLabelsFont();
    Font titles = styler.getAxisTitleFont();
    HeatMap heatMap = backdrop.heatMap();
    Scale x = scale(true);
    Scale y = scale(false);

    double top = paintHeading(pen, width) + 10;
    double notes = (note.isEmpty() ? 0 : LINE) + (ChartStyle.isOffScale(chart) ? LINE : 0);
    double bottom = height - notes - (chart.getXAxisTitle().isEmpty() ? 26 : 44);
    List<Tick> yTicks = ticks(y.between(bottom, top), false);
    double labels = yTicks.stream().mapToDouble(t -> Pen.width(t.label(), small)).max().orElse(0);
    double left = Math.rint(labels + (chart.getYAxisTitle().isEmpty() ? 14 : 36));
    double right = width - (heatMap != null && heatMap.hasBar() ? 92 : 20);
    double aspect = (x.high() - x.low()) / (y.high() - y.low());
    if (backdrop.equalScales() && Backdrop.canBeToScale(aspect)) {
      right = Math.rint(Math.min(right, left + aspect * (bottom - top)));
      bottom = Math.rint(Math.min(bottom, top + (right - left) / aspect));
    }
    x = x.between(left, right);
    y = backdrop.downwards() ? y.between(top, bottom) : y.between(bottom, top);

    paintAxes(pen, x, y, yTicks, bottom);
    pen.write(
        Pen.fit(chart.getXAxisTitle(), titles, right - left),
        titles,
        (left + right) / 2,
        bottom + 32,
        0.5);
    pen.writeAlong(
        Pen.fit(chart.getYAxisTitle(), titles, bottom - top + 30), titles, 12, (top + bottom) / 2);
    Graphics2D inside = (Graphics2D) graphics.create();
    inside.clip(new Rectangle2D.Double(left - 4, top - 4, right - left + 8, bottom - top + 8));
    if (heatMap != null) {
      heatMap.paint(new Pen(inside, pen.textColour()), x, y);
    }
    int offScale = 0;
    for (SeriesPainter painter : painters) {
      offScale += painter.paint(inside, x, y);
    }
    inside.dispose();
    if (heatMap != null && heatMap.hasBar()) {
      heatMap.paintBar(pen, small, right + 12, top, bottom);
    }
    pen.write(Pen.fit(note, small, width - 12), small, 6, height - notes + 8, 0);
    if (offScale > 0) {
      pen.write(Pen.fit(offScaleNote(offScale), small, width - 12), small, 6, height - 10, 0);
    }
  }

  private String offScaleNote(int count) {
    boolean logarithmic = styler.isXAxisLogarithmic() || styler.isYAxisLogarithmic();
    return Numbers.count(count, "point")
        + (logarithmic ? " left out: ≤ 0 or ∞ on a log axis" : " left out: infinite");
  }

  /** Draws the title and the legend, and returns the height that they take. */
  private double paintHeading(Pen pen, int width) {
    double y = 2;
    if (styler.isChartTitleVisible() && !chart.getTitle().isEmpty()) {
      Font font = styler.getChartTitleFont();
      if (Pen.width(chart.getTitle(), font) > width - 12) {
        font = font.deriveFont(font.getSize2D() - 2);
      }
      pen.write(Pen.fit(chart.getTitle(), font, width - 12), font, 6, y + 11, 0);
      y += 24;
    }
    List<SeriesPainter> keys = painters.stream().filter(p -> p.series().isShowInLegend()).toList();
    if (!styler.isLegendVisible() || keys.isEmpty()) {
      return y;
    }
    Font font = styler.getLegendFont();
    double x = 8;
    for (int k = 0; k < Math.min(keys.size(), MAX_LEGEND_ENTRIES + 1); k++) {
      String label =
          k == MAX_LEGEND_ENTRIES
              ? "and " + (keys.size() - k) + " more"
              : keys.get(k).series().getLabel();
      label = Pen.fit(label, font, width - 44);
      double entryWidth = 24 + Pen.width(label, font);
      if (x > 8 && x + entryWidth > width - 6) {
        x = 8;
        y += LINE;
      }
      if (k < MAX_LEGEND_ENTRIES) {
        keys.get(k).paintKey(pen.graphics(), x, y + 9);
      }
      pen.write(label, font, x + 24, y + 9, 0);
      x += entryWidth + 16;
    }
    return y + LINE;
  }

  private void paintAxes(Pen pen, Scale x, Scale y, List<Tick> yTicks, double bottom) {
    Font font = styler.getAxisTickLabelsFont();
    boolean grid = styler.isPlotGridLinesVisible() && backdrop.heatMap() == null;
    for (Tick tick : yTicks) {
      double at = y.pixel(tick.value());
      pen.rule(x.start() - 3, at, grid ? x.end() : x.start(), at, styler.getPlotGridLinesColor());
      pen.write(tick.label(), font, x.start() - 7, at, 1);
    }
    double free = Double.NEGATIVE_INFINITY;
    for (Tick tick : ticks(x, true)) {
      double at = x.pixel(tick.value());
      double half = Pen.width(tick.label(), font) / 2;
      pen.rule(
          at,
          bottom + 3,
          at,
          grid ? Math.min(y.start(), y.end()) : bottom,
          styler.getPlotGridLinesColor());
      if (at - half > free) {
        pen.write(tick.label(), font, at, bottom + 13, 0.5);
        free = at + half + 6;
      }
    }
    if (backdrop.heatMap() != null) {
      pen.graphics().setColor(styler.getPlotGridLinesColor());
      double top = Math.min(y.start(), y.end());
      pen.graphics()
          .draw(new Rectangle2D.Double(x.start(), top, x.end() - x.start(), bottom - top));
    } else if (styler.isXAxisTicksVisible()) {
      pen.rule(x.start(), bottom, x.end(), bottom, pen.textColour());
    }
  }

  private List<Tick> ticks(Scale scale, boolean horizontal) {
    if (!(horizontal ? styler.isXAxisTicksVisible() : styler.isYAxisTicksVisible())) {
      return List.of();
    }
    boolean whole =
        backdrop.downwards()
            || (backdrop.heatMap() == null
                && painters.stream()
                    .flatMapToDouble(p -> Arrays.stream(values(p.series(), horizontal)))
                    .allMatch(v -> v == Math.rint(v)));
    List<Tick> ticks = scale.ticks(horizontal ? 70 : 42, whole);
    Function<Double, String> format =
        horizontal
            ? styler.getxAxisTickLabelsFormattingFunction()
            : styler.getyAxisTickLabelsFormattingFunction();
    return format == null
        ? ticks
        : ticks.stream().map(t -> new Tick(t.value(), format.apply(t.value()))).toList();
  }

  private Scale scale(boolean horizontal) {
    boolean logarithmic = horizontal ? styler.isXAxisLogarithmic() : styler.isYAxisLogarithmic();
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (SeriesPainter painter : painters) {
      for (double value : values(painter.series(), horizontal)) {
        if (Double.isFinite(value) && (!logarithmic || value > 0)) {
          min = Math.min(min, value);
          max = Math.max(max, value);
        }
      }
    }
    Rectangle2D extent = backdrop.extent();
    if (extent != null) {
      min = horizontal ? extent.getMinX() : extent.getMinY();
      max = horizontal ? extent.getMaxX() : extent.getMaxY();
    }
    Double from = limit(horizontal ? styler.getXAxisMin() : styler.getYAxisMin(), logarithmic);
    Double to = limit(horizontal ? styler.getXAxisMax() : styler.getYAxisMax(), logarithmic);
    double margin = extent != null || (from != null && to != null) ? 0 : horizontal ? 0.02 : 0.04;
    return Scale.over(
        Objects.requireNonNullElse(from, min),
        Objects.requireNonNullElse(to, max),
        logarithmic,
        margin);
  }

  private static @Nullable Double limit(@Nullable Double limit, boolean logarithmic) {
    return limit != null && Double.isFinite(limit) && (!logarithmic || limit > 0) ? limit : null;
  }

  private static double[] values(XYSeries series, boolean horizontal) {
    return horizontal ? series.getXData() : series.getYData();
  }
}
