package dev.secant.problem.internal.composite;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparsePattern;
import dev.secant.problem.RowFunction;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.element.ChangedPartition;
import dev.secant.problem.internal.element.ElementDefinition;
import dev.secant.problem.internal.element.ElementDefinition.Datum;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.FixedVariables;
import dev.secant.problem.internal.element.IndexedPartition;
import dev.secant.problem.internal.element.LowerBound;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Uses;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * One layer as a function: the rows of a {@link RowFunction}, one for each use, added up into
 * outputs. It has a sparse Jacobian, and the Hessian of any weighted sum of its outputs. Threads
 * may share it, and its results do not depend on their number.
 */
public final class SummedRows implements VectorFunction {
  /** The name of a use's weight. No formula's text can hold it. */
  private static final String WEIGHT = "#weight";

  /** Long sums are added in blocks, so that their rounding error grows slowly. */
  private static final int BLOCK = 1024;

  private final int size;
  private final Layer layer;
  private final RowFunction rows;

  /** The output of each row. */
  private final int[] targets;

  /** Whether the rows are the outputs. */
  private final boolean direct;

  private final SpareVector byRow;
  private @Nullable Positions positions;
  private @Nullable Curved curved;

  /** The function of {@code size} variables that a layer gives. */
  public SummedRows(int size, Layer layer) {
    this.size = size;
    this.layer = layer;
    RowFunction all = RowFunction.of(size);
    for (TermGroup group : layer.groups()) {
      all = all.add(element(group), group.count(), indices(group));
    }
    rows = all;
    Heap.reserveBytes("Adding up " + rows.outputs() + " terms", 4.0 * rows.outputs());
    targets = new int[rows.outputs()];
    int at = 0;
    for (TermGroup group : layer.groups()) {
      System.arraycopy(group.outputs(), 0, targets, at, group.count());
      at += group.count();
    }
    direct = layer.hasOneUseForEachOutput();
    byRow = new SpareVector(targets.length);
  }

  /** The element of a group. */
  public static ElementDefinition element(TermGroup group) {
    Map<String, Datum> data = new LinkedHashMap<>();
    group.data().forEach((name, values) -> data.put(name, new Datum(values, values.length != 1)));
    return new ElementDefinition(
        group.label(),
        group.variables(),
        Formula.of(group.formula()),
        null,
        data,
        null,
        LowerBound.NONE);
  }

  /** The indices of each use, in an array that the next call overwrites. */
  static IntFunction<int[]> indices(TermGroup group) {
    int[] one = new int[group.variables().size()];
    return use -> {
      System.arraycopy(group.indices(), use * one.length, one, 0, one.length);
      return one;
    };
  }

  /** The groups as they are, neither merged nor sorted. */
  static Partition partition(int size, List<TermGroup> groups) {
    return new IndexedPartition(
        groups.stream().map(g -> Uses.of(element(g), size, g.count(), indices(g))).toList(),
        FixedVariables.none(size));
  }

  public Layer layer() {
    return layer;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int outputs() {
    return layer.outputs();
  }

  @Override
  public String name() {
    return "the formulas";
  }

  @Override
  public boolean hasTangent() {
    return true;
  }

  @Override
  public boolean hasAdjoint() {
    return true;
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    if (direct) {
      rows.evaluate(x, outputs);
    } else {
      addUp(x, null, outputs, 0);
    }
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    if (direct) {
      rows.applyTangent(x, vector, product);
    } else {
      addUp(x, vector, product, 0);
    }
  }

  /** Writes the outputs, or their tangents along a direction, from {@code out[first]} on. */
  void addUp(double[] x, double @Nullable [] direction, double[] out, int first) {
    double[] terms = byRow.take();
    if (direction == null) {
      if (terms.length > 0) {
        rows.evaluate(x, terms);
      }
      System.arraycopy(layer.constants(), 0, out, first, outputs());
    } else {
      if (terms.length > 0) {
        rows.applyTangent(x, direction, terms);
      }
      Arrays.fill(out, first, first + outputs(), 0);
    }
    int row = 0;
    while (row < terms.length) {
      int target = targets[row];
      int end = row + Math.min(BLOCK, terms.length - row);
      double sum = 0;
      while (row < end && targets[row] == target) {
        sum += terms[row++];
      }
      out[first + target] += sum;
    }
    byRow.giveBack(terms);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    applyAdjoint(x, vector, 0, product);
  }

  /** The adjoint for the weights from {@code vector[first]} on. */
  void applyAdjoint(double[] x, double[] vector, int first, double[] product) {
    if (targets.length == 0) {
      Arrays.fill(product, 0);
    } else if (direct && vector.length == targets.length) {
      rows.applyAdjoint(x, vector, product);
    } else {
      double[] weights = byRow.take();
      for (int row = 0; row < weights.length; row++) {
        weights[row] = vector[first + targets[row]];
      }
      rows.applyAdjoint(x, weights, product);
      byRow.giveBack(weights);
    }
  }

  /** The Jacobian as a sparse matrix whose pattern is the same at every point. */
  public JacobianAssembly jacobianAssembly() {
    return direct ? rowJacobian() : new Jacobian();
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return Optional.of(jacobianAssembly()).filter(kind::isInstance).map(kind::cast);
  }

  /**
   * The nonlinear terms of Σ weights[k] × (output k), for its Hessian: give the result to a {@code
   * PartitionHessian}. It reads the array at each sweep, so one assembly serves for changing
   * weights.
   */
  public Partition weighted(double[] weights) {
    Curved terms = curved();
    return new ChangedPartition(
        terms.partition,
        terms.kinds,
        (chunk, data) -> {
          int[] outputs = terms.groups.get(chunk.group()).outputs();
          for (int i = 0; i < chunk.count(); i++) {
            data[0][i] = weights[outputs[chunk.first() + i]];
          }
        });
  }

  /** The nonlinear groups, and their kinds with a weight as a factor. */
  private record Curved(List<TermGroup> groups, Partition partition, List<ElementKind> kinds) {}

  private synchronized Curved curved() {
    if (curved == null) {
      List<TermGroup> groups = layer.groups().stream().filter(g -> !g.isLinear()).toList();
      List<ElementKind> kinds = groups.stream().map(SummedRows::weightedKind).toList();
      curved = new Curved(groups, partition(size, groups), kinds);
    }
    return curved;
  }

  private static ElementKind weightedKind(TermGroup group) {
    Expression weighted = Expression.variable(WEIGHT).times(group.formula());
    return ElementKind.of(element(group.withFormula(weighted)), group.count(), List.of(WEIGHT));
  }

  private JacobianAssembly rowJacobian() {
    return JacobianAssembly.of(rows).orElseThrow();
  }

  /** The pattern, the place in it of each entry of the rows' Jacobian, and room for that. */
  private record Positions(SparsePattern pattern, DMatrixSparseCSC byRow) {}

  private synchronized Positions positions() {
    if (positions == null) {
      DMatrixSparseCSC fine =
          targets.length == 0 ? new DMatrixSparseCSC(0, size) : rowJacobian().pattern();
      Heap.reserveBytes("The Jacobian", (double) SparseBuilder.bytes(fine.nz_length, size));
      SparseBuilder builder = new SparseBuilder(outputs(), size, fine.nz_length);
      for (int column = 0; column < size; column++) {
        for (int at = fine.col_idx[column]; at < fine.col_idx[column + 1]; at++) {
          builder.add(targets[fine.nz_rows[at]], column);
        }
      }
      positions = new Positions(builder.pattern(), fine);
    }
    return positions;
  }

  private final class Jacobian implements JacobianAssembly {
    @Override
    public long entries() {
      return layer.groups().stream().mapToLong(group -> group.indices().length).sum();
    }

    @Override
    public DMatrixSparseCSC pattern() {
      return positions().pattern.zeros();
    }

    @Override
    public void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix) {
      Positions known = positions();
      Arrays.fill(matrix.nz_values, 0, matrix.nz_length, 0);
      synchronized (known) {
        if (targets.length > 0) {
          rowJacobian().fill(x, null, known.byRow);
        }
        int[] places = known.pattern.positions();
        for (int at = 0; at < known.byRow.nz_length; at++) {
          matrix.nz_values[places[at]] += known.byRow.nz_values[at];
        }
      }
      if (outputs != null) {
        evaluate(x, outputs);
      }
    }
  }

  /** The value of each use, group after group. */
  double[] termValues(double[] x) {
    return targets.length == 0 ? new double[0] : rows.value(x);
  }

  /** The derivatives of the uses, with a row for each. */
  DMatrixSparseCSC termJacobian(double[] x) {
    return targets.length == 0 ? new DMatrixSparseCSC(0, size) : rows.sparseJacobian(x);
  }
}
