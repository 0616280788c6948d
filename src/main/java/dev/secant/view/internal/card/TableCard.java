package dev.secant.view.internal.card;

import dev.secant.io.internal.FileTable;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.FloatColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The card of a Tablesaw table. */
public final class TableCard {
  private static final int MAX_ROWS = 60;
  private static final int ROWS_WHEN_ABRIDGED = 16;
  private static final int MAX_COLUMNS = 30;
  private static final int MAX_TEXT_LENGTH = 300;

  private TableCard() {}

  /** A Tablesaw table, with both ends of a long or wide one. */
  public static Card of(Table table) {
    Card card = Card.plain().heading(table.name() == null ? "" : table.name(), "");
    card.sheet(sheet(table));
    if (table.isEmpty() || table.rowCount() > MAX_ROWS || table.columnCount() > MAX_COLUMNS) {
      card.note(
          Numbers.count(table.rowCount(), "row")
              + " × "
              + Numbers.count(table.columnCount(), "column"));
    }
    if (table instanceof FileTable read) {
      read.notes().forEach(card::note);
    }
    return card;
  }

  /** The table's cells, for use in a card. */
  static Sheet sheet(Table table) {
    int size = table.rowCount();
    int[] rows = Numbers.abridge(size, size > MAX_ROWS ? ROWS_WHEN_ABRIDGED : MAX_ROWS);
    List<Cell> header = new ArrayList<>();
    List<IntFunction<Cell>> columns = new ArrayList<>();
    for (int j : Numbers.abridge(table.columnCount(), MAX_COLUMNS)) {
      if (j < 0) {
        header.add(Cell.number("…"));
        columns.add(i -> Cell.number("…"));
      } else {
        header.add(aligned(table.column(j), table.column(j).name()));
        columns.add(cells(table.column(j), rows));
      }
    }
    Sheet sheet = new Sheet().header(header);
    for (int i : rows) {
      sheet.row(columns.stream().map(column -> column.apply(i)).toList());
    }
    return sheet;
  }

  private static IntFunction<Cell> cells(Column<?> column, int[] rows) {
    IntFunction<String> text = texts(column, rows);
    return i ->
        i < 0 || column.isMissing(i)
            ? aligned(column, i < 0 ? "⋮" : "–").muted()
            : aligned(column, text.apply(i));
  }

  private static IntFunction<String> texts(Column<?> column, int[] rows) {
    if (column instanceof DoubleColumn || column instanceof FloatColumn) {
      NumericColumn<?> numbers = (NumericColumn<?>) column;
      double[] shown =
          IntStream.of(rows).filter(i -> i >= 0).mapToDouble(numbers::getDouble).toArray();
      DoubleFunction<String> format = Numbers.columnFormat(shown);
      return i -> format.apply(numbers.getDouble(i));
    }
    return i -> String.valueOf(column.get(i));
  }

  private static Cell aligned(Column<?> column, String text) {
    String shown =
        text.length() > MAX_TEXT_LENGTH ? text.substring(0, MAX_TEXT_LENGTH) + "…" : text;
    return column instanceof NumericColumn<?> ? Cell.number(shown) : Cell.text(shown);
  }
}
