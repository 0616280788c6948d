package dev.secant.problem.internal.element;

import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.Arrays;

/**
 * The entries in the lower triangle of a kind's Hessian, on all its variables, that are not known
 * to be zero; and their values for a chunk of uses.
 */
public abstract class HessianEntries {
  /** An element that couples more variables than this, each with each, is not assembled. */
  private static final int WIDEST_DENSE = 1024;

  private final int[] rows;
  private final int[] columns;

  HessianEntries(int[] rows, int[] columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Every pair of the variables that appear in a kind's internal variables. */
  static HessianEntries dense(ElementKind kind) {
    int[] nonlinear = kind.internal().variablesUsed();
    int order = nonlinear.length > WIDEST_DENSE ? 0 : nonlinear.length;
    int[] rows = new int[Lanes.packedRows(order)];
    int[] columns = new int[rows.length];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b <= a; b++) {
        rows[Lanes.packed(a, b)] = nonlinear[a];
        columns[Lanes.packed(a, b)] = nonlinear[b];
      }
    }
    return new Dense(kind, nonlinear, rows, columns);
  }

  /** Whether there are too many entries to list. None of the other methods applies then. */
  public boolean isTooDense() {
    return false;
  }

  /** The gradients of each use that {@link #evaluate} spends on differences. */
  public int gradients(ElementDifferences differences) {
    return 0;
  }

  /** The number of entries. */
  public final int count() {
    return rows.length;
  }

  /** The element's variable for the row of an entry. */
  public final int row(int entry) {
    return rows[entry];
  }

  /** The element's variable for the column of an entry. */
  public final int column(int entry) {
    return columns[entry];
  }

  /**
   * The entries of a chunk's Hessians at x, as {@code [entry][use]}, in this thread's workspace.
   * Those of a fixed variable may have any value.
   */
  public abstract double[][] evaluate(Chunk chunk, double[] x, ElementDifferences differences);

  /** From products with unit vectors for a formula, and from differences for code. */
  private static final class Dense extends HessianEntries {
    private final ElementKind kind;
    private final int[] nonlinear;
    private final InternalVariables coordinates;

    Dense(ElementKind kind, int[] nonlinear, int[] rows, int[] columns) {
      super(rows, columns);
      this.kind = kind;
      this.nonlinear = nonlinear;
      coordinates = InternalVariables.selecting(kind.arity(), nonlinear);
    }

    @Override
    public boolean isTooDense() {
      return nonlinear.length > WIDEST_DENSE;
    }

    @Override
    public int gradients(ElementDifferences differences) {
      int shifts = differences.isBounded() ? nonlinear.length : kind.internal().rank();
      return kind.isExact() || shifts == 0 ? 0 : shifts + 1;
    }

    @Override
    public double[][] evaluate(Chunk chunk, double[] x, ElementDifferences differences) {
      Workspace local = kind.load(chunk, x);
      int count = chunk.count();
      double[][] entries = local.hessianRows(0, count());
      if (kind.isExact()) {
        byColumns(local, count, entries, () -> kind.hessianProducts(local, count, local.gradient));
        return entries;
      }
      InternalVariables internal = kind.internal();
      if (internal.rank() < nonlinear.length && !differences.isBounded()) {
        double[][] reduced = local.hessianRows(1, Lanes.packedRows(internal.rank()));
        kind.gradients(local, count);
        differences.hessians(kind, internal, chunk, reduced);
        // A fixed pivot at the edge of the domain would spread its NaN to the free variables.
        if (Arrays.stream(reduced).allMatch(row -> Double.isFinite(Lanes.sum(row, count)))) {
          byColumns(local, count, entries, () -> internal.multiply(reduced, local, count));
          return entries;
        }
      }
      kind.gradients(local, count);
      differences.hessians(kind, coordinates, chunk, entries);
      return entries;
    }

    /** The product takes the workspace's direction and leaves the result in its gradient. */
    private void byColumns(Workspace local, int count, double[][] entries, Runnable product) {
      for (int b = 0; b < nonlinear.length; b++) {
        Lanes.clear(local.direction, kind.arity(), count);
        Arrays.fill(local.direction[nonlinear[b]], 0, count, 1);
        product.run();
        for (int a = b; a < nonlinear.length; a++) {
          System.arraycopy(local.gradient[nonlinear[a]], 0, entries[Lanes.packed(a, b)], 0, count);
        }
      }
    }
  }
}
