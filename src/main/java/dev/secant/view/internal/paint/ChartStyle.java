package dev.secant.view.internal.paint;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.GraphicsConfiguration;
import java.util.Arrays;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.XYStyler;

/**
 * The default style: a transparent background, and colours that are legible on white and on black.
 */
public final class ChartStyle {
  static {
    preferHeadless();
  }

  /** The colour of text. */
  public static final Color TEXT_COLOUR = new Color(0x78818e);

  /** White where a format such as EPS has no transparency. */
  static final Color TRANSPARENT = new Color(255, 255, 255, 0);

  static final Color GRID = new Color(128, 128, 128, 48);

  private ChartStyle() {}

  /**
   * Keeps AWT away from the screen, where a missing or stale display would fail the drawing or a
   * desktop would show an icon. A program that opens windows sets java.awt.headless to false.
   */
  public static void preferHeadless() {
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  /** The stroke of a series. */
  public static BasicStroke stroke(boolean dashed) {
    float[] dashes = dashed ? new float[] {5, 5} : null;
    return new BasicStroke(
        dashed ? 1.5f : 1.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, dashes, 0);
  }

  static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  /** Gives an XChart styler the default style. */
  public static void apply(XYStyler styler) {
    styler
        .setChartBackgroundColor(TRANSPARENT)
        .setPlotBackgroundColor(TRANSPARENT)
        .setPlotBorderVisible(false);
    styler
        .setLegendBackgroundColor(TRANSPARENT)
        .setLegendBorderColor(TRANSPARENT)
        .setLegendFont(font(12));
    styler.setChartFontColor(TEXT_COLOUR).setChartTitleFont(font(14).deriveFont(Font.BOLD));
    styler
        .setAnnotationTextFontColor(TEXT_COLOUR)
        .setAnnotationLineColor(TEXT_COLOUR)
        .setMarkerSize(6);
    styler.setAxisTitleFont(font(12)).setAxisTickLabelsFont(font(12)).setLocale(Locale.ROOT);
    styler.setAxisTickLabelsColor(TEXT_COLOUR).setAxisTickMarksColor(GRID);
    styler.setPlotGridLinesColor(GRID).setPlotGridLinesStroke(new BasicStroke(1));
    styler.setXAxisTickMarkSpacingHint(70).setYAxisTickMarkSpacingHint(42);
    // The legend is a row on top, which is none of XChart's positions, until the user chooses one.
    styler.setLegendPosition(null).setLegendLayout(null);
    SeriesStyles.applyDefaults(styler);
  }

  /**
   * Paints white under a chart unless the target has transparency. BitmapEncoder's starts black.
   */
  static void paintPage(Graphics2D graphics, int width, int height) {
    GraphicsConfiguration target = graphics.getDeviceConfiguration();
    if (target == null || !target.getColorModel().hasAlpha()) {
      graphics.setColor(Color.WHITE);
      graphics.fillRect(0, 0, width, height);
    }
  }

  /** The chart itself, or a substitute in the default style if XChart would throw on its values. */
  static Chart<?, ?> paintable(Chart<?, ?> chart) {
    if (!(chart instanceof XYChart xy) || chart.getClass() != XYChart.class || !isOffScale(xy)) {
      return chart;
    }
    return new XYChart(chart.getWidth(), chart.getHeight()) {
      @Override
      public void paint(Graphics2D graphics, int width, int height) {
        new PlotPainter(xy, Backdrop.NONE, "").paint(graphics, width, height);
      }
    };
  }

  /** Whether some value has no place on its axis. */
  static boolean isOffScale(XYChart chart) {
    for (XYSeries series : chart.getSeriesMap().values()) {
      if (isOffScale(series.getXData(), chart.getStyler().isXAxisLogarithmic())
          || isOffScale(series.getYData(), chart.getStyler().isYAxisLogarithmic())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isOffScale(double[] values, boolean logarithmic) {
    return Arrays.stream(values).anyMatch(v -> Double.isInfinite(v) || (logarithmic && v <= 0));
  }
}
