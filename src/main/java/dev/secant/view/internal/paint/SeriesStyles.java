package dev.secant.view.internal.paint;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Circle;
import org.knowm.xchart.style.markers.Diamond;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.None;
import org.knowm.xchart.style.markers.Square;
import org.knowm.xchart.style.markers.TriangleUp;

/**
 * The colours, lines and markers that a plot gives its series. They are recognised by identity, so
 * that the styler's replace them when the plot is drawn, while those set on a series stay.
 */
public final class SeriesStyles {
  /** The marker of a line that has been given none. */
  public static final Marker NO_MARKER = new None();

  /** Marks a contour or a border. It takes no markers, and no place in the sequence of colours. */
  public static final Marker BACKGROUND = new None();

  /** Marks a series as an outline to be filled with its line's colour. */
  static final Marker FILLED = new None();

  private static final Color[] COLOURS =
      IntStream.of(
              0x2f80d8, 0xe8762c, 0x1fa67a, 0xd6457f, 0x9168d8, 0xc29a10, 0x22a7c4, 0xa9714b,
              0x7fa62e, 0x8a93a0)
          .mapToObj(Color::new)
          .toArray(Color[]::new);
  private static final Marker[] MARKERS = {
    new Circle(), new Square(), new Diamond(), new TriangleUp()
  };

  /** Solid for one round of the colours, and dashed for the next. */
  private static final BasicStroke[] LINES =
      IntStream.range(0, 2 * COLOURS.length)
          .mapToObj(index -> ChartStyle.stroke(index >= COLOURS.length))
          .toArray(BasicStroke[]::new);

  private SeriesStyles() {}

  /** The colour of the series with this index. */
  public static Color colour(int index) {
    return COLOURS[index % COLOURS.length];
  }

  /** The line of the series with this index. */
  public static BasicStroke line(int index) {
    return LINES[index % LINES.length];
  }

  /** The marker of the series with this index. */
  public static Marker marker(int index) {
    return MARKERS[index % MARKERS.length];
  }

  static void applyDefaults(XYStyler styler) {
    styler
        .setSeriesColors(COLOURS.clone())
        .setSeriesLines(LINES.clone())
        .setSeriesMarkers(MARKERS.clone());
  }

  /** Paints with the styler's colours, lines and markers in place of the defaults. */
  static void paintWithStyler(XYChart chart, Runnable paint) {
    List<Runnable> restorations = new ArrayList<>();
    try {
      int index = 0;
      for (XYSeries series : chart.getSeriesMap().values()) {
        restorations.add(restoration(series));
        // A level line is grey, and takes no place in the sequence.
        if (series.getLineColor() != ChartStyle.TEXT_COLOUR && series.getMarker() != BACKGROUND) {
          restyle(series, index++, chart.getStyler());
        }
      }
      paint.run();
    } finally {
      restorations.forEach(Runnable::run);
    }
  }

  private static void restyle(XYSeries series, int index, XYStyler styler) {
    int round = index - index % COLOURS.length;
    int lineColour = indexOf(series.getLineColor(), COLOURS);
    int markerColour = indexOf(series.getMarkerColor(), COLOURS);
    if (lineColour >= 0) {
      series.setLineColor(cycle(styler.getSeriesColors(), round + lineColour));
    }
    if (markerColour >= 0) {
      series.setMarkerColor(cycle(styler.getSeriesColors(), round + markerColour));
    }
    // XChart applies a series' line width when its line is set.
    BasicStroke line = series.getLineStyle();
    series.setLineStyle(
        line == null || indexOf(line, LINES) >= 0 ? cycle(styler.getSeriesLines(), index) : line);
    Marker marker = series.getMarker();
    if (!Arrays.equals(styler.getSeriesMarkers(), MARKERS)
        && (marker == null || marker == NO_MARKER || indexOf(marker, MARKERS) >= 0)) {
      series.setMarker(cycle(styler.getSeriesMarkers(), index));
    }
  }

  /** XChart's own painting also fills in what a series leaves open, which is undone too. */
  private static Runnable restoration(XYSeries series) {
    Color lineColour = series.getLineColor();
    Color markerColour = series.getMarkerColor();
    Color fillColour = series.getFillColor();
    BasicStroke line = series.getLineStyle();
    float width = series.getLineWidth();
    Marker marker = series.getMarker();
    XYSeries.XYSeriesRenderStyle style = series.getXYSeriesRenderStyle();
    return () -> {
      series
          .setXYSeriesRenderStyle(style)
          .setMarker(marker)
          .setMarkerColor(markerColour)
          .setLineColor(lineColour)
          .setFillColor(fillColour);
      series.setLineWidth(-1).setLineStyle(line).setLineWidth(width);
    };
  }

  private static int indexOf(@Nullable Object value, Object[] defaults) {
    return IntStream.range(0, defaults.length)
        .filter(i -> defaults[i] == value)
        .findFirst()
        .orElse(-1);
  }

  private static <T> T cycle(T[] values, int index) {
    return values[index % values.length];
  }
}
