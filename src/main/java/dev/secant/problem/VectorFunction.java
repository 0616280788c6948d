package dev.secant.problem;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.internal.AnnotatedVectorFunction;
import dev.secant.problem.internal.Points;
import java.io.Serializable;

/**
 * A function F from n unknowns to m outputs, with products by its Jacobian J where they are known:
 * equations F(x) = 0, the residuals of a fit, or one step of a model.
 */
public interface VectorFunction extends Problem {
  /** Code that computes F. */
  @FunctionalInterface
  interface Code extends Serializable {
    /** Overwrites every output, leaving x unchanged. */
    void evaluate(double[] x, double[] outputs);
  }

  /** Code that multiplies by the Jacobian or by its transpose. */
  @FunctionalInterface
  interface Product extends Serializable {
    /** Overwrites {@code product} with J(x) v for a tangent, or J(x)ᵀ v for an adjoint. */
    void apply(double[] x, double[] vector, double[] product);
  }

  /** The number of outputs, m. */
  int outputs();

  /** Overwrites {@code outputs} with F(x). */
  void evaluate(double[] x, double[] outputs);

  /** Returns F(x) in a new array. */
  default double[] value(double... x) {
    double[] outputs = new double[outputs()];
    evaluate(x, outputs);
    return outputs;
  }

  /** Whether J v is exact, from a formula or from code. */
  default boolean hasTangent() {
    return false;
  }

  /** Whether Jᵀw is exact, from a formula or from code. */
  default boolean hasAdjoint() {
    return false;
  }

  /** Overwrites {@code product} with J(x) v. Needs {@link #hasTangent()}. */
  default void applyTangent(double[] x, double[] vector, double[] product) {
    throw new IllegalArgumentException(
        name() + " has no tangent. Give it one with .tangent((x, v, out) -> ...).");
  }

  /** Overwrites {@code product} with J(x)ᵀ w. Needs {@link #hasAdjoint()}. */
  default void applyAdjoint(double[] x, double[] vector, double[] product) {
    throw new IllegalArgumentException(
        name() + " has no adjoint. Give it one with .adjoint((x, w, out) -> ...).");
  }

  /** The Jacobian at a copy of x, as an operator. */
  default LinearOperator jacobian(double... x) {
    Points.requireLength(this, "point", x, size());
    double[] point = x.clone();
    return LinearOperator.of(
        outputs(),
        size(),
        (vector, product) -> applyTangent(point, vector, product),
        (vector, product) -> applyAdjoint(point, vector, product));
  }

  /** This function with code for J v. */
  default VectorFunction tangent(Product tangent) {
    return AnnotatedVectorFunction.of(this).tangent(tangent);
  }

  /** This function with code for Jᵀw. */
  default VectorFunction adjoint(Product adjoint) {
    return AnnotatedVectorFunction.of(this).adjoint(adjoint);
  }

  /** This function under another name. */
  default VectorFunction named(String name) {
    return AnnotatedVectorFunction.of(this).named(name);
  }

  /** This function with a default start. */
  default VectorFunction startingAt(double... start) {
    return AnnotatedVectorFunction.of(this).startingAt(start);
  }
}
