package dev.secant.view.internal.paint;

import dev.secant.view.Plot;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.Chart;

/** A plot that shows other charts, between its own title and note. */
public final class PanelPlot extends Plot {
  /** Two panels with one x axis, of which the first is the main one. */
  @FunctionalInterface
  public interface Pair {
    /** New panels, with their curves sampled for these axes. */
    List<Plot> panels(boolean logX, boolean logY);
  }

  private List<Chart<?, ?>> charts;
  private final int columns;
  private @Nullable Pair pair;
  private boolean logX;
  private boolean logY;

  /** What has been asked of a pair, to be done again when it is drawn for other axes. */
  private final List<Consumer<List<Plot>>> changes = new ArrayList<>();

  /** A grid of charts with this number of columns. */
  public PanelPlot(List<? extends Chart<?, ?>> charts, int columns) {
    this.charts = List.copyOf(charts);
    this.columns = columns;
    getStyler().setChartTitleFont(getStyler().getChartTitleFont().deriveFont(15f));
  }

  /** A pair, which also takes scales, ranges and labels. Those of y apply to the main panel. */
  public PanelPlot(Pair pair) {
    this(pair.panels(false, false), 2);
    this.pair = pair;
  }

  @Override
  public Plot logX() {
    logX = true;
    return change(panels -> panels.forEach(Plot::logX));
  }

  @Override
  public Plot logY() {
    logY = true;
    return change(panels -> panels.get(0).logY());
  }

  @Override
  public Plot rangeX(double from, double to) {
    return change(panels -> panels.forEach(panel -> panel.rangeX(from, to)));
  }

  @Override
  public Plot rangeY(double from, double to) {
    return change(panels -> panels.get(0).rangeY(from, to));
  }

  @Override
  public Plot labels(String x, String y) {
    return change(
        panels -> {
          panels.get(0).labels(x, y);
          panels.get(1).setXAxisTitle(x);
        });
  }

  private Plot change(Consumer<List<Plot>> change) {
    if (pair == null) {
      requireAxes();
      return this;
    }
    List<Plot> panels = pair.panels(logX, logY);
    changes.forEach(earlier -> earlier.accept(panels));
    change.accept(panels);
    changes.add(change);
    charts = List.copyOf(panels);
    return this;
  }

  @Override
  protected void requireAxes() {
    throw new IllegalArgumentException(
        pair != null
            ? "The plot of a fit takes no more series. Plot its predict(...) to draw your own."
            : "This plot holds several panels, and takes only title, note and size. Give each chart its"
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
