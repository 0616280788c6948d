package dev.secant.method.equations.internal;

import dev.secant.run.Halt;
import dev.secant.run.Status;
import java.util.Map;

/** One algorithm at work on a {@link Position}. It does nothing before its first step. */
public interface EquationAlgorithm {
  /** Takes a step or halts, with {@link Status#STEP_FAILED} if no step lowers the residual. */
  void step();

  /** Adds what a continued run needs. */
  default void save(Map<String, double[]> saved) {}

  /** Takes back what {@link #save} added. */
  default void restore(Map<String, double[]> saved) {}

  static Halt noStep() {
    return new Halt(Status.STEP_FAILED, "No step lowers the residual.");
  }
}
