package dev.secant.problem.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A vector function with the name, start and derivative code that a user added to it. */
public record AnnotatedVectorFunction(
    VectorFunction base,
    String name,
    double @Nullable [] givenStart,
    @Nullable Product givenTangent,
    @Nullable Product givenAdjoint)
    implements VectorFunction {

  public static VectorFunction of(VectorFunction base) {
    return new AnnotatedVectorFunction(base, base.name(), null, null, null);
  }

  @Override
  public int size() {
    return base.size();
  }

  @Override
  public int outputs() {
    return base.outputs();
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    base.evaluate(x, outputs);
  }

  @Override
  public List<String> variables() {
    return base.variables();
  }

  @Override
  public Optional<double[]> start() {
    return givenStart == null ? base.start() : Optional.of(givenStart.clone());
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return base.structure(kind);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return base.diagnose(x);
  }

  @Override
  public boolean hasTangent() {
    return givenTangent != null || base.hasTangent();
  }

  @Override
  public boolean hasAdjoint() {
    return givenAdjoint != null || base.hasAdjoint();
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    if (givenTangent == null) {
      base.applyTangent(x, vector, product);
    } else {
      givenTangent.apply(x, vector, product);
    }
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    if (givenAdjoint == null) {
      base.applyAdjoint(x, vector, product);
    } else {
      givenAdjoint.apply(x, vector, product);
    }
  }

  @Override
  public LinearOperator jacobian(double... x) {
    boolean unchanged = givenTangent == null && givenAdjoint == null;
    return unchanged ? base.jacobian(x) : VectorFunction.super.jacobian(x);
  }

  @Override
  public VectorFunction tangent(Product tangent) {
    return new AnnotatedVectorFunction(base, name, givenStart, tangent, givenAdjoint);
  }

  @Override
  public VectorFunction adjoint(Product adjoint) {
    return new AnnotatedVectorFunction(base, name, givenStart, givenTangent, adjoint);
  }

  @Override
  public VectorFunction named(String newName) {
    return new AnnotatedVectorFunction(base, newName, givenStart, givenTangent, givenAdjoint);
  }

  @Override
  public VectorFunction startingAt(double... start) {
    return new AnnotatedVectorFunction(
        base, name, Points.checkedStart(this, start), givenTangent, givenAdjoint);
  }

  @Override
  public String toString() {
    return name + " (" + size() + " variables, " + outputs() + " outputs)";
  }
}
