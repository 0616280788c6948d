package dev.secant.view.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.Secant;
import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.io.internal.TableFiles;
import dev.secant.run.History;
import dev.secant.view.Plot;
import dev.secant.view.internal.paint.Pictures;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.None;
import org.w3c.dom.Document;
import tech.tablesaw.api.Table;

class PlotsTest {
  private static final double[] HARD = {
    0,
    -1,
    1,
    1 + 0x1p-52,
    1e-300,
    Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    Double.NaN,
    Double.POSITIVE_INFINITY
  };
  private static final int SERIES_BLUE = 0xff2f80d8;

  @TempDir Path folder;

  private static BufferedImage image(XYChart chart) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(Pictures.png(chart, true)));
  }

  /** The first row from the top, and the first column in it, with this colour. */
  private static int[] find(BufferedImage image, int colour) {
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        if (image.getRGB(x, y) == colour) {
          return new int[] {x, y};
        }
      }
    }
    throw new AssertionError("No pixel is " + Integer.toHexString(colour));
  }

  @Property(seed = "3", tries = 60)
  void anyValuesCanBeDrawnOnAnyAxes(@ForAll long seed) {
    Random random = new Random(seed);
    int size = random.nextInt(4);
    double[] x = random.ints(size, 0, HARD.length).mapToDouble(i -> HARD[i]).toArray();
    double[] y = random.ints(size, 0, HARD.length).mapToDouble(i -> HARD[i]).toArray();
    Plot plot = Plots.of(x, y).size(200, 160);
    plot.getStyler()
        .setXAxisLogarithmic(random.nextBoolean())
        .setYAxisLogarithmic(random.nextBoolean());
    assertTrue(Displays.of(plot).orElseThrow().containsKey("image/png"));
  }

  @Test
  void aMatrixShowsAsItIsPrinted() throws IOException {
    // The greatest value is yellow and the least purple. The colour bar begins with yellow too.
    BufferedImage image = image(Plots.heatMap(new double[][] {{1, 0.5}, {0.5, 0}}));
    int[] first = find(image, 0xfffde725);
    assertTrue(first[0] < image.getWidth() / 4 && first[1] < image.getHeight() / 4);
    assertTrue(find(image, 0xff440154)[1] > image.getHeight() / 3);
  }

  @Test
  void aPathOverContoursIsTheFirstSeries() {
    Grid box = Grid.of(9, 9).free("all");
    double[] path = {0.1, 0.5};
    Plot plot = Secant.plotContours(box.field(box.sample("x + y"))).line("path", path, path);
    assertEquals(SERIES_BLUE, plot.getSeriesMap().get("path").getLineColor().getRGB());
    assertEquals(
        List.of("path"),
        plot.markers().getSeriesMap().values().stream()
            .filter(series -> !(series.getMarker() instanceof None))
            .map(XYSeries::getName)
            .toList());
  }

  @Test
  void aUsersOwnChartSurvivesZeroOnALogAxis() {
    XYChart chart = new XYChart(300, 200);
    chart.addSeries("norm", new double[] {1, 1e-8, 0});
    chart.getStyler().setYAxisLogarithmic(true);
    assertEquals(300, Displays.width(Displays.of(chart).orElseThrow().get("image/png")));
  }

  @Test
  void thinningKeepsASpikeAndTheData() throws IOException {
    double[] y = new double[1_000_000];
    y[500_001] = 1;
    Plot plot = Plots.of(y);
    int[] top = find(image(plot), SERIES_BLUE);
    assertTrue(top[1] < 80 && Math.abs(top[0] - 690) < 30, top[0] + ", " + top[1]);
    assertArrayEquals(y, plot.getSeriesMap().get("series").getYData());
    assertTrue(Pictures.svg(plot).length < 300_000);
  }

  @Test
  void aHeatMapPutsHighValuesWhereTheFieldHasThem() throws IOException {
    Grid grid = Grid.of(9, 9).free("all");
    BufferedImage image = image(Fields.plot(grid.field(grid.sample("y - x"))));
    int[] highest = find(image, 0xfffde725);
    int[] lowest = find(image, 0xff440154);
    assertTrue(highest[0] < 200 && highest[1] < 100, "top left");
    assertTrue(lowest[0] > 600 && lowest[1] > 500, "bottom right");
  }

  @Test
  void aFieldSavesEveryNodeExactly() {
    Grid grid = Grid.of(3, 4, 5).free("all");
    Field field = grid.field(grid.sample("exp(x) + 10*y + 100*z"));
    Table table = TableFiles.read(Exports.save(field, folder.resolve("u.csv")));
    assertArrayEquals(field.values(), table.doubleColumn("u").asDoubleArray());
    table.forEach(
        row ->
            assertEquals(
                Math.exp(row.getDouble("x")) + 10 * row.getDouble("y") + 100 * row.getDouble("z"),
                row.getDouble("u"),
                1e-12));
  }

  @Test
  void chartsSaveAsPngAndAsWellFormedSvg() throws Exception {
    Plot plot =
        Plots.beside(
            List.of(
                Plots.of(new double[] {1, 2}).title("<script>&"),
                Plots.heatMap(new double[][] {{1, 2}})));
    assertEquals(
        1800, ImageIO.read(Exports.save(plot, folder.resolve("a.PNG")).toFile()).getWidth());
    Path svg = Exports.save(plot, folder.resolve("a.svg"));
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    Document document = factory.newDocumentBuilder().parse(svg.toFile());
    assertEquals("900", document.getDocumentElement().getAttribute("width"));
    assertNotEquals(0, document.getElementsByTagName("path").getLength());
    assertEquals(-1, Files.readString(svg).indexOf("script"));
    assertThrows(IllegalArgumentException.class, () -> Exports.save(plot, folder.resolve("a.csv")));
  }

  @Test
  void aGroupColumnGivesOneSeriesEach() {
    Table table =
        Tables.of("m, x, y", List.of(List.of(1, 0, 5), List.of(2, 0, 6), List.of(1, 1, 7)));
    Plot plot = Plots.of(table, "x", "y", "m");
    assertEquals(List.of("m = 1", "m = 2"), List.copyOf(plot.getSeriesMap().keySet()));
    assertArrayEquals(new double[] {5, 7}, plot.getSeriesMap().get("m = 1").getYData());
    assertThrows(IllegalArgumentException.class, () -> Plots.of(table, "x", "z"));
  }

  @Test
  void aLinkToNoPointIsRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () -> Plots.network(new double[4], 2, new int[][] {{0, 2}}));
  }

  @Test
  void aNotebooksPictureKeepsItsColoursInUnderHalfTheBytes() throws IOException {
    double[] noise = new Random(1).doubles(200).toArray();
    Plot plot = Plots.beside(List.of(Plots.of(noise), Plots.heatMap(new double[][] {noise})));
    byte[] small = Pictures.png(plot, false);
    BufferedImage reduced = ImageIO.read(new ByteArrayInputStream(small));
    BufferedImage full = image(plot);
    assertTrue(2 * small.length < Pictures.png(plot, true).length);
    assertEquals(0, reduced.getRGB(0, 0) >>> 24, "the background is clear");
    assertArrayEquals(find(full, 0xfffde725), find(reduced, 0xfffde725));
    int worst = 0;
    for (int y = 0; y < full.getHeight(); y++) {
      for (int x = 0; x < full.getWidth(); x++) {
        int pixel = reduced.getRGB(x, y);
        int blueOnWhite = 255 - (pixel >>> 24) * (255 - (pixel & 255)) / 255;
        worst = Math.max(worst, Math.abs(blueOnWhite - (full.getRGB(x, y) & 255)));
      }
    }
    assertTrue(worst < 64, "a pixel is off by " + worst);
  }

  @Test
  void panelsRefuseWhatOnlyAxesCanTake() {
    Plot panels = Plots.beside(List.of(Plots.empty(), Plots.empty())).title("Both").note("Two");
    assertThrows(IllegalArgumentException.class, panels::logY);
    assertThrows(IllegalArgumentException.class, () -> panels.labels("x", "y"));
    assertThrows(IllegalArgumentException.class, () -> panels.level("", 1));
  }

  @Test
  void aLevelOutlastsALogarithmicAxisThatDropsItsStart() throws IOException {
    Plot plot = Plots.of(new double[] {9, 8, 7}).level("", 1).logX();
    plot.getSeriesMap().get("series (2)").setLineColor(Color.RED);
    assertTrue(find(image(plot), 0xffff0000)[0] < 200);
  }

  @Test
  void aHistorySavesEveryIterate() {
    History history =
        Secant.minimize(Secant.objective(1, x -> Math.cosh(x[0] - 2))).run().history();
    Table table = TableFiles.read(Exports.save(history, folder.resolve("history.csv")));
    assertArrayEquals(history.column("value"), table.doubleColumn("value").asDoubleArray());
  }
}
