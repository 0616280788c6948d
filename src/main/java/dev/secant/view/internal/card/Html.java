package dev.secant.view.internal.card;

/**
 * Pieces of HTML. Styles are inline, because untrusted notebooks lose style tags, and colours are
 * inherited or translucent, so that one output suits light and dark themes.
 */
public final class Html {
  /** The style of secondary text. */
  public static final String MUTED = "opacity:0.7;";

  /** A thin line that shows on any background. */
  static final String RULE = "1px solid rgba(128,128,128,0.35)";

  private Html() {}

  /** Text that stays text: neither markup nor, between dollar signs, mathematics. */
  public static String escape(String text) {
    // MathJax pairs delimiters only within one run of text, which a span breaks.
    return attribute(text)
        .replace("$", "<span>&#36;</span>")
        .replace("\\", "<span>&#92;</span>")
        .replace("&#10;", "<br>");
  }

  /** Text for a quoted attribute. */
  static String attribute(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replace("\r", "")
        .replace("\n", "&#10;");
  }

  /** An element around content that is already HTML. */
  public static String tag(String name, String style, String html) {
    String attribute = style.isEmpty() ? "" : " style=\"" + style + "\"";
    return "<" + name + attribute + ">" + html + "</" + name + ">";
  }

  /** An element around text. */
  public static String text(String name, String style, String text) {
    return tag(name, style, escape(text));
  }

  /** Text on a rounded patch of colour. */
  public static String badge(String text, Tone tone) {
    return text(
        "span", tone.shade() + "padding:1px 8px;border-radius:9px;white-space:nowrap", text);
  }
}
