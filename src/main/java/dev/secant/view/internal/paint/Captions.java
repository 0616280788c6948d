package dev.secant.view.internal.paint;

import java.awt.Font;
import org.knowm.xchart.XYChart;

/** The title above a plot and the note below it. Each may have several lines. */
record Captions(XYChart chart, String note) {
  private static final int MARGIN = 6;

  private String title() {
    return chart.getStyler().isChartTitleVisible() ? chart.getTitle() : "";
  }

  double titleHeight() {
    return title().isEmpty() ? 0 : Pen.height(title(), chart.getStyler().getChartTitleFont()) + 3;
  }

  double noteHeight() {
    return Pen.height(note, chart.getStyler().getAxisTickLabelsFont());
  }

  void paint(Pen pen, int width, int height) {
    double maxWidth = width - 2 * MARGIN;
    Font usual = chart.getStyler().getChartTitleFont();
    boolean fits = title().lines().allMatch(line -> Pen.width(line, usual) <= maxWidth);
    pen.writeLines(
        title(), fits ? usual : usual.deriveFont(usual.getSize2D() - 2), MARGIN, 2.5, 0, maxWidth);
    pen.writeLines(
        note,
        chart.getStyler().getAxisTickLabelsFont(),
        MARGIN,
        height - noteHeight() - 1,
        0,
        maxWidth);
  }
}
