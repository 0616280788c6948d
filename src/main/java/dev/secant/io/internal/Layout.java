package dev.secant.io.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a file's header and rows from the titles and comments around them. The end of the file
 * shows which columns hold numbers; the header is the line of words above the first such row.
 */
final class Layout {
  private static final Pattern UNIT =
      Pattern.compile(
          "|-|%|\\(.*\\)|\\[.*\\]|°[CF]?|[nµμumckMG]?(s|m|g|V|A|K|N|Pa|Hz|J|W|L|mol)(/\\w+|[²³])?|min|h");

  private final String text;
  private final char separator;
  private final Format format;
  private final Source source;
  private final List<Line> all;
  private final List<Line> lines;
  private final int width;
  private final int[] numeric;

  /** The line of names, if there is one, and the rows. */
  record Parts(@Nullable Line header, List<Line> rows) {}

  Layout(String text, char separator, Format format, Source source) {
    this.text = text;
    this.separator = separator;
    this.format = format;
    this.source = source;
    Lexer lexer = new Lexer(text, separator, format);
    all = lexer.lines(Integer.MAX_VALUE);
    if (lexer.unclosedQuote() > 0) {
      int line = lexer.unclosedQuote();
      throw source.fault(line, "a quote opens and never closes.", "skip(" + line + ")");
    }
    lines = all.stream().filter(line -> !line.comment()).toList();
    if (format.header > 0 && (lines.isEmpty() || lines.get(0).number() != format.header)) {
      throw source.fault(
          format.header, "the line given as the header is empty or absent.", "header(line)");
    }
    if (lines.isEmpty()) {
      throw source.fault(1, "the file holds no table: it is empty, or all comments.");
    }
    List<Line> tail = Separators.tail(lines);
    width =
        tail.stream()
            .collect(Collectors.groupingBy(line -> line.cells().size(), Collectors.counting()))
            .entrySet()
            .stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .orElseThrow()
            .getKey();
    numeric = IntStream.range(0, width).filter(j -> holdsNumbers(tail, j)).toArray();
  }

  private boolean holdsNumbers(List<Line> tail, int column) {
    long numbers = tail.stream().filter(line -> Spellings.isNumber(line.cell(column))).count();
    return numbers > 0
        && numbers >= tail.stream().filter(line -> isWord(line.cell(column))).count();
  }

  Parts parts() {
    Parts parts;
    if (format.header == Format.NO_HEADER) {
      parts = new Parts(null, lines);
    } else if (format.header > 0) {
      parts = below(0);
    } else {
      parts = numeric.length == 0 ? wordsOnly() : detect();
    }
    refuseRowsInComments(parts);
    return separator == ' ' ? new Alignment(text, source).align(parts, width) : parts;
  }

  private Parts below(int header) {
    return new Parts(lines.get(header), lines.subList(header + 1, lines.size()));
  }

  private Parts wordsOnly() {
    int most = lines.stream().map(Line::filled).max(Comparator.naturalOrder()).orElseThrow();
    return below(first(line -> line.filled() >= Math.min(most, 2)));
  }

  private Parts detect() {
    int data = first(this::isData);
    int header = data - 1;
    while (header >= 0 && !(words(lines.get(header)) > 0 && namesOrTitle(lines.get(header)))) {
      header--;
    }
    if (header < 0) {
      return withoutPlainHeader(0);
    }
    Line names = lines.get(header);
    Line above = lines.get(Math.max(0, header - 1));
    boolean twoLines = above.number() + 1 == names.number() && looksLikeNames(above, names);
    if (twoLines && names.cells().stream().allMatch(cell -> UNIT.matcher(cell).matches())) {
      return new Parts(above, below(header).rows());
    }
    if (numeric.length > 1 && names.width() == 1) {
      return withoutPlainHeader(header + 1); // One cell above several columns is a title.
    }
    if (!twoLines) {
      return below(header);
    }
    boolean titleAbove =
        width == 1
            ? above.cell(0).contains(" ")
            : separator == ' ' || (isProse(above) && !isProse(names));
    if (titleAbove) {
      return below(header);
    }
    throw source.fault(
        names.number(),
        "both this line and the one above could name the columns.",
        "header(" + names.number() + ")",
        "header(" + above.number() + ").skip(" + names.number() + ")");
  }

  /** Words with no number under a numeric column; aligned titles may hold a number anywhere. */
  private boolean namesOrTitle(Line line) {
    return numbers(line) == 0 || (separator == ' ' && line.cells().size() > width);
  }

  private boolean looksLikeNames(Line above, Line names) {
    return words(above) == numeric.length
        && above.width() >= names.width()
        && above.width() <= width
        && above.filled() >= names.filled();
  }

  private static boolean isProse(Line line) {
    return line.cells().stream().anyMatch(cell -> cell.matches("(?s).*\\p{L} [\\p{L}\\d].*"));
  }

  /** The lines from here on begin with numbers: some names are numbers, or there are no names. */
  private Parts withoutPlainHeader(int from) {
    Line first = lines.get(from);
    if (words(first) > 0) {
      return below(from);
    }
    List<Line> rows = lines.subList(from, lines.size());
    int index = all.indexOf(first);
    Line remark = all.get(Math.max(0, index - 1));
    if (remark.comment()
        && words(remark) == numeric.length
        && (separator == ' ' ? Alignment.names(text, remark, width).size() : remark.width())
            == first.width()) {
      return new Parts(remark, rows);
    }
    if (from > 0
        && separator == ','
        && width == 2
        && format.separator == Format.DETECT
        && rows.stream().allMatch(row -> Spellings.isNumber(String.join(",", row.cells()), ','))) {
      throw source.fault(
          first.number(),
          "the comma may be a decimal mark or stand between two columns.",
          "decimal(',')",
          "separator(',')");
    }
    if (first.cells().stream().anyMatch(cell -> isWord(cell) && !Spellings.isTemporal(cell))) {
      throw source.fault(
          first.number(),
          "this may be a row, or names of which some are numbers.",
          "header(" + first.number() + ")",
          "noHeader()");
    }
    return new Parts(null, rows);
  }

  /** A label such as #7 at the start of a row must not make the row vanish. */
  private void refuseRowsInComments(Parts parts) {
    Line header = parts.header();
    if (format.comment != null || header == null || (numeric.length > 0 && numeric[0] == 0)) {
      return;
    }
    for (Line line : all) {
      if (line.comment()
          && line.number() > header.number()
          && (parts.rows().isEmpty() ? line.width() == width && line.hasNumber() : isData(line))) {
        throw source.fault(
            line.number(),
            "this may be a comment or a row.",
            "comment(\"\")",
            "skip(" + line.number() + ")");
      }
    }
  }

  private boolean isData(Line line) {
    return numbers(line) > 0
        && words(line) == 0
        && (separator != ' ' || line.cells().size() == width);
  }

  private int first(Predicate<Line> test) {
    return IntStream.range(0, lines.size())
        .filter(i -> test.test(lines.get(i)))
        .findFirst()
        .orElse(lines.size() - 1);
  }

  private long numbers(Line line) {
    return IntStream.of(numeric).filter(j -> Spellings.isNumber(line.cell(j))).count();
  }

  private long words(Line line) {
    return IntStream.of(numeric).filter(j -> isWord(line.cell(j))).count();
  }

  private boolean isWord(String cell) {
    return !Spellings.isNumber(cell)
        && !Spellings.isMissing(cell)
        && !format.missing.contains(cell);
  }
}
