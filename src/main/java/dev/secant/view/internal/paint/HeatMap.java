package dev.secant.view.internal.paint;

import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A function of x and y shown as colours. It is sampled once a pixel, so the cost does not depend
 * on the size of the data behind it. NaN is transparent.
 *
 * @param label the colour bar's label, or null for no bar
 */
public record HeatMap(
    DoubleBinaryOperator function,
    Rectangle2D extent,
    double min,
    double max,
    @Nullable String label) {
  /** Nine stops along the viridis map, which is even in lightness and safe for colour blindness. */
  private static final int[] STOPS = {
    0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725
  };

  /** Few enough bands for their edges to serve as contour lines, and for a small PNG. */
  private static final int BANDS = 32;

  private static final int[] COLOURS = colours();

  private static int[] colours() {
    int[] colours = new int[BANDS];
    for (int band = 0; band < BANDS; band++) {
      double position = band * (STOPS.length - 1.0) / (BANDS - 1);
      int stop = Math.min((int) position, STOPS.length - 2);
      colours[band] = 0xff000000;
      for (int shift = 0; shift < 24; shift += 8) {
        int from = STOPS[stop] >> shift & 255;
        int to = STOPS[stop + 1] >> shift & 255;
        colours[band] |= (int) Math.round(from + (position - stop) * (to - from)) << shift;
      }
    }
    return colours;
  }

  /** The colour of a value on a scale from min to max. */
  public static Color colour(double value, double min, double max) {
    return new Color(argb(Scale.over(min, max, false, 0).between(0, BANDS), value));
  }

  private static int argb(Scale bands, double value) {
    return COLOURS[(int) Math.max(0, Math.min(BANDS - 1, bands.pixel(value)))];
  }

  boolean hasBar() {
    return label != null;
  }

  void paint(Pen pen, Scale x, Scale y) {
    double left = x.pixel(extent.getMinX());
    double bottom = y.pixel(extent.getMinY());
    double width = x.pixel(extent.getMaxX()) - left;
    double height = y.pixel(extent.getMaxY()) - bottom;
    int columns = (int) Math.max(1, Math.min(2000, Math.rint(Pictures.SCALE * Math.abs(width))));
    int rows = (int) Math.max(1, Math.min(2000, Math.rint(Pictures.SCALE * Math.abs(height))));
    Scale colours = Scale.over(min, max, false, 0).between(0, BANDS);
    int[] pixels = new int[rows * columns];
    for (int j = 0; j < rows; j++) {
      double fraction = (j + 0.5) / rows;
      double atY = extent.getMinY() + extent.getHeight() * (height < 0 ? 1 - fraction : fraction);
      for (int i = 0; i < columns; i++) {
        double atX = extent.getMinX() + extent.getWidth() * (i + 0.5) / columns;
        double value = function.applyAsDouble(atX, atY);
        pixels[j * columns + i] = Double.isNaN(value) ? 0 : argb(colours, value);
      }
    }
    BufferedImage image = new BufferedImage(columns, rows, BufferedImage.TYPE_INT_ARGB);
    image.getRaster().setDataElements(0, 0, columns, rows, pixels);
    int top = (int) Math.rint(Math.min(bottom, bottom + height));
    pen.graphics()
        .drawImage(
            image,
            (int) Math.rint(left),
            top,
            (int) Math.rint(width),
            (int) Math.rint(Math.abs(height)),
            null);
  }

  void paintBar(Pen pen, Font font, double left, double top, double bottom) {
    double band = (bottom - top) / BANDS;
    for (int k = 0; k < BANDS; k++) {
      // Each band is laid over the rest of the bar, which leaves no seams.
      pen.graphics().setColor(new Color(COLOURS[k]));
      pen.graphics().fill(new Rectangle2D.Double(left, top, 12, bottom - top - k * band));
    }
    Scale scale = Scale.over(min, max, false, 0).between(bottom, top);
    double widest = 0;
    for (Scale.Tick tick : scale.ticks(50, false)) {
      double at = scale.pixel(tick.value());
      pen.rule(left + 12, at, left + 15, at, pen.textColour());
      pen.write(tick.label(), font, left + 18, at, 0);
      widest = Math.max(widest, Pen.width(tick.label(), font));
    }
    pen.writeAlong(label == null ? "" : label, font, left + 28 + widest, (top + bottom) / 2);
  }
}
