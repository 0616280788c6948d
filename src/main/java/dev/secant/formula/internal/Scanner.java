package dev.secant.formula.internal;

import dev.secant.formula.FormulaException;

/** A position in the text of a formula, which reads symbols, names and numbers. */
final class Scanner {
  private final String text;
  private int position;

  Scanner(String text) {
    this.text = text;
  }

  /** The index of the next token. */
  int position() {
    while (position < text.length() && isSpace(text.charAt(position))) {
      position++;
    }
    return position;
  }

  boolean atEnd() {
    return position() == text.length();
  }

  /** Whether a semicolon ends the current statement, with another statement after it. */
  boolean hasLaterStatement() {
    boolean quoted = false;
    for (int i = position; i < text.length(); i++) {
      quoted ^= text.charAt(i) == '`';
      if (!quoted && text.charAt(i) == ';') {
        do {
          i++;
        } while (isSpace(at(i)));
        return i < text.length();
      }
    }
    return false;
  }

  /** Takes the symbol if it is next. */
  boolean take(String symbol) {
    boolean found = text.startsWith(symbol, position());
    position += found ? symbol.length() : 0;
    return found;
  }

  /** Takes a keyword if it is next, and not merely the start of a longer name. */
  boolean takeWord(String word) {
    return !Names.continues(at(position() + word.length())) && take(word);
  }

  /** Takes "for" if a name follows, so that it stays available as a name itself. */
  boolean takeFor() {
    int start = position();
    if (takeWord("for") && atName()) {
      return true;
    }
    position = start;
    return false;
  }

  boolean atName() {
    return Names.starts(at(position())) || atBacktick();
  }

  /** Whether a name and then "=" or "in" come next. */
  boolean atRange() {
    int start = position();
    boolean found = atName() && !name().isEmpty() && !take("==") && (take("=") || takeWord("in"));
    position = start;
    return found;
  }

  boolean atBacktick() {
    return at(position()) == '`';
  }

  boolean atNumber() {
    return isDigit(position()) || (at(position) == '.' && isDigit(position + 1));
  }

  String name() {
    int start = position();
    if (!atBacktick()) {
      while (Names.continues(at(position))) {
        position++;
      }
      return text.substring(start, position);
    }
    do {
      position = text.indexOf('`', position + 1) + 1;
      if (position == 0) {
        throw error("This backtick is never closed.", start);
      }
    } while (at(position) == '`');
    if (position == start + 2) {
      throw error("A name needs at least one character.", start);
    }
    return text.substring(start + 1, position - 1).replace("``", "`");
  }

  double number() {
    int start = position();
    skipDigits();
    if (at(position) == '.' && at(position + 1) != '.') {
      position++;
      skipDigits();
    }
    if (at(position) == 'e' || at(position) == 'E') {
      int digits = position + (at(position + 1) == '+' || at(position + 1) == '-' ? 2 : 1);
      if (isDigit(digits)) {
        position = digits;
        skipDigits();
      }
    }
    double value = Double.parseDouble(text.substring(start, position));
    if (Double.isInfinite(value)) {
      throw error("This number is beyond the largest, about 1.8e308.", start);
    }
    return value;
  }

  /** The error for a next token that is not what the grammar wants. */
  FormulaException expected(String wanted) {
    if (atEnd()) {
      return error("Expected " + wanted + ", but the text ends.", position);
    }
    int found = text.codePointAt(position);
    String shown =
        Character.isISOControl(found)
            ? "a control character"
            : "'" + Character.toString(found) + "'";
    String hint =
        switch (found) {
          case '[', ']', '{', '}' -> " Group with ( ); brackets hold an index, as in x[i].";
          case '%' -> " For a remainder, write mod(a, b).";
          case '=' -> " To compare, write ==.";
          case '?' -> " For a condition, write if(x < 1, a, b).";
          case '²', '³' -> " Write powers with ^.";
          case '<', '>' -> " For a condition, write if(x < 1, a, b).";
          case '.' ->
              text.startsWith("Math.", position - 4) ? " Write functions without Math." : "";
          default -> "";
        };
    return error("Expected " + wanted + ", but found " + shown + "." + hint, position);
  }

  FormulaException error(String reason, int index) {
    return new FormulaException(reason, text, index);
  }

  private void skipDigits() {
    while (isDigit(position)) {
      position++;
    }
  }

  private boolean isDigit(int index) {
    return at(index) >= '0' && at(index) <= '9';
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private char at(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }
}
