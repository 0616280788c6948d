package dev.secant.run.internal;

import dev.secant.run.History;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A history that grows. */
public final class HistoryBuilder implements History, Serializable {
  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private int size;
  private int capacity = 16;

  static HistoryBuilder copyOf(History history) {
    HistoryBuilder rows = new HistoryBuilder();
    rows.size = history.size();
    rows.capacity = rows.size + 16;
    for (String name : history.columns()) {
      rows.columns.put(name, Arrays.copyOf(history.column(name), rows.capacity));
    }
    return rows;
  }

  /** A history from columns of one length. */
  public static History of(Map<String, double[]> columns) {
    HistoryBuilder rows = new HistoryBuilder();
    rows.columns.putAll(columns);
    rows.size = columns.values().stream().mapToInt(column -> column.length).min().orElse(0);
    rows.capacity = rows.size;
    return rows;
  }

  void addRow() {
    if (size == capacity) {
      capacity *= 2;
      columns.replaceAll((name, column) -> Arrays.copyOf(column, capacity));
    }
    for (double[] column : columns.values()) {
      column[size] = Double.NaN;
    }
    size++;
  }

  /** Sets an entry of the last row. */
  void set(String name, double value) {
    double[] column = columns.get(name);
    if (column == null) {
      column = new double[capacity];
      Arrays.fill(column, Double.NaN);
      columns.put(name, column);
    }
    column[size - 1] = value;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public List<String> columns() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public double[] column(String name) {
    double[] column = columns.get(name);
    if (column == null) {
      throw new IllegalArgumentException(
          "The history has no column \"" + name + "\"; it has " + columns() + ".");
    }
    return Arrays.copyOf(column, size);
  }

  @Override
  public String toString() {
    return size + " rows of " + columns();
  }
}
