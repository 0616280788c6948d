package dev.secant.dsl.internal;

import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.krylov.Gmres;
import dev.secant.method.krylov.Lsqr;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rule.Subject;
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
      return general(system, settings, "the matrix is not symmetric");
    }
    Result result = run(system, symmetric(system), settings, "the matrix is symmetric");
    return result.status() == Status.BREAKDOWN
        ? general(system, settings, "conjugate gradients found the matrix indefinite or singular")
        : result;
  }

  private static Result run(
      LinearSystem system, LinearSolver method, Settings settings, String reason) {
    return Driver.run(
        system, method, settings.withNote("Chose " + method.name() + " because " + reason + "."));
  }

  /** For a square matrix that is not symmetric positive definite: GMRES, or LSQR if it stalls. */
  private static Result general(LinearSystem system, Settings settings, String reason) {
    int size = system.size();
    // Without restarts GMRES ends within n steps; a long cycle holds at most 160 MB.
    Gmres gmres =
        size <= 1000
            ? Gmres.standard()
            : Gmres.standard().restart(Math.max(20, Math.min(100, 20_000_000 / size)));
    boolean needsLsqr =
        settings.stops().stream()
            .map(Rule::of)
            .anyMatch(
                rule -> rule.subject() == Subject.GRADIENT || rule.subject() == Subject.RECORDED);
    if (needsLsqr) {
      return run(system, Lsqr.standard(), settings, reason + ", and GMRES lacks a stop's measure");
    }
    Result result = run(system, gmres, settings, reason);
    return result.status() == Status.STALLED && hasTranspose(system)
        ? run(system, Lsqr.standard(), settings, reason + ", and " + gmres.name() + " stalled")
        : result;
  }

  private static boolean hasTranspose(LinearSystem system) {
    try {
      system.matrix().transposed().apply(new double[system.size()]);
      return true;
    } catch (IllegalArgumentException missing) {
      return false;
    }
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
