package dev.secant.view.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.LongColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Small Tablesaw tables, built and reshaped in one expression. */
public final class Tables {
  private Tables() {}

  /**
   * A table from rows. A column holds integers, doubles or booleans if all its values do, and text
   * otherwise; null is a missing value.
   *
   * @param columns the columns' names, separated by commas
   */
  public static Table of(String columns, List<? extends List<?>> rows) {
    return of(Arrays.stream(columns.split(",", -1)).map(String::strip).toList(), rows);
  }

  /** A table with one row for each item, as the function gives it. */
  public static <T> Table of(
      String columns, Iterable<T> items, Function<? super T, ? extends List<?>> row) {
    List<List<?>> rows = new ArrayList<>();
    items.forEach(item -> rows.add(row.apply(item)));
    return of(columns, rows);
  }

  /** A table from rows, with the columns' names in a list. */
  public static Table of(List<String> columns, List<? extends List<?>> rows) {
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).size() != columns.size()) {
        throw new IllegalArgumentException(
            "Row "
                + (i + 1)
                + " has "
                + Numbers.count(rows.get(i).size(), "value")
                + ", but the columns are "
                + columns
                + ".");
      }
    }
    Table table = Table.create("");
    Set<String> taken = new HashSet<>();
    for (int j = 0; j < columns.size(); j++) {
      List<@Nullable Object> values = new ArrayList<>();
      for (List<?> row : rows) {
        values.add(row.get(j));
      }
      table.addColumns(typed(distinct(columns.get(j), taken), values));
    }
    return table;
  }

  /**
   * Spreads a long table out: a row for each combination of the row keys, and a column for each
   * value of the column key, both in order of first appearance. Nothing is summed or averaged, so
   * two values for one cell are refused.
   *
   * @param rowKeys names of columns, separated by commas
   */
  public static Table pivot(Table table, String rowKeys, String columnKey, String value) {
    List<Column<?>> keys = new ArrayList<>();
    for (String name :
        table.containsColumn(rowKeys) ? new String[] {rowKeys} : rowKeys.split(",")) {
      keys.add(column(table, name.strip()));
    }
    Column<?> across = column(table, columnKey);
    Column<?> values = column(table, value);
    Map<List<?>, Integer> firstRows = new LinkedHashMap<>();
    Map<String, Map<List<?>, Integer>> cells = new LinkedHashMap<>();
    for (int i = 0; i < table.rowCount(); i++) {
      int row = i;
      List<?> key = keys.stream().map(column -> column.get(row)).toList();
      firstRows.putIfAbsent(key, i);
      if (cells.computeIfAbsent(label(across, i), k -> new LinkedHashMap<>()).put(key, i) != null) {
        throw new IllegalArgumentException(
            "Two rows give a value for "
                + key
                + " and "
                + label(across, i)
                + ". Add a row key, or filter the table.");
      }
    }
    int[] rows = firstRows.values().stream().mapToInt(i -> i).toArray();
    Table pivot = Table.create(value);
    Set<String> taken = new HashSet<>();
    keys.forEach(key -> pivot.addColumns(key.subset(rows).setName(distinct(key.name(), taken))));
    cells.forEach(
        (name, sources) -> {
          List<@Nullable Integer> indices = new ArrayList<>();
          firstRows.keySet().forEach(key -> indices.add(sources.get(key)));
          pivot.addColumns(gather(values, indices).setName(distinct(name, taken)));
        });
    return pivot;
  }

  private static <T> Column<T> gather(Column<T> source, List<@Nullable Integer> indices) {
    Column<T> column = source.emptyCopy();
    for (Integer index : indices) {
      if (index == null || source.isMissing(index)) {
        column.appendMissing();
      } else {
        column.append(source, index);
      }
    }
    return column;
  }

  /** Tablesaw ignores case in names, so a name that is taken gets a number. */
  static String distinct(String name, Set<String> taken) {
    String free = name;
    for (int copy = 2; !taken.add(free.toLowerCase(Locale.ROOT)); copy++) {
      free = name + " (" + copy + ")";
    }
    return free;
  }

  private static Column<?> typed(String name, List<@Nullable Object> values) {
    List<Object> present = values.stream().filter(Objects::nonNull).toList();
    if (present.stream().allMatch(v -> v instanceof Integer)) {
      return fill(IntColumn.create(name), values, v -> (Integer) v);
    } else if (present.stream().allMatch(v -> v instanceof Integer || v instanceof Long)) {
      return fill(LongColumn.create(name), values, v -> ((Number) v).longValue());
    } else if (present.stream().allMatch(v -> v instanceof Number)) {
      return fill(DoubleColumn.create(name), values, v -> ((Number) v).doubleValue());
    } else if (present.stream().allMatch(v -> v instanceof Boolean)) {
      return fill(BooleanColumn.create(name), values, v -> (Boolean) v);
    }
    return fill(StringColumn.create(name), values, Tables::text);
  }

  private static <T> Column<T> fill(
      Column<T> column, List<@Nullable Object> values, Function<Object, T> convert) {
    for (Object value : values) {
      if (value == null) {
        column.appendMissing();
      } else {
        column.append(convert.apply(value));
      }
    }
    return column;
  }

  /** A constant as words: ITERATION_LIMIT is "iteration limit". */
  public static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** A value as it reads in a cell of text. */
  static String text(Object value) {
    if (value instanceof double[] vector) {
      return Numbers.vector(vector);
    }
    return value instanceof Double number ? Numbers.format(number) : value.toString();
  }

  /** A cell as the name of a group. A number is prefixed with the name of its column. */
  static String label(Column<?> column, int row) {
    if (column.isMissing(row) || column.get(row) == null) {
      return "no " + column.name();
    }
    Object value = column.get(row);
    String text = value instanceof Double number ? Numbers.format(number, 12) : text(value);
    return value instanceof Number || value instanceof Boolean
        ? column.name() + " = " + text
        : text;
  }

  static Column<?> column(Table table, String name) {
    if (table.columnNames().stream().noneMatch(name::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "The table has no column \"" + name + "\". Its columns are " + table.columnNames() + ".");
    }
    return table.column(name);
  }

  static double[] numbers(Table table, String name) {
    if (!(column(table, name) instanceof NumericColumn<?> numbers)) {
      throw new IllegalArgumentException(
          "Column \""
              + name
              + "\" does not hold numbers. Plot a numeric column, and group by this one.");
    }
    double[] values = new double[numbers.size()];
    Arrays.setAll(values, i -> numbers.isMissing(i) ? Double.NaN : numbers.getDouble(i));
    return values;
  }
}
