package dev.secant.view.internal.card;

/**
 * Pieces of HTML. Styles are inline, because untrusted notebooks lose style tags, and colours are
 * inherited or translucent, so that one output suits light and dark themes.
 */
public final class Html {
  /** The style of secondary text. */
  static final String MUTED = "opacity:0.7;";

  /** A thin line that shows on any background. */
  static final String RULE = "1px solid rgba(128,128,128,0.35)";

  private Html() {}

  /** Text that is not taken for markup, in an element or between an attribute's double quotes. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** Text for a card: with its line breaks, and not taken for markup or for mathematics. */
  static String literal(String text) {
    // MathJax pairs delimiters only within one run of text, which a span breaks.
    return escape(text)
        .replace("$", "<span>&#36;</span>")
        .replace("\\", "<span>&#92;</span>")
        .replace("\r", "")
        .replace("\n", "<br>");
  }

  /** An element around content that is already HTML. */
  static String tag(String name, String style, String html) {
    String attribute = style.isEmpty() ? "" : " style=\"" + style + "\"";
    return "<" + name + attribute + ">" + html + "</" + name + ">";
  }

  /** An element around text. */
  static String text(String name, String style, String text) {
    return tag(name, style, literal(text));
  }

  /** Text on a rounded patch of colour. */
  static String badge(String text, Tone tone) {
    return text(
        "span", tone.shade() + "padding:1px 8px;border-radius:9px;white-space:nowrap", text);
  }
}
