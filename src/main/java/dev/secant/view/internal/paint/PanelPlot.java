package dev.secant.view.internal.paint;

import dev.secant.view.Plot;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.List;
import org.knowm.xchart.internal.chartpart.Chart;

/** A plot that shows other charts, between its own title and note. */
public final class PanelPlot extends Plot {
  private final List<Chart<?, ?>> charts;
  private final int columns;

  /** A grid of charts with this number of columns. */
  public PanelPlot(List<? extends Chart<?, ?>> charts, int columns) {
    this.charts = List.copyOf(charts);
    this.columns = columns;
  }

  @Override
  protected void requireAxes() {
    throw new IllegalArgumentException(
        "This plot holds several panels, and takes only title, note and size. Give each chart its"
            + " series and axes before beside(...) joins them.");
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    Pen pen = new Pen(graphics, getStyler().getChartFontColor());
    Font title = getStyler().getChartTitleFont().deriveFont(15f);
    Font small = getStyler().getAxisTickLabelsFont();
    pen.write(Pen.fit(getTitle(), title, width - 12), title, 6, 13, 0);
    pen.write(Pen.fit(note(), small, width - 12), small, 6, height - 10, 0);
    int top = getTitle().isEmpty() ? 0 : 26;
    int rows = (charts.size() + columns - 1) / columns;
    int panelWidth = width / columns;
    int panelHeight = (height - top - (note().isEmpty() ? 0 : 18)) / rows;
    for (int k = 0; k < charts.size(); k++) {
      Graphics2D panel = (Graphics2D) graphics.create();
      panel.translate(k % columns * panelWidth, top + k / columns * panelHeight);
      Pictures.paint(charts.get(k), panel, panelWidth, panelHeight);
      panel.dispose();
    }
  }
}
