package dev.secant.io.internal;

import dev.secant.io.internal.Layout.Parts;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.InstantColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.api.TimeColumn;
import tech.tablesaw.columns.Column;

/** Names a file's columns and gives each its type. */
final class Columns {
  private final List<Line> rows;
  private final Format format;
  private final Source source;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();

  Columns(Parts parts, Format format, Source source) {
    this.rows = parts.rows();
    this.format = format;
    this.source = source;
    Line header = parts.header();
    int width = (header == null ? rows.get(0) : header).cells().size();
    for (Line row : rows) {
      if (row.width() > width) {
        throw source.fault(
            row.number(),
            "there are "
                + row.width()
                + " cells for "
                + width
                + " columns. A cell that holds the separator needs quotes.",
            "separator(character)",
            "skip(" + row.number() + ")");
      }
    }
    Set<String> taken = new HashSet<>();
    for (int j = 0; j < width; j++) {
      String name = header == null ? "" : CsvCells.unguarded(header.cell(j));
      String stem = name.isEmpty() ? "C" + (j + 1) : name;
      String free = stem;
      // Tablesaw ignores case in names.
      for (int copy = 2; !taken.add(free.toLowerCase(Locale.ROOT)); copy++) {
        free = stem + " (" + copy + ")";
      }
      names.add(free);
      if (!name.isEmpty() || find(j, cell -> !cell.isEmpty()).isPresent()) {
        kept.add(j);
      }
    }
    for (String name : format.text) {
      if (!names.contains(name)) {
        throw source.fault(
            header == null ? 1 : header.number(),
            "text(...) names " + Source.quote(name) + ", but the columns are " + names + ".");
      }
    }
  }

  Table table(String name, char separator) {
    List<Integer> numeric = kept.stream().filter(this::isNumeric).toList();
    char decimal = format.decimal == Format.DETECT ? decimal(numeric, separator) : format.decimal;
    Table table = Table.create(name);
    for (int j : kept) {
      table.addColumns(numeric.contains(j) ? numbers(j, decimal) : other(j));
    }
    return table;
  }

  private boolean isNumeric(int column) {
    String name = names.get(column);
    if (format.text.contains(name)) {
      return false;
    }
    Predicate<String> isWord = cell -> !isMissing(cell) && !Spellings.isNumber(cell);
    long words = count(column, isWord);
    if (words == 0) {
      return rows.isEmpty() || find(column, cell -> !cell.isEmpty()).isPresent();
    }
    if (format.mixedIsText || words > count(column, Spellings::isNumber)) {
      return false;
    }
    Line row = find(column, isWord).orElseThrow();
    String cell = Source.quote(row.cell(column));
    throw source.fault(
        row.number(),
        cell + " is not a number, unlike the rest of column " + Source.quote(name) + ".",
        "missing(" + cell + ")",
        "text(" + Source.quote(name) + ") or .skip(" + row.number() + ")");
  }

  /** 1,5 can only have a decimal comma and 1.5 a point; 1,500 and 1.500 could have either. */
  private char decimal(List<Integer> numeric, char separator) {
    Optional<Found> comma = find(numeric, cell -> cell.indexOf(',') >= 0);
    if (comma.isEmpty()) {
      return '.';
    }
    Optional<Found> onlyComma = find(numeric, cell -> !Spellings.isNumber(cell, '.'));
    Optional<Found> onlyPoint = find(numeric, cell -> !Spellings.isNumber(cell, ','));
    Optional<Found> point = find(numeric, cell -> cell.indexOf('.') >= 0 && cell.indexOf(',') < 0);
    if (onlyComma.isEmpty() && onlyPoint.isPresent()) {
      return '.';
    }
    if (point.isEmpty() && onlyPoint.isEmpty() && (onlyComma.isPresent() || separator == ';')) {
      return ',';
    }
    Found doubt = onlyPoint.or(() -> point).or(() -> comma).orElseThrow();
    throw source.fault(
        doubt.line,
        onlyPoint.isPresent()
            ? Source.quote(doubt.cell)
                + " has a decimal point, but line "
                + onlyComma.orElseThrow().line
                + " has a decimal comma."
            : "the mark in " + Source.quote(doubt.cell) + " may set off decimals or thousands.",
        "decimal(',')",
        "decimal('.')");
  }

  private Column<?> numbers(int column, char decimal) {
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
        throw source.fault(
            rows.get(i).number(),
            Source.quote(cell) + " is not a number with the decimal mark '" + decimal + "'.",
            "text(" + Source.quote(names.get(column)) + ")");
      }
    }
    // Whole numbers too long for a double would lose digits, so they stay whole.
    Optional<Column<?>> whole =
        large
            ? parsed(LongColumn.create(names.get(column)), column, Long::valueOf)
            : Optional.empty();
    return whole.orElseGet(() -> DoubleColumn.create(names.get(column), values));
  }

  private Column<?> other(int column) {
    String name = names.get(column);
    Optional<Column<?>> typed = Optional.empty();
    if (!format.text.contains(name) && find(column, cell -> !isMissing(cell)).isPresent()) {
      if (find(column, cell -> !isMissing(cell) && !Spellings.isBoolean(cell)).isEmpty()) {
        typed = parsed(BooleanColumn.create(name), column, Boolean::valueOf);
      } else if (find(column, cell -> !isMissing(cell) && !Spellings.isTemporal(cell)).isEmpty()) {
        typed =
            parsed(DateColumn.create(name), column, LocalDate::parse)
                .or(
                    () ->
                        parsed(
                            DateTimeColumn.create(name),
                            column,
                            cell -> LocalDateTime.parse(cell.replace(' ', 'T'))))
                .or(() -> parsed(InstantColumn.create(name), column, Instant::parse))
                .or(() -> parsed(TimeColumn.create(name), column, LocalTime::parse));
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
    } catch (DateTimeParseException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  private boolean isMissing(String cell) {
    return Spellings.isMissing(cell) || format.missing.contains(cell);
  }

  private long count(int column, Predicate<String> test) {
    return rows.stream().filter(row -> test.test(row.cell(column))).count();
  }

  private Optional<Line> find(int column, Predicate<String> test) {
    return rows.stream().filter(row -> test.test(row.cell(column))).findFirst();
  }

  private Optional<Found> find(List<Integer> columns, Predicate<String> test) {
    return columns.stream()
        .flatMap(
            j ->
                find(j, cell -> !isMissing(cell) && test.test(cell))
                    .map(row -> new Found(row.number(), row.cell(j)))
                    .stream())
        .findFirst();
  }

  private record Found(int line, String cell) {}
}
