package dev.secant.study.internal;

import static dev.secant.io.internal.CsvCells.number;

import dev.secant.io.internal.CsvCells;
import dev.secant.io.internal.Spellings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A row as one line of CSV. Line breaks and per cent signs in text are written as %0A, %0D and %25,
 * so that a line is always a row; in a list of name=value, so are its separators.
 */
final class RowText {
  static final String COLUMNS =
      "instance,problem,size,method,factors,status,iterations,evaluations,value,gradientNorm,"
          + "seconds,work,message,methodSettings,stops";

  private static final int CELLS = 16;
  private static final Pattern ESCAPE = Pattern.compile("%([0-9A-F]{2})");

  private RowText() {}

  static String write(KeyedRow row) {
    Ending outcome = row.outcome();
    return String.join(
        ",",
        text(row.key()),
        text(row.instance()),
        text(row.problem()),
        Integer.toString(row.size()),
        text(row.method()),
        list(row.factors()),
        text(outcome.code()),
        Integer.toString(outcome.iterations()),
        Long.toString(outcome.evaluations()),
        number(outcome.value()),
        number(outcome.gradientNorm()),
        number(outcome.seconds()),
        list(outcome.work()),
        text(outcome.message()),
        text(row.methodSettings()),
        text(row.stops()));
  }

  /** Throws IllegalArgumentException unless the line is a row. */
  static KeyedRow read(String line, char separator) {
    List<String> cells = cells(line, separator);
    while (cells.size() > CELLS && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    if (cells.size() != CELLS) {
      throw new IllegalArgumentException("it has " + cells.size() + " cells, not " + CELLS);
    }
    Map<String, Long> work = new LinkedHashMap<>();
    entries(cells.get(12)).forEach((kind, count) -> work.put(kind, Long.valueOf(count)));
    return new KeyedRow(
        decode(cells.get(0)),
        decode(cells.get(1)),
        decode(cells.get(2)),
        Integer.parseInt(cells.get(3)),
        decode(cells.get(4)),
        entries(cells.get(5)),
        decode(cells.get(14)),
        decode(cells.get(15)),
        new Ending(
            decode(cells.get(6)),
            Integer.parseInt(cells.get(7)),
            Long.parseLong(cells.get(8)),
            real(cells.get(9)),
            real(cells.get(10)),
            real(cells.get(11)),
            work,
            decode(cells.get(13))));
  }

  /** A spreadsheet may have changed the decimal mark, or the spelling of NaN. */
  private static double real(String cell) {
    if (Spellings.isMissing(cell)) {
      return Double.NaN;
    }
    return Double.parseDouble(cell.indexOf('.') < 0 ? cell.replace(',', '.') : cell);
  }

  private static String text(String text) {
    return CsvCells.text(encode(text));
  }

  private static String list(Map<String, ?> entries) {
    return CsvCells.text(
        entries.entrySet().stream()
            .map(entry -> item(entry.getKey()) + "=" + item(entry.getValue().toString()))
            .collect(Collectors.joining("; ")));
  }

  private static String item(String text) {
    return encode(text).replace(";", "%3B").replace("=", "%3D");
  }

  private static String encode(String text) {
    return text.replace("%", "%25").replace("\n", "%0A").replace("\r", "%0D");
  }

  private static String decode(String text) {
    return ESCAPE
        .matcher(text)
        .replaceAll(
            code ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  private static Map<String, String> entries(String cell) {
    Map<String, String> entries = new LinkedHashMap<>();
    for (String entry : cell.isEmpty() ? new String[0] : cell.split("; ", -1)) {
      int equals = entry.indexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException("\"" + entry + "\" is not name=value");
      }
      entries.put(decode(entry.substring(0, equals)), decode(entry.substring(equals + 1)));
    }
    return entries;
  }

  static List<String> cells(String line, char separator) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '"') {
        if (!quoted && i > 0 && line.charAt(i - 1) == '"') {
          cell.append(c);
        }
        quoted = !quoted;
      } else if (c == separator && !quoted) {
        cells.add(CsvCells.unguarded(cell.toString()));
        cell.setLength(0);
      } else {
        cell.append(c);
      }
    }
    if (quoted) {
      throw new IllegalArgumentException("a quotation mark is not closed");
    }
    cells.add(CsvCells.unguarded(cell.toString()));
    return cells;
  }
}
