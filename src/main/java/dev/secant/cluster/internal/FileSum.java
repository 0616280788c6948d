package dev.secant.cluster.internal;

import dev.secant.cluster.DataFiles;
import dev.secant.cluster.internal.SumShard.Term;
import dev.secant.formula.internal.Formula;
import dev.secant.problem.Element;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.element.ElementDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** One use of an element for each row of some files, which are read where they are first needed. */
public final class FileSum implements Objective {
  private static final long serialVersionUID = 1;

  private final int size;
  private final Element element;
  private final DataFiles files;

  /** Empty if every row uses all the variables. */
  private final List<String> indexColumns;

  private transient @Nullable ShardedSum local;

  private FileSum(int size, Element element, DataFiles files, List<String> indexColumns) {
    ElementDefinition definition = ElementDefinition.of(element);
    if (definition.formula() == null || !definition.columns().isEmpty()) {
      throw new IllegalArgumentException(
          "A sum over files needs a formula that names their columns, with no array in where(...).");
    }
    this.size = Points.requirePositive("variables", size);
    this.element = element;
    this.files = files;
    this.indexColumns = indexColumns;
  }

  /** A sum whose unknowns are the element's variables. */
  public static Objective of(Element element, DataFiles files) {
    return new FileSum(element.arity(), element, files, List.of());
  }

  /** A sum of {@code size} variables, where columns hold the indices of the element's variables. */
  public static Objective of(int size, Element element, DataFiles files, String... indexColumns) {
    if (indexColumns.length != element.arity()) {
      throw new IllegalArgumentException(
          "There are %s index columns, but %s has %s variables; name one column for each."
              .formatted(indexColumns.length, element.name(), element.arity()));
    }
    return new FileSum(size, element, files, List.of(indexColumns));
  }

  List<Task<SumShard>> readers() {
    return FileReaders.of(files, this::shard);
  }

  private SumShard shard(Table table) {
    Element bound = element;
    for (String name : ElementDefinition.of(element).unbound()) {
      bound = bound.where(name, column(table, name));
    }
    int arity = element.arity();
    int[] codes = new int[Math.multiplyExact(table.rowCount(), arity)];
    Arrays.setAll(codes, at -> at % arity);
    for (int k = 0; k < indexColumns.size(); k++) {
      double[] indices = column(table, indexColumns.get(k));
      for (int row = 0; row < indices.length; row++) {
        int index = (int) indices[row];
        if (index != indices[row] || index < 0 || index >= size) {
          throw new IllegalArgumentException(
              "The column \"%s\" holds %s in row %s; indices are whole numbers from 0 to %s."
                  .formatted(indexColumns.get(k), indices[row], row + 1, size - 1));
        }
        codes[row * arity + k] = index;
      }
    }
    List<Term> terms = codes.length == 0 ? List.of() : List.of(new Term(bound, codes));
    return new SumShard("In " + table.name() + ": ", terms, new double[0]);
  }

  private static double[] column(Table table, String name) {
    List<String> names = table.columnNames();
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "There is no column \"%s\"; the columns are %s.%s"
              .formatted(name, names, Formula.suggestion(name, names)));
    }
    if (table.column(name) instanceof NumericColumn<?> numbers) {
      return numbers.asDoubleArray();
    }
    if (table.isEmpty()) {
      return new double[0];
    }
    throw new IllegalArgumentException("The column \"" + name + "\" must hold only numbers.");
  }

  private synchronized ShardedSum local() {
    if (local == null) {
      local = new ShardedSum(this, Shards.here(readers()));
    }
    return local;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    return local().evaluate(x, gradient);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return local().diagnose(x);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String name() {
    return "sum over " + files;
  }

  @Override
  public List<String> variables() {
    return indexColumns.isEmpty() ? element.variables() : List.of();
  }

  @Override
  public String toString() {
    return name() + " (" + size + " variables)";
  }
}
