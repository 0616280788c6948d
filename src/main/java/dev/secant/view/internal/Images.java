package dev.secant.view.internal;

import dev.secant.grid.Field;
import dev.secant.grid.Grid;
import dev.secant.io.internal.AtomicFiles;
import dev.secant.linalg.internal.Heap;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Fields from and to PNG images. An image's rows run downwards, and y upwards. */
public final class Images {
  /** The weights of red, green and blue in the luma of ITU-R BT.601, in thousandths. */
  private static final int[] LUMA = {299, 587, 114};

  /** The pixels along the longer side of the image of a mesh. */
  private static final int MESH_PIXELS = 1000;

  private Images() {}

  /** The luma of each pixel from 0 to 1, on white where the image is transparent. */
  public static Field read(Path path) {
    BufferedImage image = decode(path);
    int width = image.getWidth();
    int height = image.getHeight();
    double[] values = new double[width * height];
    ColorModel model = image.getColorModel();
    int colours = model.getNumColorComponents();
    boolean indexed = model instanceof IndexColorModel;
    double white = indexed ? 255 : (1 << model.getComponentSize(0)) - 1;
    int[] samples = new int[4];
    for (int j = 0; j < height; j++) {
      for (int i = 0; i < width; i++) {
        // The stored samples, since getRGB would put grey ones through a gamma curve.
        image.getRaster().getPixel(i, height - 1 - j, samples);
        if (indexed) {
          model.getComponents(samples[0], samples, 0);
        }
        int luma = 0;
        for (int c = 0; c < LUMA.length; c++) {
          luma += LUMA[c] * samples[c % colours];
        }
        double opacity = model.hasAlpha() ? samples[colours] / white : 1;
        values[i + width * j] = opacity * (luma / (1000 * white)) + (1 - opacity);
      }
    }
    return Grid.of(width, height).free("all").field(values);
  }

  /** Values from 0 to 1 become black to white; a field that leaves that range is scaled to it. */
  static void write(Field field, Path path) {
    if (field.dimension() != 2) {
      throw new IllegalArgumentException(
          "An image needs a 2D field, not a %sD one. Save field.slice(...) or plot(field) instead."
              .formatted(field.dimension()));
    }
    double[] values = field.values();
    DoubleSummaryStatistics range = Fields.finiteRange(values);
    boolean unit = range.getMin() >= 0 && range.getMax() <= 1;
    double black = unit ? 0 : range.getMin();
    double span = unit ? 1 : range.getMax() - black;
    BufferedImage image =
        field.hasGrid() ? ofGrid(field, values, black, span) : ofMesh(field, values, black, span);
    AtomicFiles.write(
        path,
        out -> {
          try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
          }
        });
  }

  private static BufferedImage ofGrid(Field field, double[] values, double black, double span) {
    int width = field.nodes(0);
    int height = field.nodes(1);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
    for (int node = 0; node < values.length; node++) {
      int grey = grey((values[node] - black) / span);
      image.getRaster().setSample(node % width, height - 1 - node / width, 0, grey);
    }
    return image;
  }

  /** Transparent outside the mesh. */
  private static BufferedImage ofMesh(Field field, double[] values, double black, double span) {
    Rectangle2D box = Fields.extent(field);
    double pixel = Math.max(box.getWidth(), box.getHeight()) / MESH_PIXELS;
    int width = (int) Math.max(3, Math.rint(box.getWidth() / pixel));
    int height = (int) Math.max(3, Math.rint(box.getHeight() / pixel));
    DoubleBinaryOperator function = Meshes.function(Meshes.of(field), values);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    for (int row = 0; row < height; row++) {
      double y = box.getMaxY() - box.getHeight() * (row + 0.5) / height;
      for (int i = 0; i < width; i++) {
        double value =
            function.applyAsDouble(box.getMinX() + box.getWidth() * (i + 0.5) / width, y);
        image.setRGB(
            i, row, Double.isNaN(value) ? 0 : 0xff000000 | 0x010101 * grey((value - black) / span));
      }
    }
    return image;
  }

  private static int grey(double fraction) {
    return (int) Math.round(255 * Math.max(0, Math.min(1, fraction)));
  }

  private static BufferedImage decode(Path path) {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException("There is no file " + path.toAbsolutePath() + ".");
    }
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path));
        ImageInputStream stream = new MemoryCacheImageInputStream(in)) {
      reader.setInput(stream, true, true);
      long width = reader.getWidth(0);
      long height = reader.getHeight(0);
      String image = "The image of %s × %s pixels in %s".formatted(width, height, path);
      if (Math.min(width, height) < 3 || width * height > Heap.LONGEST_ARRAY / 4) {
        throw new IllegalArgumentException(
            image
                + " cannot be a grid; it needs at least 3 pixels a side, and at most 500 million.");
      }
      // Up to 8 bytes for a pixel, and two copies of its value.
      Heap.reserve(image, 3 * width * height);
      return reader.read(0);
    } catch (IOException | IndexOutOfBoundsException | NegativeArraySizeException e) {
      throw new IllegalArgumentException(
          path
              + " is not a PNG image, or is damaged ("
              + e.getMessage()
              + "); save it as PNG again.",
          e);
    } finally {
      reader.dispose();
    }
  }
}
