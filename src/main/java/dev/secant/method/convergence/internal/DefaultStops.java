package dev.secant.method.convergence.internal;

import dev.secant.method.leastsquares.LevenbergMarquardt;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Run;
import dev.secant.run.Stop;
import dev.secant.run.internal.Examiner;
import dev.secant.run.internal.Rule;
import dev.secant.run.internal.Rules;
import java.util.List;

/** The stops of a sentence that names none. docs/results.md states the rule. */
public final class DefaultStops {
  /** The largest relative change that a Newton step may ask of a variable at a solution. */
  static final double TOLERANCE = 1e-6;

  /** The name of the test, and of its column in the history. */
  static final String NAME = "relativeCorrection";

  private static final int ITERATIONS = 100_000;
  private static final int LEVENBERG_MARQUARDT_ITERATIONS = 10_000;

  private DefaultStops() {}

  @SuppressWarnings("unchecked")
  public static List<Stop> minimization() {
    return stops(
        (run, start) -> ObjectiveModels.examiner((Run<Objective>) run, start, true), ITERATIONS);
  }

  /** The test of a minimum for a problem whose kinks have been smoothed. */
  @SuppressWarnings("unchecked")
  static Stop smoothMinimum() {
    return Rule.examined(
        NAME,
        TOLERANCE,
        (run, start) -> ObjectiveModels.examiner((Run<Objective>) run, start, false));
  }

  @SuppressWarnings("unchecked")
  public static List<Stop> equations() {
    return stops((run, start) -> new RootExaminer((Run<VectorFunction>) run, start), ITERATIONS);
  }

  @SuppressWarnings("unchecked")
  public static List<Stop> leastSquares(LeastSquaresSolver method) {
    return stops(
        (run, start) -> ResidualModels.examiner((Run<VectorFunction>) run, start),
        method instanceof LevenbergMarquardt ? LEVENBERG_MARQUARDT_ITERATIONS : ITERATIONS);
  }

  private static List<Stop> stops(Examiner.Factory examiner, int iterations) {
    return List.of(Rule.examined(NAME, TOLERANCE, examiner), Rules.iterations(iterations));
  }

  /** The verdict for a measure that is within its tolerance. */
  static Examiner.Verdict converged(String name, double measure, double tolerance) {
    Rule.Measure constant = at -> measure;
    return new Examiner.Converged(
        Rule.test(name, Rule.Subject.ANY, constant, tolerance).reading(measure));
  }
}
