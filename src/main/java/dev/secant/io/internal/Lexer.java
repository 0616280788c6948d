package dev.secant.io.internal;

import dev.secant.io.internal.Line.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts text into records and trimmed cells, with the quoting of RFC 4180 and any line ends. */
final class Lexer {
  /** The separator of a file with one column. */
  static final char NONE = '\uffff';

  private static final String MARKS = "#(?!N/A|NV\\b|[A-Z/0]+[!?])#*|%+|//|!";
  private static final Pattern COMMENT = Pattern.compile(MARKS + "|;++");

  /** Where semicolons separate cells, only a lone one before a word begins a comment. */
  private static final Pattern COMMENT_AMONG_SEMICOLONS =
      Pattern.compile(MARKS + "|;(?= \\p{L}[^;\\r\\n]*+(?!;))");

  private static final int LONGEST_RULE = 1000;
  private static final Pattern RULE = Pattern.compile("[-=_ \t|+]*?[-=_]{3}[-=_ \t|+]*+|```\\w*");

  private final String text;
  private final char separator;
  private final Format format;
  private final Matcher comment;
  private final Matcher rule;
  private int position;
  private int line = 1;
  private int unclosedQuote;

  Lexer(String text, char separator, Format format) {
    this.text = text;
    this.separator = separator;
    this.format = format;
    String prefix = format.comment;
    comment =
        (prefix == null
                ? (separator == ';' ? COMMENT_AMONG_SEMICOLONS : COMMENT)
                : Pattern.compile(prefix.isEmpty() ? "(?!)" : Pattern.quote(prefix)))
            .matcher(text);
    rule = RULE.matcher(text);
  }

  /** The first line with a quote that opens a cell and never closes, or 0. */
  int unclosedQuote() {
    return unclosedQuote;
  }

  /** Every line, of every kind. */
  List<Line> lines() {
    return lines(Integer.MAX_VALUE, true);
  }

  /** The first records. */
  List<Line> records(int most) {
    return lines(most, false);
  }

  private List<Line> lines(int mostRecords, boolean everyKind) {
    List<Line> lines = new ArrayList<>();
    int records = 0;
    while (position < text.length() && records < mostRecords) {
      int number = line;
      int start = position;
      skipSpaces();
      boolean excluded = format.excludes(number);
      boolean kept = format.kept.contains(number);
      boolean commented = !kept && comment.region(position, text.length()).lookingAt();
      if (commented
          && !(comment.end() < text.length() && isSeparator(comment.end()) && separator != ' ')) {
        position = comment.end();
      }
      List<String> cells = cells(!commented && !excluded);
      Kind kind = Kind.RECORD;
      if (excluded) {
        kind = Kind.EXCLUDED;
      } else if (commented && number != format.header) {
        kind = Kind.COMMENT;
      } else if (position == start + 2 && text.startsWith("\"\"", start)) {
        records++; // How pandas writes a missing value in a single column.
      } else if (!kept && cells.stream().allMatch(String::isEmpty)) {
        kind = Kind.EMPTY;
      } else if (!kept
          && position - start < LONGEST_RULE
          && rule.region(start, position).matches()) {
        kind = Kind.RULE;
      } else {
        records++;
      }
      if (kind == Kind.RECORD || everyKind) {
        lines.add(new Line(number, start, position, cells, kind));
      }
      position += text.startsWith("\r\n", position) ? 2 : 1;
      line++;
    }
    return lines;
  }

  private List<String> cells(boolean quoting) {
    List<String> cells = new ArrayList<>(4);
    while (true) {
      skipSpaces();
      if (separator == ' '
          && (atLineEnd() || (!cells.isEmpty() && text.startsWith("# ", position)))) {
        break;
      }
      cells.add(quoting && text.startsWith("\"", position) ? quoted() : bare());
      if (atLineEnd()) {
        break;
      }
      position++;
    }
    while (!atLineEnd()) {
      position++;
    }
    return cells;
  }

  private String bare() {
    int start = position;
    while (!atLineEnd() && !isSeparator(position)) {
      if (text.charAt(position) == '#' && endsNumber(start)) {
        String number = trim(text.substring(start, position));
        while (!atLineEnd()) {
          position++;
        }
        return number;
      }
      position++;
    }
    return trim(text.substring(start, position));
  }

  /** Whether the # at hand opens a comment after a number. */
  private boolean endsNumber(int start) {
    return format.comment == null
        && position > start
        && position - start < 100
        && text.charAt(position - 1) == ' '
        && Spellings.isNumber(trim(text.substring(start, position)));
  }

  private String quoted() {
    int start = position;
    int end = text.indexOf('"', start + 1);
    while (end >= 0 && text.startsWith("\"\"", end)) {
      end = text.indexOf('"', end + 2);
    }
    if (end < 0) {
      unclosedQuote = unclosedQuote == 0 ? line : unclosedQuote;
      return bare();
    }
    position = end + 1;
    if (separator != ' ') {
      skipSpaces();
    }
    if (!atLineEnd() && !isSeparator(position)) {
      position = start; // The quotes were part of the text, as in: "Big" samples.
      return bare();
    }
    String cell = text.substring(start + 1, end).replace("\"\"", "\"");
    if (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0) {
      line += (int) (cell + ".").lines().count() - 1;
    }
    return CsvCells.isGuarded(cell) ? cell : trim(cell);
  }

  private void skipSpaces() {
    while (!atLineEnd()
        && CsvCells.isSpace(text.charAt(position))
        && (separator == ' ' || !isSeparator(position))) {
      position++;
    }
  }

  private boolean isSeparator(int at) {
    return text.charAt(at) == separator || (separator == ' ' && text.charAt(at) == '\t');
  }

  private boolean atLineEnd() {
    return position >= text.length()
        || text.charAt(position) == '\n'
        || text.charAt(position) == '\r';
  }

  private static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && CsvCells.isSpace(cell.charAt(from))) {
      from++;
    }
    while (to > from && CsvCells.isSpace(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }
}
