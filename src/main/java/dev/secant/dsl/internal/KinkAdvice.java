package dev.secant.dsl.internal;

import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.constraints.ConstraintSource.Block;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.run.Result;
import dev.secant.run.Status;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Names the likely cause when a constrained run fails on formulas with kinks. The methods for
 * constraints assume smoothness: at a kink they cycle, or leave along a direction without
 * curvature.
 */
final class KinkAdvice {
  private KinkAdvice() {}

  /** The result, with the nearest kink and the remedy in its message if it stalled or ran out. */
  static Result added(ConstrainedProblem problem, Result result) {
    if (result.status() != Status.STALLED && result.status() != Status.ITERATION_LIMIT) {
      return result;
    }
    return nearest(problem, result.x())
        .map(kink -> Proxies.withMessage(result, result.message() + " " + advice(kink.term())))
        .orElse(result);
  }

  private static Optional<Kinks.Nearest> nearest(ConstrainedProblem problem, double[] x) {
    Stream<Problem> constraints = Constraints.of(problem).blocks().stream().map(Block::function);
    return Stream.concat(Stream.of(problem.objective()), constraints)
        .flatMap(function -> Kinks.of(function).flatMap(kinks -> kinks.nearest(x)).stream())
        .min(Comparator.comparingDouble(Kinks.Nearest::distance));
  }

  private static String advice(String term) {
    return "But the likely cause is that %s is not smooth, which methods for constraints need. Put a new variable t in its place: for abs(z) add the constraints t >= z and t >= -z, and for max(a, b) add t >= a and t >= b."
        .formatted(term);
  }
}
