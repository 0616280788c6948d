package dev.secant.view.internal.card;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Text and tables in math mode, with only the commands that LaTeX, KaTeX and MathJax all have. */
final class Latex {
  /** Math mode does not break lines. This many characters fit a page in nbconvert's layout. */
  private static final int LINE_LENGTH = 84;

  /** Characters that are markup, or that LaTeX's text fonts lack. */
  private static final Map<Character, String> SYMBOLS =
      Map.ofEntries(
          Map.entry('\\', "\\backslash"),
          Map.entry('{', "\\{"),
          Map.entry('}', "\\}"),
          Map.entry('$', "\\$"),
          Map.entry('&', "\\&"),
          Map.entry('#', "\\#"),
          Map.entry('%', "\\%"),
          Map.entry('_', "\\_"),
          Map.entry('^', "\\hat{\\ }"),
          Map.entry('~', "\\sim"),
          Map.entry('<', "<"),
          Map.entry('>', ">"),
          Map.entry('≤', "\\le"),
          Map.entry('≥', "\\ge"),
          Map.entry('≈', "\\approx"),
          Map.entry('∞', "\\infty"),
          Map.entry('×', "\\times"),
          Map.entry('±', "\\pm"),
          Map.entry('−', "-"),
          Map.entry('·', "\\cdot"),
          Map.entry('…', "\\ldots"),
          Map.entry('⋮', "\\vdots"),
          Map.entry('⋱', "\\ddots"),
          Map.entry('∅', "\\emptyset"),
          Map.entry('χ', "\\chi"),
          Map.entry('²', "{}^2"),
          Map.entry('✓', "\\surd"),
          Map.entry('✗', "\\times"),
          Map.entry('\u2003', "\\quad"));

  private Latex() {}

  /** Text on one line, in which nothing is taken for markup. */
  static String text(String text) {
    StringBuilder latex = new StringBuilder("\\text{");
    for (char c : text.toCharArray()) {
      String symbol = SYMBOLS.get(c);
      if (symbol == null) {
        latex.append(Character.isISOControl(c) ? ' ' : c);
      } else {
        latex.append("}{").append(symbol).append("}\\text{");
      }
    }
    return latex.append('}').toString().replace("\\text{}", "");
  }

  /** Text in lines that fit a page. */
  static List<String> lines(String text) {
    List<String> lines = new ArrayList<>();
    for (String line : text.lines().toList()) {
      String rest = line;
      for (int space = rest.lastIndexOf(' ', LINE_LENGTH);
          rest.length() > LINE_LENGTH && space > 0;
          space = rest.lastIndexOf(' ', LINE_LENGTH)) {
        lines.add(text(rest.substring(0, space)));
        rest = rest.substring(space + 1);
      }
      lines.add(text(rest));
    }
    return lines;
  }

  /** An array of rows, with one letter of alignment for each column. */
  static String array(String alignment, List<String> rows) {
    return "\\begin{array}{" + alignment + "}" + String.join(" \\\\\n", rows) + "\\end{array}";
  }
}
