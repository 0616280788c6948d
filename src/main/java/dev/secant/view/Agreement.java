package dev.secant.view;

import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.Ranks;
import dev.secant.view.internal.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** Our figures beside published ones, each pair graded. A notebook shows it as a shaded table. */
public final class Agreement {
  /** How one of our figures compares with the published one. */
  public enum Grade {
    /** The same figure. */
    EXACT("exact"),
    /** Different, but within the band. */
    WITHIN("within the band"),
    /** Neither run succeeded. */
    BOTH_FAILED("failed in both"),
    /** Outside the band, or only one run succeeded. */
    OUTSIDE("outside the band"),
    /** There is no band, or one side has no figure. */
    NOT_COMPARABLE("not comparable");

    private final String words;

    Grade(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** One side of a cell. NaN with a text is a failure; NaN without one is an absence. */
  private record Figure(double value, String text, boolean hasOwnText) {
    static final Figure ABSENT = new Figure(Double.NaN, "", false);

    static Figure of(double value) {
      return Double.isNaN(value)
          ? ABSENT
          : new Figure(value, Numbers.format(value, value == Math.rint(value) ? 10 : 3), false);
    }

    boolean failed() {
      return Double.isNaN(value) && !text.isEmpty();
    }

    /** The value by which methods are ranked: a failure costs more than any success. */
    double cost() {
      return failed() ? Double.POSITIVE_INFINITY : value;
    }
  }

  /** One cell of the table: its keys, the two figures and the band. Immutable. */
  public static final class Cell {
    private final List<Object> row;
    private final List<Object> column;
    private final Figure ours;
    private final Figure published;
    private final @Nullable Band band;

    private Cell(
        List<Object> row, List<Object> column, Figure ours, Figure published, @Nullable Band band) {
      this.row = row;
      this.column = column;
      this.ours = ours;
      this.published = published;
      this.band = band;
    }

    /** This cell under these column keys, from the outermost heading inwards. */
    public Cell column(Object... keys) {
      return new Cell(row, List.of(keys), ours, published, band);
    }

    /** This cell with our value; NaN means that there is none. */
    public Cell ours(double value) {
      return new Cell(row, column, Figure.of(value), published, band);
    }

    /** This cell with our value and the text to show for it, such as "52/48". */
    public Cell ours(double value, String text) {
      return new Cell(row, column, new Figure(value, text, true), published, band);
    }

    /** This cell with our run failed, and the text to show for that, such as "failed". */
    public Cell oursFailed(String text) {
      return ours(Double.NaN, text.isEmpty() ? "failed" : text);
    }

    /** This cell with the published value; NaN means that there is none. */
    public Cell published(double value) {
      return new Cell(row, column, ours, Figure.of(value), band);
    }

    /** This cell with the published value and its printed text. */
    public Cell published(double value, String text) {
      return new Cell(row, column, ours, new Figure(value, text, true), band);
    }

    /** This cell with the published run failed, and the text to show for that, such as "> 75". */
    public Cell publishedFailed(String text) {
      return published(Double.NaN, text.isEmpty() ? "failed" : text);
    }

    /** This cell with the band in which the values agree; with null, they are not comparable. */
    public Cell within(@Nullable Band tolerated) {
      return new Cell(row, column, ours, published, tolerated);
    }

    /** The grade. Where both sides have a text of their own, exact means that the texts match. */
    public Grade grade() {
      if (band == null || ours.text.isEmpty() || published.text.isEmpty()) {
        return Grade.NOT_COMPARABLE;
      } else if (ours.failed() || published.failed()) {
        return ours.failed() && published.failed() ? Grade.BOTH_FAILED : Grade.OUTSIDE;
      } else if (ours.hasOwnText && published.hasOwnText
          ? ours.text.equals(published.text)
          : ours.value == published.value) {
        return Grade.EXACT;
      }
      return band.holds(ours.value, published.value) ? Grade.WITHIN : Grade.OUTSIDE;
    }

    private Cell strict() {
      if (band == null || grade() == Grade.BOTH_FAILED) {
        return within(null);
      }
      boolean counts = !(Math.abs(ours.value % 1) > 0 || Math.abs(published.value % 1) > 0);
      return within(counts ? STRICT.or(Band.absolute(2)) : STRICT);
    }

    /** The keys of the cell's row. */
    public List<Object> rowKeys() {
      return row;
    }

    /** The keys of the cell's column. */
    public List<Object> columnKeys() {
      return column;
    }

    /** Our figure as it is shown; empty if there is none. */
    public String oursText() {
      return ours.text;
    }

    /** The published figure as it is shown; empty if there is none. */
    public String publishedText() {
      return published.text;
    }

    /** The band in words; empty if there is none. */
    public String bandText() {
      return band == null ? "" : band.toString();
    }

    @Override
    public String toString() {
      return row
          + " "
          + column
          + ": "
          + ours.text
          + ", published "
          + published.text
          + ", "
          + grade();
    }
  }

  private static final Band STRICT = Band.relative(0.1);

  private final String title;
  private final List<String> rowNames;
  private final List<String> columnNames;
  private final List<Cell> cells;
  private final String note;
  private final List<String> methodKeys;

  private Agreement(
      String title,
      List<String> rowNames,
      List<String> columnNames,
      List<Cell> cells,
      String note,
      List<String> methodKeys) {
    this.title = title;
    this.rowNames = rowNames;
    this.columnNames = columnNames;
    this.cells = List.copyOf(cells);
    this.note = note;
    this.methodKeys = methodKeys;
  }

  /** A cell in the row with these keys, as yet without a column, figures or a band. */
  public static Cell row(Object... keys) {
    return new Cell(List.of(keys), List.of(), Figure.ABSENT, Figure.ABSENT, null);
  }

  /**
   * A table of cells. Rows and columns come in order of first appearance.
   *
   * @param rowNames what the row keys are, separated by commas, such as "problem, n"
   * @param columnNames what the column keys are; empty for a single column
   */
  public static Agreement of(String title, String rowNames, String columnNames, List<Cell> cells) {
    Agreement agreement =
        new Agreement(title, names(rowNames), names(columnNames), cells, "", List.of("method"));
    Set<List<String>> places = new HashSet<>();
    for (Cell cell : cells) {
      if (cell.row.size() != agreement.rowNames.size()
          || cell.column.size() != agreement.columnNames.size()) {
        throw new IllegalArgumentException(
            "The cell "
                + cell
                + " needs one key for each of "
                + agreement.rowNames
                + " and "
                + agreement.columnNames
                + ".");
      } else if (!places.add(List.of(cell.row.toString(), cell.column.toString()))) {
        throw new IllegalArgumentException(
            "Two cells have the keys "
                + cell.row
                + " "
                + cell.column
                + ". Add a key that tells them apart.");
      }
    }
    return agreement;
  }

  private static List<String> names(String names) {
    return names.isBlank()
        ? List.of()
        : Arrays.stream(names.split(",")).map(String::strip).toList();
  }

  /** This table with a sentence under it, such as what the figures count. */
  public Agreement note(String text) {
    return new Agreement(title, rowNames, columnNames, cells, text, methodKeys);
  }

  /**
   * This table with other keys than "method" to tell the methods apart. The remaining keys name the
   * problem, within which {@link #rankCorrelations()} ranks the methods.
   *
   * @param keyNames names of row or column keys, separated by commas, such as "method, m"
   * @throws IllegalArgumentException if the table has no key of such a name
   */
  public Agreement ranking(String keyNames) {
    if (!keyNames().containsAll(names(keyNames))) {
      throw new IllegalArgumentException(
          "Cannot rank by \"" + keyNames + "\": choose from the keys " + keyNames() + ".");
    }
    return new Agreement(title, rowNames, columnNames, cells, note, names(keyNames));
  }

  private List<String> keyNames() {
    return Stream.concat(rowNames.stream(), columnNames.stream()).toList();
  }

  /** The sentence under the table. */
  public String note() {
    return note;
  }

  /** The title. */
  public String title() {
    return title;
  }

  /** What the row keys are. */
  public List<String> rowNames() {
    return rowNames;
  }

  /** What the column keys are. */
  public List<String> columnNames() {
    return columnNames;
  }

  /** All the cells. */
  public List<Cell> cells() {
    return cells;
  }

  /** The number of cells with this grade. */
  public int count(Grade grade) {
    return (int) cells.stream().filter(cell -> cell.grade() == grade).count();
  }

  /** The number of cells that can be compared. */
  public int comparable() {
    return cells.size() - count(Grade.NOT_COMPARABLE);
  }

  /** The number of cells that are exact, within their band, or failures on both sides. */
  public int agreeing() {
    return comparable() - count(Grade.OUTSIDE);
  }

  /**
   * This table graded under one band that is the same for every table: ±10%, or ±2 where that is
   * more and both figures are whole numbers. Cells without a band stay ungraded, and so do those
   * where both runs failed, since they have no figures to compare.
   */
  public Agreement strict() {
    List<Cell> regraded = cells.stream().map(Cell::strict).toList();
    return new Agreement(title, rowNames, columnNames, regraded, note, methodKeys);
  }

  /**
   * For each problem, Spearman's correlation between our ranking of the methods and the published
   * one, over the comparable cells: 1 for the same order, and 0 on average for a random one. Equal
   * figures share their ranks, and failures tie for the last. A problem is left out if all its
   * methods tie on one side. See {@link #ranking} for which keys name a method.
   */
  public Map<String, Double> rankCorrelations() {
    List<String> names = keyNames();
    Map<String, List<Cell>> problems = new LinkedHashMap<>();
    for (Cell cell : cells) {
      List<Object> keys = Stream.concat(cell.row.stream(), cell.column.stream()).toList();
      StringJoiner problem = new StringJoiner(", ");
      for (int k = 0; k < keys.size(); k++) {
        if (!methodKeys.contains(names.get(k))) {
          problem.add((keys.get(k) instanceof Number ? names.get(k) + " = " : "") + keys.get(k));
        }
      }
      if (cell.grade() != Grade.NOT_COMPARABLE) {
        problems.computeIfAbsent(problem.toString(), key -> new ArrayList<>()).add(cell);
      }
    }
    Map<String, Double> correlations = new LinkedHashMap<>();
    problems.forEach(
        (problem, methods) ->
            correlations.put(
                problem,
                Ranks.correlation(
                    methods.stream().mapToDouble(cell -> cell.ours.cost()).toArray(),
                    methods.stream().mapToDouble(cell -> cell.published.cost()).toArray())));
    correlations.values().removeIf(rho -> rho.isNaN());
    return Collections.unmodifiableMap(correlations);
  }

  /** One row for each cell: its keys, then ours, published, their texts, band and grade. */
  public Table table() {
    List<String> names = new ArrayList<>(keyNames());
    names.addAll(List.of("ours", "published", "ours text", "published text", "band", "grade"));
    List<List<Object>> rows = new ArrayList<>();
    for (Cell cell : cells) {
      List<Object> row = new ArrayList<>(cell.row);
      row.addAll(cell.column);
      row.addAll(
          List.of(cell.ours.value, cell.published.value, cell.ours.text, cell.published.text));
      row.addAll(List.of(cell.bandText(), cell.grade()));
      rows.add(row);
    }
    return Tables.of(names, rows).setName(title);
  }

  /** The count in one line. */
  @Override
  public String toString() {
    List<String> counts =
        Arrays.stream(Grade.values())
            .filter(g -> count(g) > 0)
            .map(g -> count(g) + " " + g)
            .toList();
    return agreeing()
        + " of "
        + Numbers.count(comparable(), "comparable cell")
        + " agree ("
        + String.join(", ", counts)
        + ")";
  }
}
