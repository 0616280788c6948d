package dev.secant.view.internal.card;

import dev.secant.linalg.Factorization;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.Entries;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.run.internal.Figures;
import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.card.Sheet.Cell;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;
import org.jspecify.annotations.Nullable;

/** Vectors and matrices, abridged to their ends and corners. */
public final class ArrayCards {
  private static final int MAX_ENTRIES = 12;

  /** Showing a larger operator's entries could take as long as a solve. */
  private static final int MAX_PROBED_SIZE = 100_000;

  private ArrayCards() {}

  /** An EJML matrix. Entries that a sparse one does not store show as dots. */
  public static Card of(DMatrix given) {
    DMatrix matrix = Entries.summed(given);
    int rows = matrix.getNumRows();
    int columns = matrix.getNumCols();
    String kind =
        matrix instanceof DMatrixSparse sparse
            ? "sparse, " + Numbers.count(sparse.getNonZeroLength(), "stored value")
            : "dense";
    return Card.plain()
        .heading(Numbers.count(rows) + " × " + Numbers.count(columns) + " matrix", kind)
        .sheet(matrix(rows, columns, (i, j) -> entry(matrix, i, j)));
  }

  /** An operator, with the entries that one product for each column shown reveals. */
  public static Card of(LinearOperator operator) {
    int rows = operator.rows();
    int columns = operator.columns();
    String kind = operator instanceof Preconditioner ? " preconditioner" : " linear operator";
    Card card =
        Card.plain().heading(Numbers.count(rows) + " × " + Numbers.count(columns) + kind, "");
    if (Math.max(rows, columns) > MAX_PROBED_SIZE) {
      return card.note("apply(v) gives its product with a vector.");
    }
    Map<Integer, double[]> products = new HashMap<>();
    Function<Integer, double[]> column =
        j -> {
          double[] unit = new double[columns];
          unit[j] = 1;
          return operator.apply(unit);
        };
    try {
      return card.sheet(
          matrix(rows, columns, (i, j) -> Numbers.format(products.computeIfAbsent(j, column)[i])));
    } catch (RuntimeException e) {
      return card.note("Its product with a unit vector threw " + e);
    }
  }

  /** The factors of a matrix. */
  public static Card of(Factorization factors) {
    Card card = Card.plain().heading(factors.toString(), "");
    double condition = factors.conditionEstimate();
    card.note(
        Double.isInfinite(condition)
            ? "The rank is not full, so solve(b) gives the shortest least-squares solution."
            : "The condition number after scaling is about " + Figures.rounded(condition, 2) + ".");
    factors
        .inertia()
        .ifPresent(
            signs ->
                card.note(
                    "Eigenvalues: "
                        + Numbers.count(signs.positive())
                        + " positive, "
                        + Numbers.count(signs.negative())
                        + " negative."));
    return card;
  }

  private static String entry(DMatrix matrix, int i, int j) {
    return matrix instanceof DMatrixSparse sparse && !sparse.isAssigned(i, j)
        ? "·"
        : Numbers.format(matrix.get(i, j));
  }

  /** The card of an array, or of a collection that holds one; empty for any other value. */
  public static Optional<Card> ofArray(Object array) {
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
    } else if (isArray(array)) {
      return Optional.of(line(text(array)));
    } else if (array instanceof Collection<?> items
        && items.stream().limit(MAX_ENTRIES).anyMatch(ArrayCards::isArray)) {
      return ofArray(items.toArray());
    }
    return Optional.empty();
  }

  private static boolean isArray(@Nullable Object value) {
    return value != null && value.getClass().isArray();
  }

  /** Entries in brackets, and those of the arrays among them. */
  private static String text(@Nullable Object value) {
    if (!isArray(value)) {
      return value instanceof Double number ? Numbers.format(number) : String.valueOf(value);
    }
    return IntStream.of(Numbers.abridge(Array.getLength(value), MAX_ENTRIES))
        .mapToObj(i -> i < 0 ? "…" : text(Array.get(value, i)))
        .toList()
        .toString();
  }

  private static Card line(String entries) {
    return Card.plain().add(entries, Html.text("div", "font-family:monospace", entries));
  }

  private static Card vector(String type, double[] values) {
    Card card = line(Numbers.vector(values, MAX_ENTRIES));
    if (values.length > MAX_ENTRIES) {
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
  private static Sheet matrix(int rows, int columns, BiFunction<Integer, Integer, String> entry) {
    int[] shown = Numbers.abridge(columns, MAX_ENTRIES);
    List<Cell> header = new ArrayList<>(List.of(Cell.number("")));
    for (int j : shown) {
      header.add(
          Cell.number(j < 0 ? "…" : Integer.toString(j)).muted().styled("font-weight:normal;"));
    }
    Sheet sheet = new Sheet().header(header);
    for (int i : Numbers.abridge(rows, MAX_ENTRIES)) {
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
