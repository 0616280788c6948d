package dev.secant.dsl.internal;

import dev.secant.formula.internal.Formula;
import dev.secant.run.internal.Figures;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Named columns of numbers, from a table or from arrays. A missing value is NaN.
 *
 * @param texts the cells of a column that does not hold numbers, empty where missing; or else null
 */
public record FitColumns(
    List<String> names,
    int rows,
    Function<String, double[]> reader,
    Function<String, String @Nullable []> texts) {
  public FitColumns(List<String> names, int rows, Function<String, double[]> reader) {
    this(names, rows, reader, name -> null);
  }

  public static FitColumns of(Table table) {
    List<String> names = List.copyOf(table.columnNames());
    return new FitColumns(
        names,
        table.rowCount(),
        name -> numbers(table.column(name)),
        name -> texts(table.column(name)));
  }

  public static FitColumns of(Map<String, double[]> arrays) {
    Map<String, double[]> held = Map.copyOf(arrays);
    List<String> names = held.keySet().stream().sorted().toList();
    int rows = held.values().stream().mapToInt(array -> array.length).max().orElse(0);
    return new FitColumns(names, rows, name -> held.getOrDefault(name, new double[0]).clone());
  }

  private static double[] numbers(Column<?> column) {
    if (column instanceof NumericColumn<?> numeric) {
      return numeric.asDoubleArray();
    }
    throw new IllegalArgumentException(
        "The column \""
            + column.name()
            + "\" has the type "
            + column.type().name()
            + ", but a formula needs numbers. If some cells hold remarks, tell readTable that they"
            + " are missing values.");
  }

  private static String @Nullable [] texts(Column<?> column) {
    return column instanceof NumericColumn
        ? null
        : IntStream.range(0, column.size())
            .mapToObj(row -> column.isMissing(row) ? "" : column.getString(row))
            .toArray(String[]::new);
  }

  /** Any column as text, which is empty where a value is missing. Whole numbers have no point. */
  String[] labels(String name) {
    String[] cells = names.contains(name) ? texts.apply(name) : null;
    return cells != null
        ? cells
        : Arrays.stream(get(name)).mapToObj(FitColumns::label).toArray(String[]::new);
  }

  private static String label(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e18;
    return whole ? Long.toString((long) value) : Double.isNaN(value) ? "" : Figures.exact(value);
  }

  /** A copy of a column. */
  double[] get(String name) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "There is no column \"" + name + "\"." + hint(name, names) + listing());
    }
    return requireLength("column \"" + name + "\"", reader.apply(name));
  }

  public double[][] get(List<String> wanted) {
    return wanted.stream().map(this::get).toArray(double[][]::new);
  }

  double[] requireLength(String role, double[] values) {
    if (values.length != rows) {
      throw new IllegalArgumentException(
          "The "
              + role
              + " has "
              + values.length
              + " values; give one for each of "
              + rows
              + " rows.");
    }
    return values;
  }

  /** A sentence that lists the columns. */
  String listing() {
    return " The columns are "
        + (names.size() <= 12 ? names : names.subList(0, 12) + " and more")
        + ".";
  }

  /** " Did you mean ...?" for a name that is very likely one of these columns, or else nothing. */
  static String hint(String name, Collection<String> columns) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (String column : columns) {
      // As Time is to "time (s)".
      String word = column.toLowerCase(Locale.ROOT).split("[ (\\[/]", 2)[0];
      if (word.equals(lower) || column.equalsIgnoreCase(name)) {
        return " Did you mean `" + column + "`?";
      }
    }
    // Any short name is one letter away from any other.
    return name.length() < 3 ? "" : Formula.suggestion(name, columns);
  }
}
