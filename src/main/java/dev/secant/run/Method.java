package dev.secant.run;

import dev.secant.problem.Problem;
import java.io.Serializable;

/**
 * An algorithm with its settings, as an immutable value. Its {@code toString()} spells out every
 * setting, since sweeps and checkpoints tell methods apart by it. Serialization is for sending it
 * to a cluster with the same version of Secant, not for storing it.
 *
 * @param <P> the kind of problem that it solves
 */
public interface Method<P extends Problem> extends Serializable {
  /** A short name for tables and plots. */
  String name();

  /** Evaluates the problem at the start and returns the working state of one run. */
  Stepper start(Run<P> run);

  /** Whether the method keeps to {@link Run#bounds()}. If not, a run with bounds is refused. */
  default boolean supportsBounds() {
    return false;
  }

  /**
   * Whether the method honours the constraints of a {@link dev.secant.problem.ConstrainedProblem}.
   * If not, such a run is refused. If so, its stepper gives {@link Stepper#multipliers()}.
   */
  default boolean supportsConstraints() {
    return false;
  }
}
