package dev.secant.view.internal.card;

import dev.secant.view.Agreement;
import dev.secant.view.Agreement.Grade;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The card of an {@link Agreement}. */
public final class AgreementCard {
  /** In rows longer than this, the published figure goes under ours to save width. */
  private static final int MAX_ROW_CHARACTERS = 132;

  private static final int MAX_LISTED_CORRELATIONS = 8;

  private AgreementCard() {}

  /** Ours beside published, as a pivot whose cells carry a sign and a shade for their grade. */
  public static Card of(Agreement agreement) {
    Map<List<String>, Map<List<String>, Agreement.Cell>> rows = new LinkedHashMap<>();
    for (Agreement.Cell cell : agreement.cells()) {
      rows.computeIfAbsent(texts(cell.rowKeys()), key -> new LinkedHashMap<>())
          .put(texts(cell.columnKeys()), cell);
    }
    List<List<String>> columns =
        grouped(agreement.cells().stream().map(c -> texts(c.columnKeys())).toList());
    int longest =
        agreement.cells().stream()
            .mapToInt(c -> c.oursText().length() + c.publishedText().length())
            .max()
            .orElse(0);
    boolean stacked = keysWidth(agreement) + columns.size() * (longest + 8) > MAX_ROW_CHARACTERS;
    List<String> bands =
        agreement.cells().stream()
            .filter(cell -> cell.grade() != Grade.NOT_COMPARABLE)
            .map(Agreement.Cell::bandText)
            .distinct()
            .toList();
    Sheet sheet = header(agreement, columns);
    List<String> previous = List.of();
    for (List<String> keys : grouped(List.copyOf(rows.keySet()))) {
      boolean opensGroup =
          keys.size() > 1 && !previous.isEmpty() && !sharePrefix(previous, keys, 1);
      List<Cell> line = new ArrayList<>();
      for (int k = 0; k < keys.size(); k++) {
        line.add(
            Cell.text(sharePrefix(previous, keys, k + 1) ? "" : keys.get(k))
                .styled("white-space:nowrap;"));
      }
      for (List<String> column : columns) {
        Agreement.Cell cell = rows.getOrDefault(keys, Map.of()).get(column);
        line.add(cell == null ? Cell.number("") : cell(cell, bands, stacked));
      }
      sheet.row(
          line.stream()
              .map(c -> opensGroup ? c.styled("border-top:" + Html.RULE + ";") : c)
              .toList());
      previous = keys;
    }
    String count =
        agreement.agreeing()
            + " of "
            + Numbers.count(agreement.comparable(), "comparable cell")
            + " agree; "
            + strictCount(agreement.strict());
    Card card =
        Card.plain()
            .heading(agreement.title(), agreement.comparable() == 0 ? "" : count)
            .sheet(sheet);
    return legend(card, agreement, bands).note(ranks(agreement)).note(agreement.note());
  }

  private static String strictCount(Agreement strict) {
    boolean counts = strict.cells().stream().anyMatch(cell -> cell.bandText().contains(" or "));
    return strict.agreeing()
        + " of "
        + strict.comparable()
        + (counts ? " within ±2 or 10%" : " within 10%");
  }

  private static String ranks(Agreement agreement) {
    Map<String, Double> correlations = agreement.rankCorrelations();
    if (correlations.isEmpty()) {
      return "";
    }
    DoubleSummaryStatistics all =
        correlations.values().stream().mapToDouble(rho -> rho).summaryStatistics();
    String each =
        correlations.size() > MAX_LISTED_CORRELATIONS
            ? "from " + twoDecimals(all.getMin()) + " to " + twoDecimals(all.getMax())
            : correlations.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + twoDecimals(entry.getValue()))
                .collect(Collectors.joining("; "));
    return "Rank correlation of the methods, ours with the published: "
        + twoDecimals(all.getAverage())
        + (all.getCount() == 1 ? "" : ", the mean of " + all.getCount() + " (" + each + ")")
        + ".";
  }

  private static String twoDecimals(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  /** The letter that ties a cell to its band in the legend: a to z, then a2 and so on. */
  private static String letter(List<String> bands, String band) {
    int index = bands.indexOf(band);
    return (char) ('a' + index % 26) + (index < 26 ? "" : Integer.toString(1 + index / 26));
  }

  /** The characters that the columns of row keys take, with the gaps between them. */
  private static int keysWidth(Agreement agreement) {
    int[] widths = agreement.rowNames().stream().mapToInt(String::length).toArray();
    for (Agreement.Cell cell : agreement.cells()) {
      List<String> keys = texts(cell.rowKeys());
      Arrays.setAll(widths, k -> Math.max(widths[k], keys.get(k).length()));
    }
    return Arrays.stream(widths).map(width -> width + 2).sum();
  }

  private static Sheet header(Agreement agreement, List<List<String>> columns) {
    Sheet sheet = new Sheet();
    int levels = agreement.columnNames().size();
    for (int level = 0; level < Math.max(1, levels); level++) {
      List<Cell> line = new ArrayList<>();
      for (String name : agreement.rowNames()) {
        line.add(Cell.text(level >= levels - 1 ? name : ""));
      }
      for (int from = 0, to = 1; levels > 0 && from < columns.size(); from = to++) {
        while (to < columns.size() && sharePrefix(columns.get(from), columns.get(to), level + 1)) {
          to++;
        }
        String key = columns.get(from).get(level);
        String label =
            key.matches("[-\\d.e]+") ? agreement.columnNames().get(level) + " = " + key : key;
        Cell cell = Cell.text(label).spanning(to - from);
        line.add(level < levels - 1 ? cell.styled("border-bottom:" + Html.RULE + ";") : cell);
      }
      if (levels == 0) {
        line.add(Cell.number("ours (published)"));
      }
      sheet.header(line);
    }
    return sheet;
  }

  private static Cell cell(Agreement.Cell cell, List<String> bands, boolean stacked) {
    Grade grade = cell.grade();
    String ours = cell.oursText().isEmpty() ? "–" : cell.oursText();
    String published = cell.publishedText().isEmpty() ? "" : "(" + cell.publishedText() + ")";
    String mark =
        bands.size() > 1 && grade != Grade.NOT_COMPARABLE ? letter(bands, cell.bandText()) : "";
    String html =
        Html.literal(sign(grade) + " " + ours)
            + (stacked ? "<br>" : " ")
            + Html.text("small", Html.MUTED, published)
            + (mark.isEmpty() ? "" : Html.text("sup", Html.MUTED, mark));
    String style =
        "text-align:center;white-space:nowrap;"
            + (stacked ? "line-height:1.2;padding:3px 6px;" : "");
    return new Cell(
        (sign(grade) + " " + ours + " " + published + mark).strip(),
        html,
        style + tone(grade).shade(),
        1);
  }

  private static Card legend(Card card, Agreement agreement, List<String> bands) {
    List<String> text = new ArrayList<>();
    List<String> html = new ArrayList<>();
    for (Grade grade : Grade.values()) {
      if (agreement.count(grade) > 0) {
        String label = (sign(grade) + " " + grade + ": " + agreement.count(grade)).strip();
        text.add(label);
        html.add(Html.badge(label, tone(grade)));
      }
    }
    String where =
        bands.size() == 1
            ? " Band: " + bands.get(0) + "."
            : bands.stream()
                .map(band -> "(" + letter(bands, band) + ") " + band)
                .collect(Collectors.joining("; ", " Bands: ", "."));
    return card.add(
            String.join(", ", text),
            Html.tag("div", "font-size:12px;margin:6px 0 3px", String.join("&ensp; ", html)))
        .note("Ours, with the published figure in brackets." + (bands.isEmpty() ? "" : where));
  }

  private static String sign(Grade grade) {
    return switch (grade) {
      case EXACT -> "=";
      case WITHIN -> "≈";
      case BOTH_FAILED -> "∅";
      case OUTSIDE -> "✗";
      case NOT_COMPARABLE -> "";
    };
  }

  private static Tone tone(Grade grade) {
    return switch (grade) {
      case EXACT -> Tone.GOOD;
      case WITHIN, BOTH_FAILED -> Tone.FAIR;
      case OUTSIDE -> Tone.BAD;
      case NOT_COMPARABLE -> Tone.NEUTRAL;
    };
  }

  /** The distinct keys in order of appearance, but with those of one outer key together. */
  private static List<List<String>> grouped(List<List<String>> keys) {
    Map<List<String>, Integer> firstSeen = new LinkedHashMap<>();
    Comparator<List<String>> order = Comparator.comparingInt(List::size);
    for (int length = 1; !keys.isEmpty() && length <= keys.get(0).size(); length++) {
      int prefix = length;
      keys.forEach(key -> firstSeen.putIfAbsent(key.subList(0, prefix), firstSeen.size()));
      order = order.thenComparing(key -> firstSeen.getOrDefault(key.subList(0, prefix), 0));
    }
    return keys.stream().distinct().sorted(order).toList();
  }

  private static boolean sharePrefix(List<String> a, List<String> b, int length) {
    return a.size() >= length && a.subList(0, length).equals(b.subList(0, length));
  }

  private static List<String> texts(List<Object> keys) {
    return keys.stream()
        .map(key -> key instanceof Double d ? Numbers.format(d) : key.toString())
        .toList();
  }
}
