package dev.secant.method.step.internal.subproblem;

import java.util.Optional;

/** A stepper that lends out its Newton system, so that nothing is assembled or factorised twice. */
public interface HasNewtonSystem {
  /**
   * The system with the Hessian at the current point, which the next step then uses as it is. Empty
   * if the stepper's matrix is not the Hessian. Solve with it, but do not move it.
   */
  Optional<NewtonSystem> newtonSystem();
}
