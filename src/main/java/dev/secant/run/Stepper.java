package dev.secant.run;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The working state of a method in one run. A {@link Halt} may cut a step short at any call on the
 * {@link Run}, so the accessors must describe the last accepted point at all such times. They
 * return the method's own arrays; the driver never writes to them.
 */
public interface Stepper {
  /** Moves to the next iterate, or throws {@link Halt} with the reason why it cannot. */
  void step();

  /** The current point. */
  double[] x();

  /** The objective at the current point; for equations, the 2-norm of the residual. */
  double value();

  /** The partial derivatives of the objective at the current point, if there is an objective. */
  default Optional<double[]> gradient() {
    return Optional.empty();
  }

  /** The 2-norm of the residual at the current point, if there is a residual. */
  default OptionalDouble residualNorm() {
    return OptionalDouble.empty();
  }

  /**
   * For a constrained problem, the multipliers y at the current point, one for each constraint. The
   * {@link #gradient()} is then that of the Lagrangian, ∇f - Jᵀy, so y is positive at an active
   * lower side and negative at an active upper side.
   */
  default Optional<double[]> multipliers() {
    return Optional.empty();
  }

  /** The constraints at the current point, if known. Otherwise the driver evaluates them. */
  default Optional<double[]> constraintValues() {
    return Optional.empty();
  }

  /**
   * Replaces measures that come from recurrences by true ones. It is called when a convergence test
   * seems to hold, and the run goes on if the test then fails. Budgets do not apply inside it.
   */
  default void confirm() {}

  /**
   * Called once at the end of a run that has not converged: the last chance to go back to the best
   * point and to make the measures true. Budgets do not apply inside it.
   */
  default void finish() {}

  /**
   * What the method has learnt beyond the point, by name, for a continued run. Not copied.
   * Checkpoint files store the names and arrays, so keep them the same from release to release.
   */
  default Map<String, double[]> save() {
    return Map.of();
  }

  /**
   * Takes back copies of what {@link #save()} gave, after a start at the saved point. It is called
   * only if the method has the same {@code toString()}; the bounds may differ.
   */
  default void restore(Map<String, double[]> saved) {}
}
