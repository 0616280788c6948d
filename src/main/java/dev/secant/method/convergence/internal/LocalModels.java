package dev.secant.method.convergence.internal;

import dev.secant.run.Stepper;
import java.util.Optional;

/** A function that is being minimised, as the default test sees it. Every call is counted. */
interface LocalModels {
  Point at(double[] x);

  /** The value alone, where that is cheaper. */
  default double value(double[] x) {
    return at(x).value();
  }

  /** The errors of the partial derivatives, if they come from differences of values. */
  default Optional<double[]> gradientErrors(double[] x) {
    return Optional.empty();
  }

  /**
   * The model at the method's point.
   *
   * @param stuck whether the method cannot go on, so that the correction is needed even if large
   */
  LocalModel model(Point at, Stepper stepper, boolean stuck);

  /** Whether the method's own next step would be the correction, or as good. */
  boolean takesNewtonSteps(Stepper stepper);

  /** Whether the problem is large and has a Hessian that can be preconditioned well. */
  default boolean hasCheapLargeModels() {
    return false;
  }

  /** Whether models are cheap, so that the examiner may take many steps itself. */
  boolean isSmall();
}
