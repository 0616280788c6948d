package dev.secant.view.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.view.Plot;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** XChart's own methods and encoders, on Secant's plots. */
class StylerTest {
  private static final double[] X = {0, 0.5, 1.5};
  private static final double[] Y = {1.5, 3, 2};
  private static final int MAGENTA = Color.MAGENTA.getRGB();

  private static Plot plot() {
    return Plots.empty()
        .line("a", X, Y)
        .points("b", X, new double[] {2, 1, 2.5})
        .title("Title")
        .labels("x", "height")
        .size(260, 200);
  }

  private static XYChart plainChart() {
    XYChart chart = new XYChart(260, 200);
    chart.setTitle("Title");
    chart.setXAxisTitle("x");
    chart.setYAxisTitle("height");
    chart.addSeries("a", X, Y);
    return chart;
  }

  private static int[] pixels(XYChart chart) {
    return pixels(BitmapEncoder.getBufferedImage(chart));
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }

  private static long count(int[] pixels, int colour) {
    return Arrays.stream(pixels).filter(pixel -> pixel == colour).count();
  }

  private static List<?> samples(Class<?> type) {
    if (type.isEnum()) {
      return List.of(type.getEnumConstants());
    }
    Function<Double, String> formatter = value -> "v";
    return Map.<Class<?>, List<?>>ofEntries(
            Map.entry(boolean.class, List.of(true, false)),
            Map.entry(int.class, List.of(25)),
            Map.entry(double.class, List.of(0.6)),
            Map.entry(Double.class, List.of(1.2)),
            Map.entry(String.class, List.of("0.000")),
            Map.entry(Color.class, List.of(Color.MAGENTA)),
            Map.entry(Font.class, List.of(new Font(Font.SERIF, Font.ITALIC, 17))),
            Map.entry(Locale.class, List.of(Locale.GERMANY)),
            Map.entry(BasicStroke.class, List.of(new BasicStroke(4))),
            Map.entry(Function.class, List.of(formatter)),
            Map.entry(Color[].class, List.<Object>of((Object) new Color[] {Color.MAGENTA})),
            Map.entry(
                BasicStroke[].class,
                List.<Object>of((Object) new BasicStroke[] {new BasicStroke(5)})),
            Map.entry(Marker[].class, List.<Object>of((Object) new Marker[] {SeriesMarkers.CROSS})))
        .getOrDefault(type, List.of());
  }

  @Test
  void everySetterThatChangesAnXChartChartChangesAPlot() throws ReflectiveOperationException {
    int[] plainBefore = pixels(plainChart());
    int[] before = pixels(plot());
    Set<String> ignored = new TreeSet<>();
    int effective = 0;
    for (Method setter : XYStyler.class.getMethods()) {
      if (!setter.getName().startsWith("set")
          || setter.getParameterCount() != 1
          || setter.getName().matches(".*(Logarithmic|Zoom|Cursor|ToolTip).*")) {
        continue;
      }
      for (Object value : samples(setter.getParameterTypes()[0])) {
        XYChart plain = plainChart();
        setter.invoke(plain.getStyler(), value);
        if (!Arrays.equals(plainBefore, pixels(plain))) {
          effective++;
          Plot plot = plot();
          setter.invoke(plot.getStyler(), value);
          if (Arrays.equals(before, pixels(plot))) {
            ignored.add(setter.getName() + " " + (value instanceof Color ? "" : value));
          }
        }
      }
    }
    assertTrue(effective > 60, "only " + effective + " settings were compared");
    // A plot has no border until it is asked for.
    assertEquals(Set.of("setPlotBorderColor ", "setPlotBorderVisible false"), ignored);
  }

  @Test
  void theStylersColoursReplaceTheDefaultsButNotASeriesOwn() {
    Plot plot = Plots.empty().line("a", X, Y).line("b", X, new double[] {1, 1, 1});
    plot.getSeriesMap().get("b").setLineColor(Color.GREEN).setLineWidth(4);
    int[] before = pixels(plot);
    plot.getStyler().setSeriesColors(new Color[] {Color.MAGENTA});
    assertTrue(count(pixels(plot), MAGENTA) > 100);
    assertTrue(count(pixels(plot), Color.GREEN.getRGB()) > 1500, "a line 4 wide and 600 long");
    plot.getStyler().setSeriesColors(Plots.empty().getStyler().getSeriesColors());
    assertArrayEquals(before, pixels(plot));
  }

  @Test
  void xChartsLayoutKeepsTheNoteAndLeavesThePlotAsItWas() {
    Plot plot = plot();
    plot.getStyler().setLegendPosition(Styler.LegendPosition.InsideNW);
    int[] without = pixels(plot);
    assertFalse(Arrays.equals(without, pixels(plot.note("A note"))));
    pixels(Plots.beside(List.of(plot, plot())));
    assertArrayEquals(without, pixels(plot.note("")));
  }

  @Test
  void bitmapEncoderPaintsOnWhite() {
    for (Plot plot :
        List.of(
            plot(),
            Plots.beside(List.of(plot(), plot())),
            Plots.heatMap(new double[][] {{1, 2}}))) {
      assertEquals(Color.WHITE.getRGB(), pixels(plot)[0]);
      plot.getStyler().setChartBackgroundColor(Color.MAGENTA);
      assertEquals(MAGENTA, pixels(plot)[0]);
    }
  }

  @Test
  void aPdfShowsThePlot(@TempDir Path folder) throws IOException {
    Plot plot = plot();
    plot.getStyler().setPlotBackgroundColor(Color.MAGENTA);
    Plot inXChartLayout = plot().note("A note");
    inXChartLayout.getStyler().setLegendPosition(Styler.LegendPosition.InsideNW);
    Exports.save(
        Plots.beside(List.of(inXChartLayout, Plots.heatMap(new double[][] {{1, 2}}))),
        folder.resolve("panels.pdf"));
    Path file = Exports.save(plot, folder.resolve("a.pdf"));
    VectorGraphicsEncoder.saveVectorGraphic(
        plot, folder.resolve("b").toString(), VectorGraphicsEncoder.VectorGraphicsFormat.PDF);
    for (Path pdf : List.of(file, folder.resolve("b.pdf"))) {
      try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
        int[] page = pixels(new PDFRenderer(document).renderImage(0));
        assertEquals(Color.WHITE.getRGB(), page[0]);
        assertEquals(count(pixels(plot), MAGENTA), count(page, MAGENTA), 0.1 * page.length);
        assertTrue(count(page, MAGENTA) > 0.2 * page.length);
      }
    }
  }

  @Test
  void aLineBreakStartsANewLine() {
    List<Function<String, Plot>> captions =
        List.of(
            text -> plot().title(text),
            text -> plot().note(text),
            text -> plot().labels(text, ""),
            text -> plot().labels("", text),
            text -> Plots.beside(List.of(plot())).title(text),
            text -> {
              Plot plot = plot().title(text);
              plot.getStyler().setXAxisLabelRotation(45);
              return plot;
            });
    for (Function<String, Plot> caption : captions) {
      int[] broken = pixels(caption.apply("Run\none"));
      assertFalse(Arrays.equals(broken, pixels(caption.apply("Runone"))));
      assertFalse(Arrays.equals(broken, pixels(caption.apply("Run one"))));
      assertArrayEquals(broken, pixels(caption.apply("Run\r\none")));
    }
  }
}
