package dev.secant.io.internal;

import dev.secant.io.internal.Layout.Parts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** Names a file's columns and gives each its type. */
final class Columns {
  /** Estimates of what Tablesaw holds for a column, and for a cell in a dictionary of strings. */
  private static final int COLUMN_BYTES = 600;

  private static final int TEXT_CELL_BYTES = 100;
  private static final double SUM_TOLERANCE = 1e-9;
  private static final int MOST_WORDS_IN_ADVICE = 12;

  private final Reading reading;
  private final Parts parts;
  private final List<Line> rows;
  private final Format format;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();

  Columns(Reading reading, Parts parts) {
    this.reading = reading;
    this.parts = parts;
    rows = parts.rows();
    format = reading.format();
    Line header = parts.header();
    int width = (header == null ? rows.get(0) : header).size();
    refuseWideRows(width);
    reading.source().reserve(width * (COLUMN_BYTES + (double) Double.BYTES * rows.size()));
    Set<String> taken = new HashSet<>();
    Map<String, Integer> copies = new HashMap<>();
    for (int j = 0; j < width; j++) {
      String name = header == null ? "" : CsvCells.unguarded(header.cell(j));
      String stem = name.isEmpty() ? "C" + (j + 1) : name;
      String free = stem;
      // Tablesaw ignores case in names.
      while (!taken.add(free.toLowerCase(Locale.ROOT))) {
        free =
            stem + " (" + (copies.merge(stem.toLowerCase(Locale.ROOT), 1, Integer::sum) + 1) + ")";
      }
      names.add(free);
      if (!name.isEmpty() || find(j, cell -> !cell.isEmpty()).isPresent()) {
        kept.add(j);
      }
    }
    for (String name : format.text) {
      if (!names.contains(name)) {
        throw reading.fault(
            header == null ? rows.get(0) : header,
            "text(...) names " + Source.quote(name) + ", but the columns are " + names + ".");
      }
    }
  }

  private void refuseWideRows(int width) {
    List<Line> wide = rows.stream().filter(row -> row.width() > width).toList();
    if (!wide.isEmpty()) {
      Line row = wide.get(0);
      throw reading.fault(
          row,
          "there are "
              + row.width()
              + " cells for "
              + width
              + " columns. A cell that holds the separator needs quotes.",
          wide.size() < rows.size() ? Alignment.skipping(wide) : Alignment.withoutHeader(rows));
    }
  }

  FileTable table() {
    Set<Integer> numeric = numericColumns();
    char decimal = format.decimal == Format.DETECT ? decimal(numeric) : format.decimal;
    find(numeric, cell -> cell.endsWith("%"))
        .ifPresent(
            found ->
                reading.remark(
                    "Percentages, such as %s, are divided by 100.", Source.quote(found.cell)));
    List<Column<?>> columns = new ArrayList<>();
    for (int j : kept) {
      columns.add(numeric.contains(j) ? numbers(j, decimal) : other(j));
    }
    if (endsWithSums(columns)) {
      int line = rows.get(rows.size() - 1).number();
      reading.remark(
          "Line %s is kept as a row, but holds the sums of the rows above. To drop it, use tableFormat().skip(%s).",
          line);
    }
    return new FileTable(reading.source().name(), columns, parts.skipped(), reading.remarks());
  }

  /** Whether each number of the last row is the sum of its column, whatever the row is called. */
  private boolean endsWithSums(List<Column<?>> columns) {
    int last = rows.size() - 1;
    int sums = 0; // Of at least three rows, since 1, 2, 3 is more often a count.
    for (Column<?> column : columns) {
      if (last > 2 && column instanceof DoubleColumn numbers && !numbers.isMissing(last)) {
        double[] values = numbers.asDoubleArray();
        double sum = Arrays.stream(values, 0, last).filter(v -> !Double.isNaN(v)).sum();
        if (!(Math.abs(sum - values[last]) <= SUM_TOLERANCE * Math.abs(sum))) {
          return false;
        }
        sums += sum == 0 ? 0 : 1;
      }
    }
    return sums > 0 && !format.kept.contains(rows.get(last).number());
  }

  /** The columns of numbers. One that also has a few words is refused. */
  private Set<Integer> numericColumns() {
    Set<Integer> numeric = new LinkedHashSet<>();
    List<Integer> mixed = new ArrayList<>();
    for (int j : kept) {
      if (format.text.contains(names.get(j))) {
        continue;
      }
      long words = count(j, this::isWord);
      if (words == 0 && (rows.isEmpty() || find(j, cell -> !cell.isEmpty()).isPresent())) {
        numeric.add(j);
      } else if (words > 0 && !format.verbatim && words <= count(j, Spellings::isNumber)) {
        mixed.add(j);
      }
    }
    if (!mixed.isEmpty()) {
      throw wordsAmongNumbers(mixed);
    }
    return numeric;
  }

  private Fault wordsAmongNumbers(List<Integer> mixed) {
    List<Line> faulty =
        rows.stream().filter(row -> mixed.stream().anyMatch(j -> isWord(row.cell(j)))).toList();
    Line row = faulty.get(0);
    int column = mixed.stream().filter(j -> isWord(row.cell(j))).findFirst().orElseThrow();
    String[] words =
        faulty.stream()
            .flatMap(line -> mixed.stream().map(line::cell))
            .filter(this::isWord)
            .distinct()
            .limit(MOST_WORDS_IN_ADVICE)
            .toArray(String[]::new);
    return reading.fault(
        row,
        Source.quote(row.cell(column))
            + " is not a number, unlike the rest of column "
            + Source.quote(names.get(column))
            + ".",
        f -> f.missing(words),
        f -> f.text(mixed.stream().map(names::get).toArray(String[]::new)),
        Alignment.skipping(faulty));
  }

  /** 1,5 and 1.200.000 need a decimal comma, and 1.5 a point; 1,500 and 1.500 allow either. */
  private char decimal(Set<Integer> numeric) {
    Optional<Found> onlyComma = find(numeric, cell -> !Spellings.isNumber(cell, '.'));
    Optional<Found> comma = find(numeric, cell -> cell.indexOf(',') >= 0);
    boolean semicolons = reading.separator() == ';';
    if (comma.isEmpty() && onlyComma.isEmpty() && !semicolons) {
      return '.';
    }
    Optional<Found> onlyPoint = find(numeric, cell -> !Spellings.isNumber(cell, ','));
    Optional<Found> point = find(numeric, cell -> cell.indexOf('.') >= 0 && cell.indexOf(',') < 0);
    if (onlyPoint.isPresent()) {
      if (onlyComma.isEmpty()) {
        return '.';
      }
      Found other = onlyComma.get();
      throw reading
          .source()
          .fault(
              onlyPoint.get().line,
              Source.quote(onlyPoint.get().cell)
                  + " has a decimal point, but "
                  + Source.quote(other.cell)
                  + " in line "
                  + other.line
                  + " cannot have one.",
              f -> f.decimal(','),
              f -> f.decimal('.'));
    }
    if (comma.isEmpty() && onlyComma.isEmpty()) {
      point.ifPresent(
          found ->
              reading.remark(
                  "The point in %s is read as a decimal mark. If it groups thousands, use tableFormat().decimal(',').",
                  Source.quote(found.cell)));
      return '.';
    }
    boolean pointsGroup =
        find(numeric, cell -> cell.indexOf('.') >= 0 && !Spellings.isNumber(cell, '.')).isPresent();
    if (pointsGroup || (point.isEmpty() && (onlyComma.isPresent() || semicolons))) {
      return ',';
    }
    Found doubt = point.or(() -> comma).orElseThrow();
    throw reading
        .source()
        .fault(
            doubt.line,
            "the mark in " + Source.quote(doubt.cell) + " may set off decimals or thousands.",
            f -> f.decimal(','),
            f -> f.decimal('.'));
  }

  private Column<?> numbers(int column, char decimal) {
    String name = names.get(column);
    double[] values = new double[rows.size()];
    boolean large = false;
    // A code such as -999 is missing however the file writes it.
    List<Double> codes =
        format.missing.stream()
            .filter(Spellings::isNumber)
            .map(
                code ->
                    Spellings.parse(
                        code,
                        Spellings.isNumber(code, decimal) ? decimal : decimal == '.' ? ',' : '.'))
            .toList();
    for (int i = 0; i < values.length; i++) {
      String cell = rows.get(i).cell(column);
      if (isMissing(cell)) {
        values[i] = Double.NaN;
      } else if (format.decimal == Format.DETECT || Spellings.isNumber(cell, decimal)) {
        double value = Spellings.parse(cell, decimal);
        values[i] = !codes.isEmpty() && codes.contains(value) ? Double.NaN : value;
        large |= Math.abs(values[i]) >= 0x1p53;
      } else {
        throw reading.fault(
            rows.get(i),
            Source.quote(cell) + " is not a number with the decimal mark '" + decimal + "'.",
            f -> f.text(name));
      }
    }
    // Whole numbers too long for a double would lose digits, so they stay whole.
    Optional<Column<?>> whole =
        large ? parsed(LongColumn.create(name), column, Long::valueOf) : Optional.empty();
    return whole.orElseGet(() -> DoubleColumn.create(name, values));
  }

  private Column<?> other(int column) {
    String name = names.get(column);
    reading.source().reserve((double) TEXT_CELL_BYTES * rows.size());
    Optional<Column<?>> typed = Optional.empty();
    if (!format.text.contains(name) && find(column, cell -> !isMissing(cell)).isPresent()) {
      if (find(column, cell -> !isMissing(cell) && !Spellings.isBoolean(cell)).isEmpty()) {
        typed = parsed(BooleanColumn.create(name), column, Boolean::valueOf);
      } else if (find(column, cell -> !isMissing(cell) && !Dates.isTemporal(cell)).isEmpty()) {
        List<String> cells =
            rows.stream().map(row -> row.cell(column)).map(c -> isMissing(c) ? "" : c).toList();
        typed = Dates.column(name, cells, reading);
      }
    }
    return typed.orElseGet(
        () -> StringColumn.create(name, rows.stream().map(row -> text(row.cell(column))).toList()));
  }

  /** Among words, a dash or a question mark may mean something, so fewer spellings are missing. */
  private String text(String cell) {
    boolean missing = cell.equals("NA") || cell.equalsIgnoreCase("N/A") || cell.equals("NaN");
    return missing || format.missing.contains(cell) ? "" : CsvCells.unguarded(cell);
  }

  private <T> Optional<Column<?>> parsed(Column<T> empty, int column, Function<String, T> parser) {
    try {
      for (Line row : rows) {
        if (isMissing(row.cell(column))) {
          empty.appendMissing();
        } else {
          empty.append(parser.apply(row.cell(column)));
        }
      }
      return Optional.of(empty);
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private boolean isMissing(String cell) {
    return Spellings.isMissing(cell) || format.missing.contains(cell);
  }

  private boolean isWord(String cell) {
    return !Spellings.isNumber(cell) && !isMissing(cell);
  }

  private long count(int column, Predicate<String> test) {
    return rows.stream().filter(row -> test.test(row.cell(column))).count();
  }

  private Optional<Line> find(int column, Predicate<String> test) {
    return rows.stream().filter(row -> test.test(row.cell(column))).findFirst();
  }

  private Optional<Found> find(Set<Integer> columns, Predicate<String> test) {
    return columns.stream()
        .flatMap(
            j ->
                find(j, cell -> test.test(cell) && !isMissing(cell))
                    .map(row -> new Found(row.number(), row.cell(j)))
                    .stream())
        .findFirst();
  }

  private record Found(int line, String cell) {}
}
