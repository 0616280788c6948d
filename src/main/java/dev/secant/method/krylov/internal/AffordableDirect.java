package dev.secant.method.krylov.internal;

import dev.secant.method.krylov.Direct;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;

/**
 * {@link Direct} as a default. If the factors cost more than the limit or do not fit in the heap,
 * the run ends at its start with a {@link DirectStepper.TooCostly} among its details.
 */
public record AffordableDirect(double maxFlops) implements LinearSolver {
  @Override
  public String name() {
    return Direct.standard().name();
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    return new DirectStepper(run, maxFlops);
  }

  @Override
  public String toString() {
    return Direct.standard().toString();
  }
}
