package dev.secant.dsl;

import dev.secant.dsl.internal.LinearSolvers;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Result;
import dev.secant.run.internal.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The sentence that {@code solve(matrix, b)} begins. The result's value is ‖b − Ax‖, and in least
 * squares its gradient is Aᵀ(Ax − b). Relative stops measure against x = 0, whatever the start.
 */
public final class LinearSolving extends Sentence<LinearSolving> {
  private final LinearSystem system;
  private final @Nullable LinearSolver method;

  private LinearSolving(LinearSystem system, @Nullable LinearSolver method, Settings settings) {
    super(system, settings);
    this.system = system;
    this.method = method;
  }

  /** Begins the sentence. */
  public static LinearSolving of(LinearSystem system) {
    return new LinearSolving(system, null, Settings.NONE);
  }

  /**
   * Names the method. Without this, a matrix is factorised if that is affordable, and otherwise an
   * iterative method is chosen from its shape and symmetry.
   */
  public LinearSolving with(LinearSolver solver) {
    return new LinearSolving(system, solver, settings());
  }

  /**
   * Runs to the first stop: by default until an estimate of the relative error shows that x is
   * right, or iterations(100000). The notes say when the matrix is singular or ill-conditioned.
   */
  public Result run() {
    return LinearSolvers.run(system, method, settings());
  }

  @Override
  protected LinearSolving saying(Settings changed) {
    return new LinearSolving(system, method, changed);
  }
}
