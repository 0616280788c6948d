package dev.secant.dsl.internal;

import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.krylov.Lsqr;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The default method and stops for a linear system. */
public final class LinearSolvers {
  private LinearSolvers() {}

  public static Result run(LinearSystem system, @Nullable LinearSolver method, Settings given) {
    Settings settings =
        given.withDefaultStops(
            List.of(
                system.isSquare() ? Rules.relativeResidual(1e-8) : Rules.relativeGradient(1e-12),
                Rules.iterations(100_000)));
    if (method != null) {
      return Driver.run(system, method, settings);
    }
    if (!system.isSquare()) {
      return run(system, Lsqr.standard(), settings, "the matrix is not square");
    }
    if (!system.isSymmetric()) {
      return run(system, general(), settings, "the matrix is not symmetric");
    }
    Result result = run(system, symmetric(system), settings, "the matrix is symmetric");
    return result.status() == Status.BREAKDOWN
        ? run(system, general(), settings, "conjugate gradients found the matrix indefinite")
        : result;
  }

  private static Result run(
      LinearSystem system, LinearSolver method, Settings settings, String reason) {
    return Driver.run(
        system, method, settings.withNote("Chose " + method.name() + " because " + reason + "."));
  }

  /** The method for a square matrix that is not symmetric positive definite. */
  private static LinearSolver general() {
    return Lsqr.standard();
  }

  /** Scaling by the diagonal is worth its pass over memory only if the diagonal varies. */
  private static LinearSolver symmetric(LinearSystem system) {
    double[] diagonal = system.diagonal().orElse(new double[] {1});
    var range = Arrays.stream(diagonal).summaryStatistics();
    return range.getMin() > 0 && range.getMax() > 2 * range.getMin() && range.getMax() < 1e300
        ? ConjugateGradient.standard().preconditioner(Preconditioner.jacobi(diagonal))
        : ConjugateGradient.standard();
  }
}
