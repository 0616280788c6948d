package dev.secant.view.internal;

import dev.secant.view.internal.Sheet.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Vectors and matrices, abridged to their ends and corners. */
final class ArrayCards {
  private static final int MOST = 12;

  private ArrayCards() {}

  static Optional<Card> of(Object array) {
    if (array instanceof double[] values) {
      return Optional.of(vector("double", values));
    } else if (array instanceof int[] values) {
      return Optional.of(vector("int", Arrays.stream(values).asDoubleStream().toArray()));
    } else if (array instanceof double[][] rows && !Arrays.asList(rows).contains(null)) {
      int columns = Arrays.stream(rows).mapToInt(row -> row.length).max().orElse(0);
      Sheet sheet =
          matrix(
              rows.length, columns, (i, j) -> j < rows[i].length ? Numbers.format(rows[i][j]) : "");
      return Optional.of(
          Card.plain().note("double[" + rows.length + "][" + columns + "]").sheet(sheet));
    }
    return Optional.empty();
  }

  private static Card vector(String type, double[] values) {
    String entries = Numbers.vector(values, MOST);
    Card card = Card.plain().add(entries, Html.text("div", "font-family:monospace", entries));
    if (values.length > MOST) {
      DoubleSummaryStatistics finite =
          Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
      String note = Numbers.count(values.length, type);
      if (finite.getCount() > 0) {
        note +=
            " from " + Numbers.format(finite.getMin()) + " to " + Numbers.format(finite.getMax());
      }
      long others = values.length - finite.getCount();
      card.note(others == 0 ? note : note + "; " + Numbers.count(others) + " not finite");
    }
    return card;
  }

  /** The corners of a matrix, with row and column indices. */
  static Sheet matrix(int rows, int columns, BiFunction<Integer, Integer, String> entry) {
    int[] shown = Numbers.abridge(columns, MOST);
    List<Cell> header = new ArrayList<>(List.of(Cell.number("")));
    for (int j : shown) {
      header.add(
          Cell.number(j < 0 ? "…" : Integer.toString(j)).muted().styled("font-weight:normal;"));
    }
    Sheet sheet = new Sheet().header(header);
    for (int i : Numbers.abridge(rows, MOST)) {
      List<Cell> row = new ArrayList<>();
      row.add(Cell.number(i < 0 ? "⋮" : Integer.toString(i)).muted());
      for (int j : shown) {
        row.add(Cell.number(i < 0 ? (j < 0 ? "⋱" : "⋮") : j < 0 ? "…" : entry.apply(i, j)));
      }
      sheet.row(row);
    }
    return sheet;
  }
}
