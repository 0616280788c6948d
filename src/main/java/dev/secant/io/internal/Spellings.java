package dev.secant.io.internal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The ways in which files spell numbers and missing values. */
public final class Spellings {
  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "missing", "-", "--", "–", "—", "?", ".",
          "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!", "<na>", "nat", "#nv",
          "#wert!", "#zahl!");

  /** Fortran and NASA write stars for a number that is absent or too wide. */
  private static final Pattern STARS = Pattern.compile("\\*{2,}+");

  private static final String TOTALS =
      "(?:grand |sub-?)?totals?|totale|totaal|summe|gesamt|insgesamt|razem|итого|合計|合计";
  private static final String SUMS = TOTALS + "|sum|somme|suma|mean|average|avg|mittelwert|moyenne";
  private static final Pattern TOTAL = label(TOTALS);
  private static final Pattern SUM_OR_MEAN = label(SUMS);
  private static final Pattern STATISTIC =
      label(SUMS + "|median|min(?:imum)?|max(?:imum)?|count|sd|sem|std?\\.? ?dev\\.?|std|variance");

  private static final String SYMBOL =
      "(?:[pnµμumcdhkMG]?(?:s|m|g|V|A|K|N|Pa|Hz|J|Wh?|L|l|mol|M|eV|bar|rad|S|Ω|[oO]hms?)|[CF]|min|hr?|d|yr)(?:\\^?-?\\d|[²³])?";
  private static final Pattern UNIT =
      Pattern.compile(
          "[-%‰1Å]|\\(.*\\)|\\[.*\\]|°.?|TS|RN|UTC|"
              + SYMBOL
              + "(?:[/·*. ]"
              + SYMBOL
              + "){0,4}|(?:1|"
              + SYMBOL
              + ")/\\S+"
              + "|(?i:a\\.? ?u\\.?|arb\\.?(?: units?)?|deg(?:rees?)?[ _]?\\w*|(?:milli|micro|kilo)?"
              + "(?:sec(?:ond)?|minute|volt|amp(?:ere)?|watt|met(?:er|re)|gram)s?|hours|days|years|mo|dy|mn"
              + "|counts|cps|pp[mbt]|rpm|psi|db|percent|kelvin|celsius|ft|mph|lbs?)");
  private static final Pattern POINT = pattern("\\.", ",");
  private static final Pattern COMMA = pattern(",", ".");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+−]?(inf|infinity|∞)");

  private Spellings() {}

  /** Fortran writes D or Q for E, and no letter at all before an exponent of three digits. */
  private static Pattern pattern(String point, String group) {
    String whole =
        "(?:[1-9]\\d{0,2}(?:["
            + group
            + "'’ \u00a0\u2009\u202f]\\d{3}){1,6}"
            + "|[1-9]\\d?(?:"
            + (group.equals(",") ? "," : "(?!)")
            + "\\d\\d){1,4},\\d{3}|\\d++)"; // India writes 12,34,567.
    String plain =
        "(?:" + whole + "(?:" + point + "\\d*+)?|" + point + "\\d++)(?:[eEdDqQ][-+−]?\\d++)?";
    return Pattern.compile(
        "[-+−]?(?:" + plain + "|\\d?" + point + "\\d++[-+]\\d{3})(?:[ \\u00a0\\u202f]?%)?");
  }

  private static Pattern label(String words) {
    return Pattern.compile("(?iu)(?:" + words + ")(?: \\(.*\\))? ?:?");
  }

  /** Whether the label is "Total" or the like, which no observation is called. */
  static boolean isTotal(String label) {
    return !label.isEmpty()
        && Character.isLetter(label.charAt(0))
        && TOTAL.matcher(label).matches();
  }

  static boolean isSumOrMean(String label) {
    return SUM_OR_MEAN.matcher(label).matches();
  }

  static boolean isStatistic(String label) {
    return STATISTIC.matcher(label).matches();
  }

  /** Whether most cells are units. If only half are, a single letter is too little evidence. */
  static boolean areUnits(List<String> cells) {
    List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    List<String> units = filled.stream().filter(cell -> UNIT.matcher(cell).matches()).toList();
    return units.stream().anyMatch(unit -> !isNumber(unit) && !isMissing(unit))
        && (2 * units.size() > filled.size()
            || (2 * units.size() == filled.size() && units.stream().anyMatch(u -> u.length() > 1)));
  }

  /** Whether the cell is digits with at most a sign and one mark. Most are, and skip the regex. */
  private static boolean isPlain(String cell, char decimal) {
    int digits = 0;
    int marks = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != decimal || ++marks > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  /** Whether the cell, in a column of numbers, stands for no value. */
  public static boolean isMissing(String cell) {
    return cell.startsWith("**")
        ? STARS.matcher(cell).matches()
        : cell.length() < 8 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether the cell is a number with either decimal mark. */
  public static boolean isNumber(String cell) {
    return isPlain(cell, ',') || isNumber(cell, '.') || isNumber(cell, ',');
  }

  /** Whether the cell is a number with this decimal mark; the other mark may group thousands. */
  public static boolean isNumber(String cell, char decimal) {
    return isPlain(cell, decimal)
        || (decimal == '.' ? POINT : COMMA).matcher(cell).matches()
        || INFINITY.matcher(cell).matches();
  }

  /** Whether the cell is true or false, in any case. */
  public static boolean isBoolean(String cell) {
    return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
  }

  /** The value of a cell that {@link #isNumber(String, char)} accepts; 51% is 0.51. */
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
    double value = Double.parseDouble(plain.toString());
    return cell.endsWith("%") && Double.isFinite(value)
        ? BigDecimal.valueOf(value).movePointLeft(2).doubleValue()
        : value;
  }
}
