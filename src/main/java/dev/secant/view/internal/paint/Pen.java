package dev.secant.view.internal.paint;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Stroke;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import org.jspecify.annotations.Nullable;

/** Draws text and rules. Text becomes outlines, so that it is the same in PNG and SVG. */
record Pen(Graphics2D graphics, Color textColour) {
  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);

  Pen {
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  Pen withColour(@Nullable Color colour) {
    return colour == null ? this : new Pen(graphics, colour);
  }

  static double width(String text, Font font) {
    return text.isEmpty() ? 0 : new TextLayout(oneLine(text), font, CONTEXT).getAdvance();
  }

  /** The text with a space for each line break or tab. */
  static String oneLine(String text) {
    return text.replaceAll("\\R|\\t", " ");
  }

  static double lineHeight(Font font) {
    return Math.ceil(1.25 * font.getSize2D()) + 3;
  }

  /** The height of the text's lines, which is 0 for no text. */
  static double height(String text, Font font) {
    return text.lines().count() * lineHeight(font);
  }

  /**
   * Writes lines downwards from {@code top}, each cut to a width and anchored as in {@code write}.
   */
  void writeLines(String text, Font font, double x, double top, double anchor, double maxWidth) {
    double y = top + lineHeight(font) / 2;
    for (String line : text.lines().toList()) {
      write(fit(line, font, maxWidth), font, x, y, anchor);
      y += lineHeight(font);
    }
  }

  void fill(Rectangle2D area, Color colour) {
    if (colour.getAlpha() > 0) {
      graphics.setColor(colour);
      graphics.fill(area);
    }
  }

  /** The text, cut short with an ellipsis if it is wider than {@code maxWidth}. */
  static String fit(String text, Font font, double maxWidth) {
    String shown = text;
    for (int length = Math.min(text.length(), 300);
        length > 0 && width(shown, font) > maxWidth;
        length--) {
      shown = text.substring(0, length - 1) + "…";
    }
    return shown;
  }

  /** Writes text centred on y, and from x (anchor 0), around it (0.5) or up to it (1). */
  void write(String text, Font font, double x, double y, double anchor) {
    write(text, font, AffineTransform.getTranslateInstance(x, y), anchor);
  }

  private void write(String text, Font font, AffineTransform place, double anchor) {
    if (!text.isEmpty()) {
      TextLayout layout = new TextLayout(oneLine(text), font, CONTEXT);
      place.translate(-anchor * layout.getAdvance(), 0.36 * font.getSize());
      graphics.setColor(textColour);
      graphics.fill(layout.getOutline(place));
    }
  }

  /** Writes the name of a vertical axis: upwards, unless it is a single letter. */
  void writeAlong(String text, Font font, double x, double y) {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.quadrantRotate(text.length() > 1 ? -1 : 0);
    write(text, font, place, 0.5);
  }

  /** A hairline, moved onto the image's pixels. */
  void rule(double x0, double y0, double x1, double y1, Color colour) {
    rule(x0, y0, x1, y1, colour, new BasicStroke(1));
  }

  void rule(double x0, double y0, double x1, double y1, Color colour, Stroke stroke) {
    graphics.setColor(colour);
    graphics.setStroke(stroke);
    graphics.draw(new Line2D.Double(snap(x0), snap(y0), snap(x1), snap(y1)));
  }

  private static double snap(double position) {
    return Math.rint(position * Pictures.SCALE) / Pictures.SCALE;
  }
}
