package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.view.Plot;
import java.util.Optional;

/** What defines one of the paper's problems. */
public interface ProblemDefinition {
  /** A new array with the start. */
  double[] start();

  /** Adds the partial derivatives to a gradient of zeros, and returns the value. */
  double evaluate(double[] x, double[] gradient);

  /** A picture of what a point means. */
  Plot plot(double[] x);

  default Optional<InnerProduct> innerProduct() {
    return Optional.empty();
  }
}
