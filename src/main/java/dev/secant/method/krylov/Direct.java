package dev.secant.method.krylov;

import dev.secant.method.krylov.internal.DirectStepper;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Solves a linear system of any shape and rank in one iteration, by a sparse factorisation with
 * iterative refinement: Cholesky, LDLᵀ, LU or QR, whichever suits the matrix. A singular or
 * rectangular system gets its shortest least-squares solution, whatever the start. An operator is
 * first converted to a matrix, by one product for each column.
 */
public final class Direct implements LinearSolver {
  private final @Nullable String name;

  private Direct(@Nullable String name) {
    this.name = name;
  }

  /** The method. A run whose factors would not fit in the heap is refused. */
  public static Direct standard() {
    return new Direct(null);
  }

  /** Sets the name that tables and plots show. */
  public Direct named(String label) {
    return new Direct(label);
  }

  @Override
  public String name() {
    return name != null ? name : "direct";
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    return new DirectStepper(run, Double.POSITIVE_INFINITY);
  }

  @Override
  public String toString() {
    return "direct()";
  }
}
