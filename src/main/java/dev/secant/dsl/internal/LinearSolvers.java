package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.StoredOperator;
import dev.secant.method.krylov.internal.AffordableDirect;
import dev.secant.method.krylov.internal.DirectStepper;
import dev.secant.method.krylov.internal.DirectStepper.TooCostly;
import dev.secant.method.krylov.internal.ErrorControl;
import dev.secant.method.krylov.internal.IterativeChoice;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.internal.Driver;
import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rule.Subject;
import dev.secant.run.internal.Rules;
import dev.secant.run.internal.Settings;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The default method and stops for a linear system. */
public final class LinearSolvers {
  /** Operations that a factorisation may always take: some seconds on one core. */
  private static final double AFFORDABLE_FLOPS = 1e11;

  /** And this many more for each entry, which is what some hundreds of iterations would take. */
  private static final double FLOPS_PER_ENTRY = 1e4;

  /** Once the iterative methods have failed, a factorisation may take this many times more. */
  private static final double LAST_RESORT = 30;

  /** The copies of the matrix that an analysis makes, before the size of the factors is known. */
  private static final int ANALYSIS_BYTES_PER_ENTRY = 64;

  /** An operator of at most this many entries is written out if the iterative methods fail. */
  private static final long SMALL_OPERATOR = 2000 * 2000;

  private static final Stop ITERATIONS = Rules.iterations(100_000);

  private final LinearSystem system;
  private final Settings settings;
  private final List<Rule> stops;

  private LinearSolvers(LinearSystem system, Settings settings) {
    this.system = system;
    this.settings = settings;
    stops = settings.stops().stream().map(Rule::of).toList();
  }

  public static Result run(LinearSystem system, @Nullable LinearSolver method, Settings given) {
    LinearSolvers solvers = new LinearSolvers(system, given);
    return method == null ? solvers.choose() : solvers.run(method, given);
  }

  private Result choose() {
    // Any other stop is about the course of an iteration, or may be.
    if (!stops.stream().allMatch(stop -> stop.norm() != Rule.Norm.NONE || isBudget(stop))) {
      return iterate(IterativeChoice.plain(system), "a stop needs iterations, and ");
    }
    if (!(system.matrix() instanceof StoredOperator stored)) {
      Result result = iterate(IterativeChoice.plain(system), "");
      boolean small = (long) system.matrix().rows() * system.size() <= SMALL_OPERATOR;
      return small && stops.isEmpty() && hasFailed(result)
          ? directAfter(result, AFFORDABLE_FLOPS)
          : result;
    }
    if (!Heap.fits((double) ANALYSIS_BYTES_PER_ENTRY * (double) stored.entryCount())) {
      return iterate(IterativeChoice.plain(system), "the heap has no room for factors, and ");
    }
    double limit = AFFORDABLE_FLOPS + FLOPS_PER_ENTRY * (double) stored.entryCount();
    Result direct = run(new AffordableDirect(limit), settings);
    TooCostly refusal = direct.detail(TooCostly.class).orElse(null);
    if (refusal == null) {
      return direct;
    }
    Result result =
        iterate(
            IterativeChoice.preconditioned(system, stored.entries(), stops.isEmpty()),
            refusal.description() + ", which is too much, and ");
    boolean possible =
        refusal.cost().flops() <= LAST_RESORT * limit && Heap.fits((double) refusal.cost().bytes());
    return hasFailed(result) && possible ? directAfter(result, LAST_RESORT * limit) : result;
  }

  private static boolean isBudget(Rule stop) {
    return !stop.isTest() && stop.outcome() != Status.STOPPED;
  }

  private boolean hasFailed(Result result) {
    return ErrorControl.EXHAUSTED.contains(result.status())
        || (stops.isEmpty() && result.status() == Status.ITERATION_LIMIT);
  }

  private Result directAfter(Result failed, double mostFlops) {
    Settings noted = settings.withNote(failed.method() + " had failed: " + failed.message());
    Result direct = run(new AffordableDirect(mostFlops), noted);
    return direct.detail(TooCostly.class).isPresent() ? failed : direct;
  }

  private Result iterate(IterativeChoice choice, String preface) {
    if (!system.isSquare()) {
      return run(choice.leastSquares(), preface + "the matrix is not square");
    }
    if (!system.isSymmetric()) {
      return general(choice, preface + "the matrix is not symmetric");
    }
    Result result = run(choice.symmetric(), preface + "the matrix is symmetric");
    return result.status() == Status.BREAKDOWN
        ? general(choice, preface + "conjugate gradients found the matrix indefinite or singular")
        : result;
  }

  /** For a square matrix that is not symmetric positive definite: GMRES, or LSQR if it stalls. */
  private Result general(IterativeChoice choice, String reason) {
    if (stops.stream()
        .anyMatch(s -> s.subject() == Subject.GRADIENT || s.subject() == Subject.RECORDED)) {
      return run(choice.leastSquares(), reason + ", and GMRES lacks a stop's measure");
    }
    Result result = run(choice.general(), reason);
    return result.status() == Status.STALLED && choice.hasTranspose()
        ? run(choice.leastSquares(), reason + ", and " + result.method() + " stalled")
        : result;
  }

  private Result run(LinearSolver method, String reason) {
    return run(method, settings.withNote("Chose " + method.name() + " because " + reason + "."));
  }

  /** Runs a method, adding its default test unless the user has named a test. */
  private Result run(LinearSolver method, Settings noted) {
    if (stops.stream().anyMatch(Rule::isTest)) {
      return Driver.run(system, method, noted);
    }
    return switch (LinearSolverRequest.of(method).kind()) {
      case DIRECT -> Driver.run(system, method, withTest(noted, DirectStepper.DEFAULT_TEST));
      case OTHER -> {
        // Nothing says that a user's own method can go on to the limit of rounding.
        Stop test =
            system.isSquare() ? Rules.relativeResidual(1e-8) : Rules.relativeGradient(1e-12);
        yield Driver.run(system, method, noted.withDefaultStops(List.of(test, ITERATIONS)));
      }
      default ->
          Driver.run(
              system,
              new ErrorControl(method, !stops.isEmpty()),
              withTest(noted, ErrorControl.DEFAULT_TEST));
    };
  }

  private Settings withTest(Settings noted, Stop test) {
    List<? extends Stop> limits = stops.isEmpty() ? List.of(ITERATIONS) : stops;
    return noted.withStops(Stream.<Stop>concat(Stream.of(test), limits.stream()).toList());
  }
}
