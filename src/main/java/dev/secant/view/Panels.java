package dev.secant.view;

import dev.secant.view.internal.Pictures;
import java.awt.Graphics2D;
import java.util.List;
import java.util.stream.Collectors;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Chart;

/** Several charts in rows, as one chart. */
final class Panels extends XYChart {
  private final List<Chart<?, ?>> charts;
  private final int columns;

  Panels(List<? extends Chart<?, ?>> charts, int columns, int width, int rowHeight) {
    super(width, rowHeight * rows(charts.size(), columns));
    this.charts = List.copyOf(charts);
    this.columns = columns;
    setTitle(
        charts.stream()
            .map(Chart::getTitle)
            .filter(t -> !t.isEmpty())
            .collect(Collectors.joining("; ")));
  }

  private static int rows(int count, int columns) {
    return (count + columns - 1) / columns;
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    int panelWidth = width / columns;
    int panelHeight = height / rows(charts.size(), columns);
    for (int k = 0; k < charts.size(); k++) {
      Graphics2D panel = (Graphics2D) graphics.create();
      panel.translate(k % columns * panelWidth, k / columns * panelHeight);
      Pictures.paint(charts.get(k), panel, panelWidth, panelHeight);
      panel.dispose();
    }
  }
}
