package dev.secant.io.internal;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the rows of a file look like, judged by records that lie well below any preamble. */
final class Shape {
  private final Format format;
  private final int size;
  private final int width;
  private final int[] numeric;
  private final boolean hasPercentages;

  Shape(List<Line> records, Format format) {
    this.format = format;
    List<Line> sample = Separators.tail(records);
    List<Line> plain = sample.stream().filter(line -> !Spellings.isTotal(line.label())).toList();
    List<Line> tail = plain.isEmpty() ? sample : plain;
    size =
        tail.stream()
            .collect(Collectors.groupingBy(Line::size, Collectors.counting()))
            .entrySet()
            .stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .orElseThrow()
            .getKey();
    width = Math.min(size, tail.stream().mapToInt(Line::width).max().orElseThrow());
    hasPercentages = tail.stream().anyMatch(line -> line.contains('%'));
    List<Line> usual = tail.stream().filter(line -> line.size() == size).toList();
    numeric = IntStream.range(0, size).filter(j -> holdsNumbers(usual, j)).toArray();
  }

  private boolean holdsNumbers(List<Line> tail, int column) {
    long numbers = tail.stream().filter(line -> Spellings.isNumber(line.cell(column))).count();
    return numbers > 0
        && numbers >= tail.stream().filter(line -> isWord(line.cell(column))).count();
  }

  /** The usual number of cells. */
  int size() {
    return size;
  }

  /** The same, without empty cells at the end. */
  int width() {
    return width;
  }

  /** How many columns hold numbers. */
  int numericColumns() {
    return numeric.length;
  }

  boolean beginsWithNumber() {
    return numeric.length > 0 && numeric[0] == 0;
  }

  /** How many of the numeric columns have a number in this line. */
  long numbers(Line line) {
    return within(line).filter(j -> isNumber(line.cell(j))).count();
  }

  /** How many of the numeric columns have a word in this line. */
  long words(Line line) {
    return within(line).filter(j -> isWord(line.cell(j))).count();
  }

  /** The distinct words that this line has in numeric columns. */
  String[] wordsAmongNumbers(Line line) {
    return within(line).mapToObj(line::cell).filter(this::isWord).distinct().toArray(String[]::new);
  }

  /** Whether the numeric columns have words and no number in this line. */
  boolean isText(Line line) {
    return numbers(line) == 0 && words(line) > 0;
  }

  /** Whether the numeric columns have numbers and no word in this line. */
  boolean isData(Line line) {
    return numbers(line) > 0 && words(line) == 0;
  }

  /** Whether the line has something in a column that is not numeric. */
  boolean hasLabel(Line line) {
    return line.filled() > within(line).filter(j -> !line.cell(j).isEmpty()).count();
  }

  boolean isWord(String cell) {
    return !isNumber(cell) && !Spellings.isMissing(cell) && !format.missing.contains(cell);
  }

  /** Above plain numbers, "25%" is the name of a quantile. */
  private boolean isNumber(String cell) {
    return Spellings.isNumber(cell) && (hasPercentages || !cell.endsWith("%"));
  }

  private IntStream within(Line line) {
    return IntStream.of(numeric).takeWhile(j -> j < line.size());
  }
}
