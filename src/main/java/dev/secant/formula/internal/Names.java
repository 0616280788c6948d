package dev.secant.formula.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** How names are spelled, and which known name a mistyped one is nearest to. */
final class Names {
  private static final int LONGEST_SHOWN = 60;
  private static final int MOST_LISTED = 12;

  private Names() {}

  static boolean starts(char c) {
    return Character.isLetter(c) || c == '_';
  }

  static boolean continues(char c) {
    return starts(c) || Character.isDigit(c);
  }

  static boolean isPi(String name) {
    return name.equals("pi") || name.equals("π");
  }

  /** The name as a formula spells it: in backticks, unless it is a plain word. */
  static String quote(String name) {
    boolean plain =
        !name.isEmpty()
            && starts(name.charAt(0))
            && name.chars().allMatch(c -> continues((char) c));
    return plain && !isPi(name) ? name : "`" + name.replace("`", "``") + "`";
  }

  /** The name for a message. */
  static String brief(String name) {
    return name.length() > LONGEST_SHOWN
        ? quote(name.substring(0, LONGEST_SHOWN)) + "..."
        : quote(name);
  }

  /** The message for a name that has no meaning. */
  static String unknown(String name, Collection<String> known) {
    String message = "The name " + brief(name) + " is unknown.";
    if (Operation.functionNames().contains(name)) {
      return message + " The function needs parentheses: " + name + "(...).";
    }
    if (name.equals("e")) {
      return message + " Write exp(x) for e^x.";
    }
    String suggestion = name.equalsIgnoreCase("pi") ? " Did you mean pi?" : suggestion(name, known);
    String listed =
        known.stream().limit(MOST_LISTED).map(Names::brief).collect(Collectors.joining(", "));
    String more = known.size() > MOST_LISTED ? ", ..." : ".";
    return message + suggestion + (known.isEmpty() ? "" : " Known names: " + listed + more);
  }

  /** A sentence, with a space before it, that offers the nearest name; empty if none is near. */
  static String suggestion(String name, Collection<String> known) {
    String suggestion = "";
    // Twice the distance, and one more unless the first letters agree, which breaks ties well.
    int best = 2 * Math.max(1, (name.length() + 1) / 3) + 2;
    for (String candidate : known) {
      if (name.length() <= LONGEST_SHOWN && Math.abs(candidate.length() - name.length()) < best) {
        int edits = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        int score = 2 * edits + (name.regionMatches(0, candidate, 0, 1) ? 0 : 1);
        // Names with no letter in common, such as k and a, are not near, however short.
        if (score < best && edits < Math.max(name.length(), candidate.length())) {
          best = score;
          suggestion = " Did you mean " + brief(candidate) + "?";
        }
      }
    }
    return suggestion;
  }

  /** The fewest insertions, deletions, replacements and swaps of neighbours from a to b. */
  private static int distance(String a, String b) {
    int[][] table = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          table[i][j] = i + j;
          continue;
        }
        int cost = table[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost = Math.min(cost, 1 + Math.min(table[i - 1][j], table[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost = Math.min(cost, table[i - 2][j - 2] + 1);
        }
        table[i][j] = cost;
      }
    }
    return table[a.length()][b.length()];
  }
}
