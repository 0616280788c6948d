package dev.secant.problem.internal.rows;

import dev.secant.linalg.internal.Heap;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.RowFunction;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.FreePart;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.ElementAssembly;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.element.IndexedPartition;
import dev.secant.problem.internal.element.IndexedSum;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.PartitionKinks;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Rows as data: the terms of an element sum, kept apart instead of added. */
public final class RowSystem implements RowFunction {
  private final IndexedSum terms;
  private final int outputs;
  private transient @Nullable RowSweeps sweeps;
  private transient @Nullable RowPattern pattern;

  private RowSystem(ElementSum terms) {
    if (terms.uses() > Heap.LONGEST_ARRAY) {
      throw new IllegalArgumentException(
          "There would be " + terms.uses() + " rows, more than an array holds.");
    }
    this.terms = (IndexedSum) terms;
    outputs = (int) terms.uses();
  }

  /** A function with no rows. */
  public static RowFunction empty(int variables) {
    return new RowSystem(IndexedSum.empty(variables).named("rows"));
  }

  @Override
  public RowFunction add(Element element, int rows, IntFunction<int[]> indices) {
    return new RowSystem(terms.add(element, rows, indices));
  }

  @Override
  public RowFunction fix(int[] indices, double[] values) {
    return new RowSystem(terms.fix(indices, values));
  }

  @Override
  public RowFunction named(String name) {
    return new RowSystem(terms.named(name));
  }

  @Override
  public RowFunction startingAt(double... start) {
    return new RowSystem(terms.startingAt(start));
  }

  @Override
  public String name() {
    return terms.name();
  }

  @Override
  public int size() {
    return terms.size();
  }

  @Override
  public int outputs() {
    return outputs;
  }

  @Override
  public int allVariables() {
    return terms.allVariables();
  }

  @Override
  public Optional<double[]> start() {
    return terms.start();
  }

  @Override
  public double[] expand(double... free) {
    return terms.expand(free);
  }

  @Override
  public double[] freePart(double... all) {
    return terms.freePart(all);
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
  public void evaluate(double[] x, double[] values) {
    Points.requireValues(this, x, values);
    IndexedSum.requireApart(x, values);
    sweepsAt(x).values(x, values);
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    Points.requireTangent(this, x, vector, product);
    IndexedSum.requireApart(x, product);
    IndexedSum.requireApart(vector, product);
    sweepsAt(x).tangent(x, vector, product);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    Points.requireAdjoint(this, x, vector, product);
    IndexedSum.requireApart(x, product);
    IndexedSum.requireApart(vector, product);
    sweepsAt(x).adjoint(x, vector, product);
  }

  @Override
  public DMatrixSparseCSC sparseJacobian(double... x) {
    return new Jacobian().at(x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == FreePart.class) {
      return terms.structure(kind);
    }
    if (kind == Kinks.class) {
      return terms.structure(Partition.class).flatMap(PartitionKinks::ofRows).map(kind::cast);
    }
    return Optional.of(new Jacobian()).filter(kind::isInstance).map(kind::cast);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return sweepsAt(x).diagnose(x);
  }

  @Override
  public String toString() {
    return terms.describe(IndexedSum.counted(outputs, "output"));
  }

  /** The rows as elements, for the Hessian of a weighted sum of them. */
  public Partition partition() {
    return new IndexedPartition(terms.terms(), terms.fixed());
  }

  /** The weights of the uses of {@link #partition()}, read from an array with one for each row. */
  public ElementAssembly.Weights weights(double[] byRow) {
    RowNumbers rows = new RowNumbers(terms.terms());
    return (partition, group, use) -> byRow[rows.row(group, use)];
  }

  private synchronized RowSweeps sweepsAt(double[] x) {
    Points.requireLength(this, "point", x, size());
    if (sweeps == null) {
      terms.requireTerms();
      sweeps = new RowSweeps(terms);
    }
    return sweeps;
  }

  private synchronized RowPattern pattern() {
    if (pattern == null) {
      pattern = new RowPattern(terms, outputs);
    }
    return pattern;
  }

  private final class Jacobian implements JacobianAssembly {
    @Override
    public long entries() {
      return terms.indices();
    }

    @Override
    public DMatrixSparseCSC pattern() {
      return RowSystem.this.pattern().zeros();
    }

    @Override
    public void fill(double[] x, double @Nullable [] values, DMatrixSparseCSC matrix) {
      sweepsAt(x).jacobian(x, values, RowSystem.this.pattern(), matrix.nz_values);
    }
  }
}
