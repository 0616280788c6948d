package dev.secant.formula.internal.terms;

import java.io.Serializable;
import java.util.stream.StreamSupport;

/**
 * A vector or a matrix of finite numbers that a formula indexes.
 *
 * @param shape the length, or the numbers of rows and of columns
 * @param values row by row
 */
public record DataArray(int[] shape, double[] values) implements Serializable {
  /** A copy of a vector. */
  public static DataArray of(String name, double[] vector) {
    return new DataArray(new int[] {vector.length}, vector.clone()).checked(name);
  }

  /** A copy of a list or of a table's column. */
  public static DataArray of(String name, Iterable<? extends Number> column) {
    return of(
        name,
        StreamSupport.stream(column.spliterator(), false)
            .mapToDouble(value -> value == null ? Double.NaN : value.doubleValue())
            .toArray());
  }

  /** A copy of a matrix, given by rows. */
  public static DataArray of(String name, double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != columns) {
        throw new IllegalArgumentException(
            "Row %s of %s has %s entries, but row 0 has %s; give rows of one length."
                .formatted(row, name, rows[row].length, columns));
      }
    }
    double[] values = new double[Math.multiplyExact(rows.length, columns)];
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(rows[row], 0, values, row * columns, columns);
    }
    return new DataArray(new int[] {rows.length, columns}, values).checked(name);
  }

  /** Whole numbers as doubles. */
  public static double[] widened(int[] values) {
    double[] wide = new double[values.length];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = values[i];
    }
    return wide;
  }

  private DataArray checked(String name) {
    for (int at = 0; at < values.length; at++) {
      if (!Double.isFinite(values[at])) {
        throw new IllegalArgumentException(
            "%s is %s; give a finite number."
                .formatted(
                    Variables.entry(name, shape, at),
                    Double.isNaN(values[at]) ? "missing or NaN" : "infinite"));
      }
    }
    return this;
  }

  /** The size in words, such as "3 × 4 values". */
  @Override
  public String toString() {
    return shape[0] + (shape.length == 1 ? "" : " × " + shape[1]) + " values";
  }
}
