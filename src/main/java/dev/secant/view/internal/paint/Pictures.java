package dev.secant.view.internal.paint;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import java.awt.AWTError;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.knowm.xchart.PdfboxGraphicsEncoder;
import org.knowm.xchart.internal.chartpart.Chart;

/** Any XChart chart as the bytes of an image, with no display. */
public final class Pictures {
  /** Image pixels for each pixel of the page. */
  public static final int SCALE = 2;

  private Pictures() {}

  /** A PNG image: on white for a file, or transparent so as to take a notebook's theme. */
  public static byte[] png(Chart<?, ?> chart, boolean onWhite) {
    requireFonts();
    int width = chart.getWidth();
    int height = chart.getHeight();
    BufferedImage image =
        new BufferedImage(SCALE * width, SCALE * height, BufferedImage.TYPE_INT_ARGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(SCALE, SCALE);
    paint(chart, graphics, onWhite);
    graphics.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      if (!onWhite) {
        return SmallPng.of(image);
      }
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** An SVG drawing on white, with its text as outlines. */
  public static byte[] svg(Chart<?, ?> chart) {
    requireFonts();
    VectorGraphics2D graphics = new VectorGraphics2D();
    paint(chart, graphics, true);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      new SVGProcessor()
          .getDocument(graphics.getCommands(), new PageSize(chart.getWidth(), chart.getHeight()))
          .writeTo(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The writer takes the page size for millimetres; ours is in pixels.
    return bytes
        .toString(StandardCharsets.UTF_8)
        .replaceFirst("(<svg[^>]*?) height=\"[^\"]*\"", "$1 height=\"" + chart.getHeight() + "\"")
        .replaceFirst("(<svg[^>]*?) width=\"[^\"]*\"", "$1 width=\"" + chart.getWidth() + "\"")
        .getBytes(StandardCharsets.UTF_8);
  }

  /** A PDF page of the chart's size in points, with its text as outlines. */
  public static byte[] pdf(Chart<?, ?> chart) {
    requireFonts();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      PdfboxGraphicsEncoder.savePdfboxGraphics(ChartStyle.paintable(chart), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void paint(Chart<?, ?> chart, Graphics2D graphics, boolean onWhite) {
    if (onWhite) {
      graphics.setColor(Color.WHITE);
      graphics.fillRect(0, 0, chart.getWidth(), chart.getHeight());
    }
    paint(chart, graphics, chart.getWidth(), chart.getHeight());
  }

  /** Paints a chart, also a user's own whose logarithmic axes XChart would refuse. */
  static void paint(Chart<?, ?> chart, Graphics2D graphics, int width, int height) {
    if (chart instanceof SeriesPlot plot) {
      plot.paintContent(graphics, width, height);
    } else if (chart instanceof PanelPlot plot) {
      plot.paintContent(graphics, width, height);
    } else {
      ChartStyle.paintable(chart).paint(graphics, width, height);
    }
  }

  private static void requireFonts() {
    ChartStyle.preferHeadless();
    try {
      new TextLayout("0", ChartStyle.font(12), new FontRenderContext(null, true, true))
          .getAdvance();
    } catch (RuntimeException | LinkageError | InternalError | AWTError e) {
      throw new IllegalStateException(
          "Charts need fonts, and Java could load none. Install them and restart: on Debian or"
              + " Ubuntu, apt-get install fontconfig libfreetype6 libharfbuzz0b fonts-dejavu-core;"
              + " on Fedora, dnf install fontconfig dejavu-sans-fonts; on Alpine, apk add"
              + " fontconfig ttf-dejavu. If DISPLAY names a screen that is gone, unset it.",
          e);
    }
  }
}
