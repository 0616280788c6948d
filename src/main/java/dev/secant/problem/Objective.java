package dev.secant.problem;

import dev.secant.linalg.InnerProduct;
import dev.secant.problem.internal.AnnotatedObjective;
import java.io.Serializable;
import java.util.Optional;

/** A smooth function of many variables to minimise, with its gradient. */
public interface Objective extends Problem {
  /** Code that computes a value and its gradient together. */
  @FunctionalInterface
  interface Code extends Serializable {
    /** Fills the gradient, which arrives as zeros, and returns the value. Leaves x unchanged. */
    double evaluate(double[] x, double[] gradient);
  }

  /**
   * Overwrites {@code gradient} with the partial derivatives at x and returns the value. Outside
   * the function's domain the value is NaN or infinite.
   */
  double evaluate(double[] x, double[] gradient);

  /** The value at x. */
  default double value(double... x) {
    return evaluate(x, new double[size()]);
  }

  /** The inner product that measures steps and gradients, unless it is the dot product. */
  default Optional<InnerProduct> innerProduct() {
    return Optional.empty();
  }

  /** This objective under another name. */
  default Objective named(String name) {
    return AnnotatedObjective.of(this).named(name);
  }

  /** This objective with a default start. */
  default Objective startingAt(double... start) {
    return AnnotatedObjective.of(this).startingAt(start);
  }

  /** This objective with steps and gradients measured in another inner product. */
  default Objective withInnerProduct(InnerProduct innerProduct) {
    return AnnotatedObjective.of(this).withInnerProduct(innerProduct);
  }

  /** This objective with second derivatives, for Newton methods. */
  default Objective withHessian(Hessian hessian) {
    return withStructure(hessian);
  }

  /** This objective with more structure for methods to use, such as a grid hierarchy. */
  default Objective withStructure(Structure structure) {
    return AnnotatedObjective.of(this).withStructure(structure);
  }
}
