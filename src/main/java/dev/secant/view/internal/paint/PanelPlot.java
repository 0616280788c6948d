package dev.secant.view.internal.paint;

import dev.secant.view.Plot;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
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
    getStyler().setChartTitleFont(getStyler().getChartTitleFont().deriveFont(15f));
  }

  @Override
  protected void requireAxes() {
    throw new IllegalArgumentException(
        "This plot holds several panels, and takes only title, note and size. Give each chart its"
            + " series and axes before beside(...) joins them.");
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    ChartStyle.paintPage(graphics, width, height);
    paintContent(graphics, width, height);
  }

  void paintContent(Graphics2D graphics, int width, int height) {
    Pen pen = new Pen(graphics, getStyler().getChartFontColor());
    pen.fill(new Rectangle2D.Double(0, 0, width, height), getStyler().getChartBackgroundColor());
    Captions captions = new Captions(this, note());
    captions.paint(pen, width, height);
    int top = getTitle().isEmpty() ? 0 : (int) captions.titleHeight() + 2;
    int rows = (charts.size() + columns - 1) / columns;
    int panelWidth = width / columns;
    int panelHeight = (height - top - (int) captions.noteHeight()) / rows;
    for (int k = 0; k < charts.size(); k++) {
      Graphics2D panel = (Graphics2D) graphics.create();
      panel.translate(k % columns * panelWidth, top + k / columns * panelHeight);
      Pictures.paint(charts.get(k), panel, panelWidth, panelHeight);
      panel.dispose();
    }
  }
}
