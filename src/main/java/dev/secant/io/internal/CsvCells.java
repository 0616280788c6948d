package dev.secant.io.internal;

import java.util.regex.Pattern;

/**
 * Cells of a CSV file that read back exactly and that no spreadsheet runs. Text that could pass for
 * a formula, a number or anything else but itself is guarded by a leading apostrophe.
 */
public final class CsvCells {
  private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\d][\\p{L}\\d_.()/+-]*+");

  private CsvCells() {}

  /** A number with all its digits. Infinities overflow, since -Infinity would be a formula. */
  public static String number(double value) {
    return Double.isInfinite(value) ? (value > 0 ? "1e999" : "-1e999") : Double.toString(value);
  }

  /** Text, guarded and quoted as it needs. */
  public static String text(String text) {
    String guarded = needsGuard(text) ? "'" + text : text;
    return guarded.isEmpty() || PLAIN.matcher(guarded).matches()
        ? guarded
        : '"' + guarded.replace("\"", "\"\"") + '"';
  }

  /** Whether a cell, out of its quotes, begins with a guard. */
  public static boolean isGuarded(String cell) {
    return cell.startsWith("'") && needsGuard(cell);
  }

  /** The text that a cell, out of its quotes, stands for. */
  public static String unguarded(String cell) {
    return isGuarded(cell) ? cell.substring(1) : cell;
  }

  /** Whether readers trim this character from the ends of a cell. */
  public static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  /** Apostrophes are looked through, so that text which resembles a guarded cell gets its own. */
  private static boolean needsGuard(String text) {
    int start = 0;
    while (start < text.length() && text.charAt(start) == '\'') {
      start++;
    }
    String rest = text.substring(start);
    return !rest.isEmpty()
        && ("=+-@＝＋－＠".indexOf(rest.charAt(0)) >= 0
            || isSpace(rest.charAt(0))
            || isSpace(rest.charAt(rest.length() - 1))
            || Spellings.isNumber(rest)
            || Spellings.isMissing(rest)
            || Spellings.isBoolean(rest)
            || Dates.isTemporal(rest)
            || (start > 0 && Spellings.isStatistic(rest)));
  }
}
