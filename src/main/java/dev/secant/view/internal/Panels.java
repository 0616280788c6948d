package dev.secant.view.internal;

import java.awt.Font;
import java.awt.Graphics2D;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Chart;

/** Several charts in rows of so many columns. */
public record Panels(List<Chart<?, ?>> charts, int columns) {
  /** Draws the charts between the title of the chart that holds them and a note. */
  public void paint(XYChart holder, String note, Graphics2D graphics, int width, int height) {
    Pen pen = new Pen(graphics, holder.getStyler().getChartFontColor());
    Font title = holder.getStyler().getChartTitleFont().deriveFont(15f);
    Font small = holder.getStyler().getAxisTickLabelsFont();
    pen.write(Pen.fit(holder.getTitle(), title, width - 12), title, 6, 13, 0);
    pen.write(Pen.fit(note, small, width - 12), small, 6, height - 10, 0);
    int top = holder.getTitle().isEmpty() ? 0 : 26;
    int rows = (charts.size() + columns - 1) / columns;
    int panelWidth = width / columns;
    int panelHeight = (height - top - (note.isEmpty() ? 0 : 18)) / rows;
    for (int k = 0; k < charts.size(); k++) {
      Graphics2D panel = (Graphics2D) graphics.create();
      panel.translate(k % columns * panelWidth, top + k / columns * panelHeight);
      Pictures.paint(charts.get(k), panel, panelWidth, panelHeight);
      panel.dispose();
    }
  }
}
