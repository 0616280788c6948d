package dev.secant.problem.internal;

import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.RowFunction;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.Structure;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Rows as data: the terms of an element sum, kept apart instead of added. */
public final class RowSystem implements RowFunction {
  private final IndexedSum terms;
  private final int outputs;
  private @Nullable RowSweeps sweeps;
  private @Nullable RowPattern pattern;

  private RowSystem(ElementSum terms) {
    if (terms.uses() > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException(
          "There would be " + terms.uses() + " rows, more than an array holds.");
    }
    this.terms = (IndexedSum) terms;
    outputs = (int) terms.uses();
  }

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
    Points.requireLength(this, "output array", values, outputs);
    sweepsAt(x).values(x, values);
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    Points.requireLength(this, "vector", vector, size());
    Points.requireLength(this, "product", product, outputs);
    sweepsAt(x).tangent(x, vector, product);
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    Points.requireLength(this, "vector", vector, outputs);
    Points.requireLength(this, "product", product, size());
    sweepsAt(x).adjoint(x, vector, product);
  }

  @Override
  public DMatrixSparseCSC sparseJacobian(double... x) {
    return sweepsAt(x).jacobian(x, pattern());
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    SparseJacobian jacobian = this::sparseJacobian;
    return Optional.of(jacobian).filter(kind::isInstance).map(kind::cast);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return sweepsAt(x).diagnose(x);
  }

  @Override
  public String toString() {
    String held = size() == allVariables() ? "" : " and " + (allVariables() - size()) + " fixed";
    return name() + " (" + size() + " variables" + held + ", " + outputs + " outputs)";
  }

  private synchronized RowSweeps sweepsAt(double[] x) {
    Points.requireLength(this, "point", x, size());
    if (sweeps == null) {
      if (outputs == 0) {
        throw new IllegalArgumentException(
            name() + " has no rows. Keep the result of add(...), which returns a new function.");
      }
      sweeps = new RowSweeps(Partitions.require(terms, "A row function"));
    }
    return sweeps;
  }

  private synchronized RowPattern pattern() {
    if (pattern == null) {
      pattern = new RowPattern(terms, outputs);
    }
    return pattern;
  }
}
