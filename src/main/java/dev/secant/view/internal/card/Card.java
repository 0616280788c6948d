package dev.secant.view.internal.card;

import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A notebook output, built from the top down as plain text, HTML and LaTeX at once. It escapes
 * text.
 */
public final class Card {
  private static final int MAX_LATEX_LENGTH = 4000;

  private final List<String> lines = new ArrayList<>();
  private final List<String> latexRows = new ArrayList<>();
  private final StringBuilder html = new StringBuilder();
  private String frame = "";
  private boolean hasFormula;

  private Card() {}

  /** A card with no frame, for a table. */
  public static Card plain() {
    return new Card();
  }

  /** A framed card that opens with a title and a subtitle. */
  public static Card titled(String title, String subtitle) {
    return framed(Tone.FAIR).heading(title, subtitle);
  }

  /** A framed card that opens with an outcome, in the outcome's colour. */
  public static Card outcome(String outcome, Tone tone, String title, String subtitle) {
    return framed(tone)
        .add(
            outcome + ": " + join(title, subtitle),
            Html.tag(
                "div", "", Html.badge(outcome, tone) + "&ensp;" + headingHtml(title, subtitle)));
  }

  private static Card framed(Tone tone) {
    Card card = new Card();
    card.frame =
        "display:inline-block;box-sizing:border-box;max-width:100%;padding:8px 16px;"
            + "border-radius:4px;background:rgba(128,128,128,0.07);border-left:3px solid "
            + tone.solid();
    return card;
  }

  /** Adds a bold title and a muted subtitle, unless both are empty. */
  public Card heading(String title, String subtitle) {
    String text = join(title, subtitle);
    return text.isEmpty() ? this : add(text, Html.tag("div", "", headingHtml(title, subtitle)));
  }

  private static String join(String title, String subtitle) {
    return title.isEmpty() || subtitle.isEmpty() ? title + subtitle : title + ", " + subtitle;
  }

  private static String headingHtml(String title, String subtitle) {
    return (title.isEmpty() ? "" : Html.text("b", "", title) + "&ensp;")
        + Html.text("span", Html.MUTED, subtitle);
  }

  /** Adds a sentence, unless it is empty. */
  public Card paragraph(String text) {
    return text.isEmpty() ? this : add(text, Html.text("div", "margin:4px 0;max-width:56em", text));
  }

  /** Adds a sentence in small print, unless it is empty. */
  public Card note(String text) {
    String style = Html.MUTED + "font-size:12px;max-width:62em";
    return text.isEmpty() ? this : add(text, Html.text("div", style, text));
  }

  /** Adds a row of headline figures, given as label, value, label, value and so on. */
  public Card figures(String... labelsAndValues) {
    List<String> text = new ArrayList<>();
    StringBuilder tiles = new StringBuilder();
    for (int i = 0; i < labelsAndValues.length; i += 2) {
      text.add(labelsAndValues[i] + " " + labelsAndValues[i + 1]);
      // Inline tags, so that the figures stay on one line where a notebook strips the styles.
      String tile =
          Html.text("span", Html.MUTED + "display:block;font-size:11px", labelsAndValues[i] + " ")
              + Html.text("b", "font-size:15px;font-weight:normal", labelsAndValues[i + 1]);
      tiles.append(Html.tag("span", "display:inline-block;margin:4px 12px 4px 0", tile + "&emsp;"));
    }
    return add(String.join(", ", text), Html.tag("div", "", tiles.toString()));
  }

  /** Adds one line for each label and value, given as label, value, label, value and so on. */
  public Card facts(String... labelsAndValues) {
    Sheet sheet = new Sheet();
    for (int i = 0; i < labelsAndValues.length; i += 2) {
      sheet.row(
          Cell.text(labelsAndValues[i]).muted().styled("padding-left:0;"),
          Cell.text(labelsAndValues[i + 1]));
    }
    return labelsAndValues.length == 0 ? this : sheet(sheet);
  }

  /** Adds a table. */
  Card sheet(Sheet sheet) {
    return add(sheet.text(), sheet.html(), sheet.latex());
  }

  /** Adds displayed mathematics. The LaTeX must be generated, never a user's own text. */
  public Card mathematics(String latex, String text) {
    if (latex.length() > MAX_LATEX_LENGTH) {
      String start = text.substring(0, Math.min(text.length(), 400));
      return paragraph(
          start + " … (" + Numbers.count(text.length(), "character") + ", too long to typeset)");
    }
    String safe = latex.replace("<", "\\lt ").replace(">", "\\gt ").replace('\n', ' ');
    hasFormula = true;
    return add(text, "\n\n$$" + safe + "$$\n\n", List.of("\\displaystyle " + safe));
  }

  /** Adds a part whose HTML the caller has escaped. */
  public Card add(String text, String markup) {
    return add(text, markup, Latex.lines(text));
  }

  private Card add(String text, String markup, List<String> latex) {
    lines.add(text);
    html.append(markup);
    latexRows.addAll(latex);
    return this;
  }

  /** The whole card as displayed mathematics. */
  public String latex() {
    return "$$" + (latexRows.size() == 1 ? latexRows.get(0) : Latex.array("l", latexRows)) + "$$";
  }

  /** The card as plain text. */
  public String text() {
    return String.join("\n", lines);
  }

  /** The card by MIME type. */
  public Map<String, String> bundle() {
    String style = "font-family:system-ui,sans-serif;font-size:13px;line-height:1.5;" + frame;
    Map<String, String> bundle = new LinkedHashMap<>();
    bundle.put("text/plain", text());
    // An untrusted notebook typesets the mathematics in Markdown, but not that in HTML.
    bundle.put(hasFormula ? "text/markdown" : "text/html", Html.tag("div", style, html.toString()));
    if (hasFormula) {
      // nbconvert's LaTeX export and VS Code show this form alone, so it must hold everything.
      bundle.put("text/latex", latex());
    }
    return bundle;
  }
}
