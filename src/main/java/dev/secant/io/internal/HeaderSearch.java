package dev.secant.io.internal;

import dev.secant.io.TableFormat;
import dev.secant.io.internal.Line.Kind;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a table begins: its header is the line of words above the first row of numbers. If
 * two lines could be the header, the file is refused.
 */
final class HeaderSearch {
  private static final Pattern PROSE = Pattern.compile("\\p{L} [\\p{L}\\d]");
  private static final Pattern SENTENCE = Pattern.compile("\\p{Lu}\\p{Ll}++(?: \\p{Ll}{3,}+)++");

  /** The line of names, if there is one, and the index of the first record below it. */
  record Start(@Nullable Line header, int firstRow) {}

  private final Reading reading;
  private final List<Line> all;
  private final List<Line> records;
  private final Shape shape;

  HeaderSearch(Reading reading, List<Line> all, List<Line> records, Shape shape) {
    this.reading = reading;
    this.all = all;
    this.records = records;
    this.shape = shape;
  }

  Start find() {
    if (shape.numericColumns() == 0) {
      int most = Math.min(2, records.stream().mapToInt(Line::filled).max().orElseThrow());
      return at(indices().filter(i -> records.get(i).filled() >= most).findFirst().orElse(0));
    }
    int data = indices().filter(this::isFullRow).findFirst().orElse(records.size() - 1);
    int lowest = textAbove(data);
    for (int i = data + 1; i < Math.min(records.size() - 1, Separators.SAMPLE); i++) {
      if (endsPreamble(i, lowest)) {
        lowest = i;
      }
    }
    return lowest < 0 ? withoutNames(0) : amongTextLines(lowest);
  }

  private IntStream indices() {
    return IntStream.range(0, records.size());
  }

  private Start at(int header) {
    Line line = records.get(header);
    if (line.hasNumber() && !(line.cell(0).isEmpty() && counts(line, 1))) {
      reading.remark(
          "Line %s names the columns, although it holds numbers. If it is a row, use tableFormat().noHeader().",
          line.number());
    }
    return new Start(records.get(header), header + 1);
  }

  private boolean isFullRow(int index) {
    Line line = records.get(index);
    return shape.isData(line)
        && (reading.spaced() ? line.size() == shape.size() : line.size() >= shape.width());
  }

  /** The nearest line of words. Lines with numbers, or with missing values only, may be rows. */
  private int textAbove(int row) {
    int index = row - 1;
    while (index >= 0 && !isText(records.get(index))) {
      index--;
    }
    return index;
  }

  /** Between spaces, a label of two words shifts the numbers out of their columns. */
  private boolean isText(Line line) {
    return shape.isText(line)
        && !(reading.spaced()
            && line.size() > shape.size()
            && Spellings.isNumber(line.cell(line.size() - 1)));
  }

  /** Whether a line of names follows lines of numbers, which are then a preamble. */
  private boolean endsPreamble(int index, int earlier) {
    Line line = records.get(index);
    if (shape.words(line) < shape.numericColumns()
        || !fits(line)
        || (!reading.spaced() && line.width() != shape.width())
        || IntStream.range(index + 1, Math.min(records.size(), index + 4))
            .noneMatch(this::isFullRow)
        || IntStream.rangeClosed(Math.max(0, earlier - 2), earlier)
            .anyMatch(i -> records.get(i).hasSameCells(line))) {
      return false;
    }
    Line before = records.get(index - 1);
    boolean sameTable = earlier >= 0 && records.get(earlier).size() == line.size();
    if (shape.numericColumns() == 1
        && earlier < 0
        && line.number() == before.number() + 1
        && index < records.size() - index) {
      throw reading.fault(
          line,
          "this may be the header, or a row with a word for a number.",
          f -> f.header(line.number()),
          TableFormat::noHeader);
    }
    if (shape.numericColumns() == 1) {
      // One word among numbers is more often a faulty value than a name.
      return line.number() > before.number() + 1 && index - earlier < records.size() - index;
    }
    if (sameTable && shape.isData(before) && before.size() == line.size()) {
      throw reading.fault(
          line,
          "this may be a row with words for numbers, or the header of a second table.",
          f -> f.missing(shape.wordsAmongNumbers(line)),
          f -> f.header(line.number()),
          f -> f.lastLine(line.number() - 1),
          f -> f.skip(line.number()));
    }
    return !isText(before) || earlier != index - 1 || !Spellings.areUnits(line.cells());
  }

  /** Whether a line has about one name for each column. R writes none for its row names. */
  private boolean fits(Line line) {
    if (reading.spaced()) {
      int names = Alignment.names(reading.text(), line, shape.size()).size();
      return names == shape.size()
          || (names > shape.size()
              && records.stream().anyMatch(row -> row.size() == names && shape.isData(row)))
          || namesAllButRows(line);
    }
    return line.width() >= shape.width()
        || (line.width() > 1
            && line.width() >= Math.min(line.size(), shape.width()) - 1
            && line.size() >= shape.width() - 1)
        || (line.size() >= shape.width() && shape.words(line) == shape.numericColumns())
        || namesAllButRows(line);
  }

  private boolean namesAllButRows(Line line) {
    List<Line> tail = Separators.tail(records);
    return Alignment.lacksFirstName(reading, line, tail.stream().filter(shape::isData).toList());
  }

  /** Chooses among the adjacent lines of words that end at {@code lowest}. */
  private Start amongTextLines(int lowest) {
    int top = lowest;
    while (top > 0
        && records.get(top - 1).number() + 1 == records.get(top).number()
        && isText(records.get(top - 1))) {
      top--;
    }
    for (int i = top; i < lowest; i++) {
      Line names = records.get(i);
      Line units = records.get(i + 1);
      if (Spellings.areUnits(units.cells()) && fits(names) && 2 * names.filled() > units.filled()) {
        if (reading.spaced() && SENTENCE.matcher(names.in(reading.text()).strip()).matches()) {
          throw twoHeaders(i, lowest);
        }
        return at(i);
      }
    }
    int header = lowest;
    while (header > top && !fits(records.get(header))) {
      header--;
    }
    if (!fits(records.get(header))) {
      return withoutNames(lowest + 1);
    }
    int first = header;
    while (first > top && competes(records.get(first - 1), records.get(first))) {
      first--;
    }
    if (first < header) {
      throw twoHeaders(first, header);
    }
    return at(header);
  }

  /** Whether the upper line could be the header as well, and is not plainly a title. */
  private boolean competes(Line upper, Line lower) {
    if (upper.hasSameCells(lower)
        || upper.width() < lower.width()
        || upper.width() > shape.size()
        || upper.filled() < lower.filled()) {
      return false;
    }
    String text = upper.in(reading.text());
    if (shape.size() == 1) {
      return !text.contains(" ");
    }
    if (reading.spaced()) {
      return shape.hasLabel(lower) && text.strip().contains("  ");
    }
    return !(reading.separator() == ','
        && PROSE.matcher(text).find()
        && text.contains(", ")
        && !lower.in(reading.text()).contains(", "));
  }

  private Fault twoHeaders(int first, int last) {
    int upper = records.get(first).number();
    int lower = records.get(last).number();
    return reading.fault(
        records.get(last),
        "both this line and line " + upper + " could name the columns.",
        f -> f.header(lower),
        f -> f.header(upper).skip(IntStream.rangeClosed(upper + 1, lower).toArray()),
        f -> f.header(upper).keep(lower));
  }

  /** No line of words fits: the names are in a comment, or some are numbers, or there are none. */
  private Start withoutNames(int from) {
    int index = from;
    while (index < records.size() - 1 && isPreamble(records.get(index))) {
      index++;
    }
    Line first = records.get(index);
    if (shape.words(first) > 0) {
      return partlyNumbers(index);
    }
    Line commented = commentedNames(first);
    if (commented != null) {
      return new Start(commented, index);
    }
    List<Line> rows = records.subList(index, records.size());
    if (index > 0 && records.get(index - 1).size() == 1) {
      refuseSplitNumbers(rows);
    }
    if (rows.size() > 1) {
      Line second = rows.get(1);
      if (first.cell(0).isEmpty() && second.cell(0).equals("0") && counts(first, 1)) {
        return at(index); // The default index and names of pandas.
      }
      if ((counts(first, 0) && second.cells().stream().allMatch(cell -> cell.contains(".")))
          || (first.cell(0).isEmpty() && (shape.hasLabel(second) || second.cell(0).equals("0")))) {
        throw rowOrNames(first);
      }
    }
    if (first.cells().stream().anyMatch(cell -> shape.isWord(cell) && !Dates.isTemporal(cell))) {
      throw rowOrNames(first);
    }
    return new Start(null, index);
  }

  private boolean isPreamble(Line line) {
    if (reading.format().kept.contains(line.number())) {
      return false;
    }
    return reading.spaced()
        ? line.size() != shape.size()
            && (line.size() == 1 || (shape.words(line) > 0 && shape.beginsWithNumber()))
        : line.size() < shape.width()
            && (line.size() == 1 || line.cells().stream().anyMatch(shape::isWord));
  }

  /** Whether the cells from a column on are 0, 1, 2 and so on. */
  private static boolean counts(Line line, int from) {
    return line.size() > 1
        && IntStream.range(from, line.size())
            .allMatch(j -> line.cell(j).equals(Integer.toString(j - from)));
  }

  /** Names may be years or wavelengths, but one or two fractions suggest a row with a fault. */
  private Start partlyNumbers(int index) {
    Line line = records.get(index);
    long numbers = shape.numbers(line);
    if (numbers > 0) {
      if (line.size() != shape.size() && reading.spaced()
          || (numbers < 3
              && line.cells().stream()
                  .anyMatch(c -> Spellings.isNumber(c) && !c.matches("\\d+")))) {
        throw rowOrNames(line);
      }
    }
    return at(index);
  }

  private Fault rowOrNames(Line line) {
    return reading.fault(
        line,
        "this may be a row, or names of which some are numbers.",
        f -> f.header(line.number()),
        TableFormat::noHeader);
  }

  /** The names in the comment above the first row, or in the one above a comment of units. */
  private @Nullable Line commentedNames(Line firstRow) {
    int index = Collections.binarySearch(all, firstRow, (a, b) -> a.number() - b.number());
    Line names = null;
    while (--index >= 0 && all.get(index).kind() != Kind.RECORD) {
      Line line = all.get(index);
      if (line.kind() == Kind.COMMENT && line.width() > 0) {
        Line split = split(line, firstRow.width());
        if (split == null) {
          break;
        }
        names = split;
        if (!Spellings.areUnits(split.cells())) {
          break;
        }
      }
    }
    return names;
  }

  /** NumPy writes the header as it is given, so its separator need not be that of the rows. */
  private @Nullable Line split(Line comment, int width) {
    String joined = String.join(" ", comment.cells());
    List<List<String>> candidates =
        List.of(
            List.of(
                reading.spaced() || comment.size() == 1
                    ? joined.split("\\s*[,;]\\s*")
                    : new String[0]),
            reading.spaced() ? Alignment.names(reading.text(), comment, width) : comment.cells(),
            comment.size() == 1
                ? Alignment.names(
                    reading.text(), comment.with(List.of(joined.split("\\s+"))), width)
                : List.of());
    return candidates.stream()
        .map(comment::with)
        .filter(line -> line.width() == width && shape.words(line) == shape.numericColumns())
        .findFirst()
        .orElse(null);
  }

  /** Under a single name, "1,5" and "1 200" may each be one number. */
  private void refuseSplitNumbers(List<Line> rows) {
    char separator = reading.separator();
    if ((separator == ',' || separator == ' ')
        && shape.size() == 2
        && reading.format().separator == Format.DETECT
        && rows.stream().allMatch(row -> Spellings.isNumber(row.in(reading.text()).strip()))) {
      throw reading.fault(
          rows.get(0),
          "this may be one number or two columns.",
          f -> separator == ',' ? f.decimal(',') : f.separator(';'),
          f -> f.separator(separator));
    }
  }
}
