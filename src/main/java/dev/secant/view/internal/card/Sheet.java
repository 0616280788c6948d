package dev.secant.view.internal.card;

import dev.secant.view.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of cells, written as an HTML table, as aligned text and as a LaTeX array. */
final class Sheet {
  /** A cell as plain text and as HTML, with its style and the number of columns that it spans. */
  record Cell(String text, String html, String style, int span) {
    private static final String LEFT = "text-align:left;";

    /** Text, set to the left. */
    static Cell text(String text) {
      return new Cell(text, Html.literal(text), LEFT, 1);
    }

    /** A formatted number, set to the right. */
    static Cell number(String text) {
      // A browser would break 1e-04 at its sign.
      String style = "text-align:right;" + (text.contains("-") ? "white-space:nowrap;" : "");
      return new Cell(text, Html.literal(text), style, 1);
    }

    /** A number in the usual format. */
    static Cell number(double value) {
      return number(Numbers.format(value));
    }

    /** Text on a patch of colour. */
    static Cell badge(String text, Tone tone) {
      return new Cell(text, Html.badge(text, tone), LEFT, 1);
    }

    /** This cell with more CSS declarations, each ending in a semicolon. */
    Cell styled(String more) {
      return new Cell(text, html, style + more, span);
    }

    /** This cell as secondary text. */
    Cell muted() {
      return styled(Html.MUTED);
    }

    /** This cell centred over several columns. */
    Cell spanning(int columns) {
      return new Cell(text, html, "text-align:center;", columns);
    }
  }

  private final List<List<Cell>> headers = new ArrayList<>();
  private final List<List<Cell>> rows = new ArrayList<>();

  /** Adds a row of headings. */
  Sheet header(List<Cell> cells) {
    headers.add(List.copyOf(cells));
    return this;
  }

  /** Adds a row of headings. */
  Sheet header(Cell... cells) {
    return header(List.of(cells));
  }

  /** Adds a row. */
  Sheet row(List<Cell> cells) {
    rows.add(List.copyOf(cells));
    return this;
  }

  /** Adds a row. */
  Sheet row(Cell... cells) {
    return row(List.of(cells));
  }

  String html() {
    StringBuilder html = new StringBuilder();
    if (!headers.isEmpty()) {
      html.append(Html.tag("thead", "border-bottom:" + Html.RULE, html(headers, "th")));
    }
    html.append(Html.tag("tbody", "", html(rows, "td")));
    String style =
        "border-collapse:collapse;border:none;margin:0;width:auto;table-layout:auto;color:inherit;"
            + "font-size:13px;text-align:right;font-variant-numeric:tabular-nums";
    return Html.tag(
        "div", "overflow-x:auto;margin:4px 0", Html.tag("table", style, html.toString()));
  }

  private String html(List<List<Cell>> rows, String tag) {
    StringBuilder html = new StringBuilder();
    boolean ruled = !headers.isEmpty() && tag.equals("td");
    for (List<Cell> row : rows) {
      html.append("<tr style=\"background:none;border-bottom:");
      html.append(ruled ? "1px solid rgba(128,128,128,0.13)" : "none").append("\">");
      for (Cell cell : row) {
        html.append('<').append(tag).append(cell.span > 1 ? " colspan=\"" + cell.span + "\"" : "");
        html.append(cell.style.contains("padding:") ? " style=\"" : " style=\"padding:3px 9px;");
        html.append(cell.style).append("\">");
        html.append(cell.html).append("</").append(tag).append('>');
      }
      html.append("</tr>");
    }
    return html.toString();
  }

  /** One array, or none if there are no cells. */
  List<String> latex() {
    List<List<Cell>> all = withoutSpans();
    StringBuilder alignment = new StringBuilder();
    List<String> lines = new ArrayList<>();
    for (List<Cell> row : all) {
      for (Cell cell : row.subList(Math.min(alignment.length(), row.size()), row.size())) {
        alignment.append(cell.style.startsWith(Cell.LEFT) ? 'l' : 'r');
      }
      String rule = !headers.isEmpty() && lines.size() == headers.size() ? "\\hline " : "";
      lines.add(
          rule + String.join(" & ", row.stream().map(cell -> Latex.text(cell.text)).toList()));
    }
    return alignment.isEmpty() ? List.of() : List.of(Latex.array(alignment.toString(), lines));
  }

  /** The headings and the rows, with empty cells in the columns that a heading spans. */
  private List<List<Cell>> withoutSpans() {
    List<List<Cell>> all = new ArrayList<>();
    for (List<Cell> header : headers) {
      List<Cell> spread = new ArrayList<>();
      for (Cell cell : header) {
        spread.add(cell);
        for (int k = 1; k < cell.span; k++) {
          spread.add(Cell.text(""));
        }
      }
      all.add(spread);
    }
    all.addAll(rows);
    return all;
  }

  String text() {
    List<List<Cell>> all = withoutSpans();
    int[] widths = new int[all.stream().mapToInt(List::size).max().orElse(0)];
    for (List<Cell> row : all) {
      Arrays.setAll(
          widths, j -> Math.max(widths[j], j < row.size() ? row.get(j).text.length() : 0));
    }
    List<String> lines = new ArrayList<>();
    for (List<Cell> row : all) {
      StringBuilder line = new StringBuilder();
      for (int j = 0; j < row.size(); j++) {
        Cell cell = row.get(j);
        String gap = " ".repeat(widths[j] - cell.text.length());
        line.append(cell.style.startsWith(Cell.LEFT) ? cell.text + gap : gap + cell.text);
        line.append("  ");
      }
      lines.add(line.toString().stripTrailing());
    }
    return String.join("\n", lines);
  }
}
