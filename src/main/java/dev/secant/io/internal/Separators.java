package dev.secant.io.internal;

import java.util.Arrays;
import java.util.List;

/** Finds what separates a file's cells. */
final class Separators {
  /** Rarest in text first: a file with semicolons in every row may well have commas too. */
  private static final char[] CANDIDATES = {'\t', ';', ',', '|', ' '};

  /** How many records are looked at to find the separator and the header. */
  static final int SAMPLE = 1000;

  private Separators() {}

  static char of(String text, Format format) {
    if (format.separator != Format.DETECT) {
      return format.separator;
    }
    char likely = Lexer.NONE;
    for (char candidate : CANDIDATES) {
      List<Line> lines = new Lexer(text, candidate, format).records(SAMPLE);
      List<Line> tail = tail(lines);
      boolean headed = !lines.isEmpty() && !lines.get(0).hasNumber() && isRectangular(lines);
      long split = tail.stream().filter(line -> splits(line, candidate, text, headed)).count();
      boolean spacesAreText = candidate == ' ' && likely != Lexer.NONE && likely != '\t';
      if (split == 0 || 2 * split < tail.size() || spacesAreText) {
        continue;
      }
      if (isRectangular(lines)) {
        return candidate;
      }
      if (candidate == '\t' && isPadded(lines)) {
        likely = ' ';
      }
      // Semicolons that set no number apart may be part of some text.
      boolean displaces = likely == ';' && candidate == ',' && !setsNumbersApart(text, format);
      likely = likely == Lexer.NONE || displaces ? candidate : likely;
    }
    boolean decimalColumn = likely == ',' && format.decimal == ',' && !text.contains("\"");
    return decimalColumn ? Lexer.NONE : likely;
  }

  /**
   * The last records of a sample, which are data however long the text above them is. Notes below
   * the last number are left out.
   */
  static List<Line> tail(List<Line> lines) {
    int size = Math.min(lines.size(), SAMPLE);
    int last = size - 1;
    while (last >= size / 2 && last > 0 && !lines.get(last).hasNumber()) {
      last--;
    }
    if (last > 0
        && lines.get(last).hasNumber()
        && lines.get(last).size() != lines.get(size - 1).size()) {
      size = last + 1;
    }
    int length = size < 80 ? Math.min(7, Math.max(1, size / 2)) : 40;
    return lines.subList(Math.max(0, size - length), size);
  }

  /** Whether all records have as many cells, and no cut falls inside a quoted one. */
  private static boolean isRectangular(List<Line> lines) {
    return lines.stream().allMatch(line -> line.size() == lines.get(0).size())
        && !lines.stream()
            .allMatch(line -> line.cells().stream().anyMatch(cell -> cell.contains("\"")));
  }

  /**
   * Whether runs of tabs only align the cells: the rows fill as many as a line with no gaps has.
   */
  private static boolean isPadded(List<Line> lines) {
    List<Line> tail = tail(lines);
    int filled = tail.get(0).filled();
    return filled > 1
        && tail.stream().allMatch(line -> line.filled() == filled)
        && tail.stream().anyMatch(line -> line.width() > filled)
        && lines.stream().noneMatch(line -> line.filled() > filled)
        && lines.stream().anyMatch(line -> line.size() == filled);
  }

  private static boolean setsNumbersApart(String text, Format format) {
    return tail(new Lexer(text, ';', format).records(SAMPLE)).stream().anyMatch(Line::hasNumber);
  }

  private static boolean splits(Line line, char candidate, String text, boolean headed) {
    if (line.size() < 2) {
      return false;
    } else if (candidate == ',' && !headed && line.cells().stream().anyMatch(Separators::isGlued)) {
      return line.in(text).contains("\"");
    }
    return candidate != ' ' || line.hasNumber();
  }

  /** Cutting "0,5 1,5" at its commas leaves "5 1", which shows that they are decimal marks. */
  private static boolean isGlued(String cell) {
    String[] parts = cell.split("[ \t]+");
    return parts.length > 1 && Arrays.stream(parts).allMatch(Spellings::isNumber);
  }
}
