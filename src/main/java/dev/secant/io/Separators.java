package dev.secant.io;

import dev.secant.io.internal.Spellings;
import java.util.Arrays;
import java.util.List;

/** Finds what separates a file's cells. */
final class Separators {
  /** Rarest in text first: a file with semicolons in every row may well have commas too. */
  private static final char[] CANDIDATES = {'\t', ';', ',', '|', ' '};

  private static final int SAMPLE = 1000;

  private Separators() {}

  static char of(String text, TableFormat format) {
    if (format.separator != TableFormat.DETECT) {
      return format.separator;
    }
    char likely = Lexer.NONE;
    for (char candidate : CANDIDATES) {
      List<Line> lines =
          new Lexer(text, candidate, format)
              .lines(SAMPLE).stream().filter(l -> !l.comment()).toList();
      List<Line> tail = tail(lines);
      long split = tail.stream().filter(line -> splits(line, candidate)).count();
      if (2 * split <= tail.size()
          || (candidate == ' ' && likely != Lexer.NONE && likely != '\t')) {
        continue;
      }
      int size = lines.get(0).cells().size();
      if (lines.stream().allMatch(line -> line.cells().size() == size)) {
        return candidate;
      }
      if (likely == Lexer.NONE
          || (likely == ';'
              && candidate == ','
              && split == tail.size()
              && !isDecimal(text, format))) {
        likely = candidate;
      }
    }
    boolean decimalColumn = likely == ',' && format.decimal == ',' && !text.contains("\"");
    return decimalColumn ? Lexer.NONE : likely;
  }

  /** The last records of a sample, which are data however long the text above them is. */
  static List<Line> tail(List<Line> lines) {
    int size = Math.min(lines.size(), SAMPLE);
    return lines.subList(
        size - Math.min(size, Math.max(1, Math.min(size / 2, size < 80 ? 7 : 40))), size);
  }

  /** Whether cutting at semicolons leaves whole numbers in the cells. */
  private static boolean isDecimal(String text, TableFormat format) {
    return tail(new Lexer(text, ';', format).lines(SAMPLE)).stream().anyMatch(Line::hasNumber);
  }

  private static boolean splits(Line line, char candidate) {
    if (candidate == ' ') {
      return line.cells().size() > 1 && line.hasNumber();
    }
    return line.cells().size() > 1
        && (candidate != ',' || line.cells().stream().noneMatch(Separators::isGlued));
  }

  /** Cutting "0,5 1,5" at its commas leaves "5 1", which shows that they are decimal marks. */
  private static boolean isGlued(String cell) {
    String[] parts = cell.split("[ \t]+");
    return parts.length > 1 && Arrays.stream(parts).allMatch(Spellings::isNumber);
  }
}
