package dev.secant.view.internal.paint;

import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.paint.Scale.Tick;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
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
    pen.fill(new Rectangle2D.Double(0, 0, width, height), styler.getChartBackgroundColor());
    Captions captions = new Captions(chart, note);
    String xTitle = styler.isXAxisTitleVisible() ? chart.getXAxisTitle() : "";
    String yTitle = styler.isYAxisTitleVisible() ? chart.getYAxisGroupTitle(0) : "";
    Font small = styler.getAxisTickLabelsFont();
    Font titles = styler.getAxisTitleFont();
    HeatMap heatMap = backdrop.heatMap();
    Scale x = scale(true);
    Scale y = scale(false);

    double top = paintLegend(pen, 2 + captions.titleHeight(), width) + 10;
    double offScaleHeight = ChartStyle.isOffScale(chart) ? Pen.lineHeight(small) : 0;
    double tickHeight = Pen.lineHeight(small) + 5;
    double bottom =
        height
            - captions.noteHeight()
            - offScaleHeight
            - Pen.height(xTitle, titles)
            - tickHeight
            - 3;
    List<Tick> yTicks = ticks(y.between(bottom, top), false);
    double labels = yTicks.stream().mapToDouble(t -> Pen.width(t.label(), small)).max().orElse(0);
    double left = Math.rint(labels + (yTitle.isEmpty() ? 14 : 18 + Pen.height(yTitle, titles)));
    double right = width - (heatMap != null && heatMap.hasBar() ? 92 : 20);
    double aspect = (x.high() - x.low()) / (y.high() - y.low());
    if (backdrop.equalScales() && Backdrop.canBeToScale(aspect)) {
      right = Math.rint(Math.min(right, left + aspect * (bottom - top)));
      bottom = Math.rint(Math.min(bottom, top + (right - left) / aspect));
    }
    x = x.between(left, right);
    y = backdrop.downwards() ? y.between(top, bottom) : y.between(bottom, top);

    Rectangle2D area = new Rectangle2D.Double(left, top, right - left, bottom - top);
    pen.fill(area, styler.getPlotBackgroundColor());
    paintAxes(pen, x, y, yTicks, area);
    pen.withColour(styler.getXAxisTitleColor())
        .writeLines(xTitle, titles, (left + right) / 2, bottom + tickHeight, 0.5, right - left);
    double column = 3 + Pen.lineHeight(titles) / 2;
    for (String line : yTitle.lines().toList()) {
      pen.withColour(styler.getYAxisGroupTitleColor(0))
          .writeAlong(Pen.fit(line, titles, bottom - top + 30), titles, column, (top + bottom) / 2);
      column += Pen.lineHeight(titles);
    }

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
    captions.paint(pen, width, height - (int) offScaleHeight);
    if (offScale > 0) {
      pen.writeLines(offScaleNote(offScale), small, 6, height - offScaleHeight - 1, 0, width - 12);
    }
  }

  private String offScaleNote(int count) {
    boolean logarithmic = styler.isXAxisLogarithmic() || styler.isYAxisLogarithmic();
    return Numbers.count(count, "point")
        + (logarithmic ? " left out: ≤ 0 or ∞ on a log axis" : " left out: infinite");
  }

  /** Draws the legend downwards from {@code top}, and returns where it ends. */
  private double paintLegend(Pen pen, double top, int width) {
    double y = top;
    List<SeriesPainter> keys = painters.stream().filter(p -> p.series().isShowInLegend()).toList();
    if (!styler.isLegendVisible() || keys.isEmpty()) {
      return y;
    }
    Font font = styler.getLegendFont();
    double line = Pen.lineHeight(font);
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
        y += line;
      }
      if (k < MAX_LEGEND_ENTRIES) {
        keys.get(k).paintKey(pen.graphics(), x, y + line / 2);
      }
      pen.write(label, font, x + 24, y + line / 2, 0);
      x += entryWidth + 16;
    }
    return y + line;
  }

  private void paintAxes(Pen pen, Scale x, Scale y, List<Tick> yTicks, Rectangle2D area) {
    Font font = styler.getAxisTickLabelsFont();
    boolean grid = backdrop.heatMap() == null;
    Color gridColour = styler.getPlotGridLinesColor();
    double bottom = area.getMaxY();
    Pen yLabels = labelPen(pen, styler.getYAxisGroupTickLabelsColorMap(0));
    for (Tick tick : yTicks) {
      double at = y.pixel(tick.value());
      pen.rule(x.start() - 3, at, x.start(), at, styler.getYAxisGroupTickMarksColorMap(0));
      if (grid && styler.isPlotGridHorizontalLinesVisible()) {
        pen.rule(x.start(), at, x.end(), at, gridColour, styler.getPlotGridLinesStroke());
      }
      yLabels.write(tick.label(), font, x.start() - 7, at, 1);
    }
    Pen xLabels = labelPen(pen, styler.getXAxisTickLabelsColor());
    double free = Double.NEGATIVE_INFINITY;
    for (Tick tick : ticks(x, true)) {
      double at = x.pixel(tick.value());
      double half = Pen.width(tick.label(), font) / 2;
      pen.rule(at, bottom + 3, at, bottom, styler.getXAxisTickMarksColor());
      if (grid && styler.isPlotGridVerticalLinesVisible()) {
        pen.rule(at, bottom, at, area.getMinY(), gridColour, styler.getPlotGridLinesStroke());
      }
      if (at - half > free) {
        xLabels.write(tick.label(), font, at, bottom + 4 + Pen.lineHeight(font) / 2, 0.5);
        free = at + half + 6;
      }
    }
    if (styler.isPlotBorderVisible() || !grid) {
      pen.graphics()
          .setColor(styler.isPlotBorderVisible() ? styler.getPlotBorderColor() : gridColour);
      pen.graphics().setStroke(new BasicStroke(1));
      pen.graphics().draw(area);
    } else if (styler.isXAxisTicksVisible()) {
      pen.rule(x.start(), bottom, x.end(), bottom, pen.textColour());
    }
  }

  /** Tick labels follow the chart's font colour until they are given their own. */
  private static Pen labelPen(Pen pen, Color colour) {
    return colour.equals(ChartStyle.TEXT_COLOUR) ? pen : pen.withColour(colour);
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
    int spacing =
        horizontal ? styler.getXAxisTickMarkSpacingHint() : styler.getYAxisTickMarkSpacingHint();
    return scale.ticks(Math.max(1, spacing), whole).stream()
        .map(tick -> new Tick(tick.value(), label(tick, horizontal)))
        .toList();
  }

  /** In XChart's order: a function, the axis's pattern, the chart's pattern. */
  private String label(Tick tick, boolean horizontal) {
    Function<Double, String> function =
        horizontal
            ? styler.getxAxisTickLabelsFormattingFunction()
            : styler.getyAxisTickLabelsFormattingFunction();
    if (function != null) {
      return function.apply(tick.value());
    }
    String own =
        horizontal
            ? styler.getXAxisDecimalPattern()
            : styler
                .getYAxisGroupDecimalPatternMap()
                .getOrDefault(0, styler.getYAxisDecimalPattern());
    String pattern = own == null ? styler.getDecimalPattern() : own;
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(styler.getLocale());
    return pattern == null
        ? tick.label().replace('.', symbols.getDecimalSeparator())
        : new DecimalFormat(pattern, symbols).format(tick.value());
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
    Double from =
        limit(
            horizontal ? styler.getXAxisMin() : yLimit(styler.getYAxisMin(0), styler.getYAxisMin()),
            logarithmic);
    Double to =
        limit(
            horizontal ? styler.getXAxisMax() : yLimit(styler.getYAxisMax(0), styler.getYAxisMax()),
            logarithmic);
    double margin = extent != null || (from != null && to != null) ? 0 : horizontal ? 0.02 : 0.04;
    return Scale.over(
        Objects.requireNonNullElse(from, min),
        Objects.requireNonNullElse(to, max),
        logarithmic,
        margin);
  }

  private static @Nullable Double yLimit(@Nullable Double ofGroup, @Nullable Double ofAll) {
    return ofGroup == null ? ofAll : ofGroup;
  }

  private static @Nullable Double limit(@Nullable Double limit, boolean logarithmic) {
    return limit != null && Double.isFinite(limit) && (!logarithmic || limit > 0) ? limit : null;
  }

  private static double[] values(XYSeries series, boolean horizontal) {
    return horizontal ? series.getXData() : series.getYData();
  }
}
