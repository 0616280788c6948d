package dev.secant.kernel.html;

import dev.secant.kernel.Bundle;
import dev.secant.view.internal.card.Html;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The TeX in one text. It is replaced by placeholders while the rest becomes HTML, since Markdown
 * would consume its backslashes and underscores, and then put back for KaTeX to typeset in the
 * browser.
 */
final class Mathematics {
  private static final String MARK = "<span class=\"tex";
  private static final Pattern TEX =
      Pattern.compile(
          "(?<verbatim>(?<ticks>`++)(?s:.*?)\\k<ticks>|\\\\\\$)"
              + "|\\$\\$(?<display>(?s:.+?))\\$\\$"
              + "|\\\\\\\\\\[(?<bracketed>(?s:.+?))\\\\\\\\\\]"
              + "|(?<environment>\\\\begin\\{(?<name>[a-zA-Z]+\\*?)\\}(?s:.*?)\\\\end\\{\\k<name>\\})"
              + "|\\\\\\\\\\((?<parenthesized>(?s:.+?))\\\\\\\\\\)"
              + "|\\$(?<inline>(?:[^$`\\\\\n]++|\\\\(?s:.)|\n(?![ \t]*\n))++)\\$(?!\\d)");
  // Placeholders are numbers between two private-use characters.
  private static final Pattern PLACEHOLDER = Pattern.compile("\uE000(\\d{1,6})\uE001");
  private static final Pattern VERBATIM_OR_PLACEHOLDER =
      Pattern.compile("<code(?s:.*?)</code>|<[^>]*>|" + PLACEHOLDER.pattern());

  private record Formula(String source, String html) {}

  private final List<Formula> formulas = new ArrayList<>();

  /** The text with a placeholder for each formula. */
  String extract(String text) {
    Matcher match = TEX.matcher(text.replace('\uE000', '\uFFFD'));
    StringBuilder masked = new StringBuilder();
    while (match.find()) {
      for (String group :
          List.of("display", "bracketed", "environment", "parenthesized", "inline")) {
        if (match.group(group) != null) {
          boolean inline = group.equals("inline") || group.equals("parenthesized");
          match.appendReplacement(masked, "\uE000" + formulas.size() + "\uE001");
          formulas.add(new Formula(match.group(), span(match.group(group), !inline)));
        }
      }
    }
    return match.appendTail(masked).toString();
  }

  /** The HTML with the formulas put back: as they were typed inside code and tags. */
  String restore(String html) {
    return VERBATIM_OR_PLACEHOLDER
        .matcher(html)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    match.group(1) == null
                        ? restoreAsTyped(match.group())
                        : formula(match.group(1)).html()));
  }

  private String restoreAsTyped(String html) {
    return PLACEHOLDER
        .matcher(html)
        .replaceAll(m -> Matcher.quoteReplacement(Html.escape(formula(m.group(1)).source())));
  }

  private Formula formula(String number) {
    int index = Integer.parseInt(number);
    return index < formulas.size() ? formulas.get(index) : new Formula(number, number);
  }

  /** A text/latex output: text with formulas in it, or one bare formula. */
  static String latex(String text) {
    Mathematics mathematics = new Mathematics();
    String masked = mathematics.extract(text.replaceAll("(?<!\\\\)\\\\[\\[\\]]", "\\$\\$"));
    return mathematics.formulas.isEmpty()
        ? span(text, true)
        : mathematics.restore(Html.escape(masked));
  }

  private static String span(String tex, boolean display) {
    return MARK + (display ? " display" : "") + "\">" + Html.escape(tex) + "</span>";
  }

  /** KaTeX with its fonts inside, if {@code body} has formulas, so that a page is a single file. */
  static String typesetterFor(String body) {
    if (!body.contains(MARK)) {
      return "";
    }
    Matcher version =
        Pattern.compile("version=(\\S+)")
            .matcher(Bundle.text("/META-INF/maven/org.webjars.npm/katex/pom.properties"));
    String folder =
        "/META-INF/resources/webjars/katex/" + (version.find() ? version.group(1) : "") + "/dist/";
    String style =
        Pattern.compile("src:url\\((fonts/[\\w-]+\\.woff2)\\)[^;}]*")
            .matcher(Bundle.text(folder + "katex.min.css"))
            .replaceAll(
                font ->
                    "src:url(data:font/woff2;base64,"
                        + Base64.getEncoder().encodeToString(Bundle.bytes(folder + font.group(1)))
                        + ")");
    return "<style>"
        + style
        + "</style>\n<script>/* KaTeX, under the MIT licence: katex.org */\n"
        + Bundle.text(folder + "katex.min.js")
        + "</script>\n<script>"
        + Bundle.text("typeset.js")
        + "</script>\n";
  }
}
