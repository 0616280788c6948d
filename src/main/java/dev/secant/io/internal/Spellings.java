package dev.secant.io.internal;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The ways in which files spell numbers and missing values. */
public final class Spellings {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "missing", "-", "--", "–", "—", "?", ".",
          "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!");
  private static final Pattern POINT = pattern("\\.", ",");
  private static final Pattern COMMA = pattern(",", ".");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+−]?(inf|infinity|∞)");
  private static final Pattern TEMPORAL =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d([T ].*)?|\\d\\d:\\d\\d.*)");

  private Spellings() {}

  /** Fortran writes D or Q for E, and no letter at all before an exponent of three digits. */
  private static Pattern pattern(String point, String group) {
    String whole = "(?:[1-9]\\d{0,2}(?:[" + group + "'\u00a0\u202f]\\d{3}){1,6}|\\d++)";
    String plain =
        "(?:" + whole + "(?:" + point + "\\d*+)?|" + point + "\\d++)(?:[eEdDqQ][-+−]?\\d++)?";
    return Pattern.compile("[-+−]?(?:" + plain + "|\\d?" + point + "\\d++[-+]\\d{3})");
  }

  /** Whether the cell, in a column of numbers, stands for no value. */
  public static boolean isMissing(String cell) {
    return cell.length() < 8 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether the cell is a number with either decimal mark. */
  public static boolean isNumber(String cell) {
    return isNumber(cell, '.') || isNumber(cell, ',');
  }

  /** Whether the cell is a number with this decimal mark; the other mark may group thousands. */
  public static boolean isNumber(String cell, char decimal) {
    return (decimal == '.' ? POINT : COMMA).matcher(cell).matches()
        || INFINITY.matcher(cell).matches();
  }

  /** Whether the cell is true or false, in any case. */
  public static boolean isBoolean(String cell) {
    return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
  }

  /** Whether the cell looks like a date or a time in the form of ISO 8601. */
  public static boolean isTemporal(String cell) {
    return TEMPORAL.matcher(cell).matches();
  }

  /** The value of a cell that {@link #isNumber(String, char)} accepts. */
  public static double parse(String cell, char decimal) {
    StringBuilder plain = new StringBuilder(cell.length() + 1);
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      switch (c) {
        case 'i', 'I', '∞' -> {
          return plain.indexOf("-") == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        case 'e', 'E', 'd', 'D', 'q', 'Q' -> plain.append('e');
        case '-', '−', '+' -> {
          boolean bareExponent = i > 0 && Character.isDigit(cell.charAt(i - 1));
          plain.append(bareExponent ? "e" : "").append(c == '+' ? '+' : '-');
        }
        default -> {
          if (c == decimal || Character.isDigit(c)) {
            plain.append(c == decimal ? '.' : c);
          }
        }
      }
    }
    return Double.parseDouble(plain.toString());
  }
}
