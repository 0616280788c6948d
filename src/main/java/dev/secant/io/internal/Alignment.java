package dev.secant.io.internal;

import dev.secant.io.internal.Fault.Remedy;
import dev.secant.io.internal.Layout.Parts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Columns set apart by spaces, where a name may hold a space and a missing value leaves a gap. */
final class Alignment {
  private static final Pattern PHRASE = Pattern.compile("\\S++(?: \\S++){0,20}+");
  private static final Pattern WORD = Pattern.compile("\\S+");

  private static final int MOST_LINES_IN_ADVICE = 30;

  private Alignment() {}

  /**
   * Keeps whole a label such as "North bay" between wider gaps, and a date and time under one name.
   */
  static Shape joinLabels(Reading reading, List<Line> records) {
    if (Separators.tail(records).stream().allMatch(Alignment::beginsWithDateAndTime)) {
      int fewer = Separators.tail(records).get(0).size() - 1;
      if (records.stream().anyMatch(line -> line.size() == fewer && !line.hasNumber())) {
        records.replaceAll(line -> beginsWithDateAndTime(line) ? joinDateAndTime(line) : line);
      }
    }
    int size = new Shape(records, reading.format()).size();
    List<Line> tail = Separators.tail(records);
    int phrases = phrases(reading.text(), tail.get(0)).size();
    boolean labelled =
        tail.stream().anyMatch(line -> line.size() != size)
            && tail.stream().allMatch(line -> phrases(reading.text(), line).size() == phrases);
    int columns = labelled && phrases > 1 ? phrases : size;
    records.replaceAll(
        line ->
            line.size() > columns && phrases(reading.text(), line).size() == columns
                ? line.with(phrases(reading.text(), line))
                : line);
    return new Shape(records, reading.format());
  }

  /** Whether rows begin with an index or a name that has no heading, as R and pandas write them. */
  static boolean lacksFirstName(Reading reading, Line header, List<Line> rows) {
    if (rows.isEmpty() || rows.stream().anyMatch(row -> row.size() != header.size() + 1)) {
      return false;
    }
    if (rows.stream().allMatch(row -> row.in(reading.text()).startsWith("\""))) {
      return header.in(reading.text()).startsWith("\"");
    }
    List<String> labels = rows.stream().map(row -> row.cell(0)).toList();
    boolean counted =
        labels.stream().allMatch(label -> label.matches("\\d{1,9}"))
            && IntStream.range(1, labels.size())
                .allMatch(
                    i -> Integer.parseInt(labels.get(i)) == Integer.parseInt(labels.get(i - 1)) + 1)
            && (header.size() > 1 || header.in(reading.text()).startsWith(" "));
    return (reading.spaced() || reading.separator() == '\t')
        && (counted || labels.stream().noneMatch(Spellings::isNumber));
  }

  /** The header's names: without a label such as "Data:", and with "Time (s)" kept whole. */
  static List<String> names(String text, Line header, int width) {
    List<String> names = new ArrayList<>();
    for (String word : header.cells()) {
      int last = names.size() - 1;
      if (last >= 0 && (word.startsWith("(") || word.startsWith("[")) && header.size() > width) {
        names.set(last, names.get(last) + " " + word);
      } else {
        names.add(word);
      }
    }
    if (names.size() == width + 1 && names.get(0).endsWith(":")) {
      names.remove(0);
    }
    List<String> phrases = phrases(text, header);
    return names.size() > width && phrases.size() >= width && header.kind() != Line.Kind.COMMENT
        ? phrases
        : names;
  }

  /** Gives the header and every row one cell for each column. */
  static Parts align(Reading reading, Parts parts, int usualWidth) {
    String text = reading.text();
    Line header = parts.header();
    List<Line> rows = parts.rows();
    if (header != null && lacksFirstName(reading, header, rows)) {
      reading.remark(
          "Line %s has one name too few, so the first column is taken to hold row names.",
          header.number());
      List<String> names = new ArrayList<>(header.cells());
      names.add(0, "");
      return new Parts(header.with(names), rows, parts.skipped());
    }
    if (!reading.spaced()) {
      return parts;
    }
    if (header != null) {
      header = header.with(names(text, header, usualWidth));
    }
    int width = header == null ? usualWidth : header.size();
    if (rows.stream().allMatch(row -> row.size() == width)) {
      return new Parts(header, rows, parts.skipped());
    }
    BitSet occupied = new BitSet();
    for (Line row : rows) {
      if (row.size() == width) {
        find(WORD, text, row).forEach(word -> occupied.set(word.start(), word.end()));
      }
    }
    List<Line> placed = rows.stream().map(row -> place(text, row, width, occupied)).toList();
    List<Line> uneven = placed.stream().filter(row -> row.size() != width).toList();
    if (!uneven.isEmpty()) {
      Line row = uneven.get(0);
      throw reading.fault(
          row,
          "there are "
              + row.size()
              + " values for "
              + width
              + " columns, and their places do not show which is which. Write NA for a missing value, and quote text with spaces.",
          uneven.size() == rows.size() ? withoutHeader(rows) : skipping(uneven));
    }
    return new Parts(header, placed, parts.skipped());
  }

  /** The remedy that skips these lines, or as many as a message can list. */
  static Remedy skipping(List<Line> lines) {
    return f -> f.skip(lines.stream().limit(MOST_LINES_IN_ADVICE).mapToInt(Line::number).toArray());
  }

  /** The remedy that skips all above the rows. */
  static Remedy withoutHeader(List<Line> rows) {
    return f -> f.noHeader().skip(IntStream.range(1, rows.get(0).number()).toArray());
  }

  private static boolean beginsWithDateAndTime(Line row) {
    return row.size() > 1 && Dates.isTemporal(row.cell(0) + " " + row.cell(1));
  }

  private static Line joinDateAndTime(Line row) {
    List<String> cells = new ArrayList<>(row.cells());
    String date = cells.remove(0);
    cells.set(0, date + " " + cells.get(0));
    return row.with(cells);
  }

  /** Gives each word of an uneven row to the column that it stands in, if that is clear. */
  private static Line place(String text, Line row, int width, BitSet occupied) {
    if (row.size() == width) {
      return row;
    }
    List<String> phrases = phrases(text, row);
    if (phrases.size() == width) {
      return row.with(phrases);
    }
    int[] starts = occupied.stream().filter(at -> at == 0 || !occupied.get(at - 1)).toArray();
    List<String> cells = new ArrayList<>(Collections.nCopies(width, ""));
    for (MatchResult phrase : find(PHRASE, text, row)) {
      List<Integer> columns = new ArrayList<>();
      for (int j = 0; j < starts.length; j++) {
        if (phrase.start() < occupied.nextClearBit(starts[j]) && phrase.end() > starts[j]) {
          columns.add(j);
        }
      }
      // Single spaces do not align anything: "3" under "1 2" could be either column.
      boolean aligned =
          starts.length == width
              && (width == 1 || starts[1] > occupied.nextClearBit(starts[0]) + 1);
      if (!aligned || columns.size() != 1 || !cells.set(columns.get(0), phrase.group()).isEmpty()) {
        return row;
      }
    }
    return row.with(cells);
  }

  private static List<String> phrases(String text, Line line) {
    return line.in(text).contains("\"")
        ? line.cells()
        : find(PHRASE, text, line).stream().map(MatchResult::group).toList();
  }

  private static List<MatchResult> find(Pattern pattern, String text, Line line) {
    return pattern.matcher(line.in(text)).results().toList();
  }
}
