package dev.secant.problem.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.VectorFunction;
import org.jspecify.annotations.Nullable;

/** A vector function with the name, start and derivative code that a user added to it. */
public record AnnotatedVectorFunction(
    VectorFunction base,
    String name,
    double @Nullable [] givenStart,
    @Nullable Product givenTangent,
    @Nullable Product givenAdjoint)
    implements VectorFunction, Annotated<VectorFunction> {

  public static VectorFunction of(VectorFunction base) {
    return new AnnotatedVectorFunction(base, base.name(), null, null, null);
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
      Points.requireTangent(this, x, vector, product);
      givenTangent.apply(x, vector, product);
    }
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    if (givenAdjoint == null) {
      base.applyAdjoint(x, vector, product);
    } else {
      Points.requireAdjoint(this, x, vector, product);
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
