package dev.secant.problem.internal.likelihood;

import dev.secant.formula.internal.Kink;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.Kinks;
import dev.secant.problem.internal.fit.FitProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The terms of a log density that are not smooth in its parameters, as abs is in Laplace's. */
public record DensityKinks(NegativeLogLikelihood objective, List<Kink> terms) implements Kinks {
  /** The rows from which the typical size of each kink's argument is taken. */
  private static final int SAMPLE = 1024;

  /** Smoothing over this fraction of that size hardly changes curvature that is really there. */
  private static final double NARROW = 0.01;

  /** Empty for a smooth density. */
  public static Optional<DensityKinks> of(NegativeLogLikelihood objective) {
    List<Kink> terms =
        Kink.all(List.of(objective.model().formula().expression()), objective.variables());
    return terms.isEmpty() ? Optional.empty() : Optional.of(new DensityKinks(objective, terms));
  }

  @Override
  public Optional<Nearest> nearest(double[] x) {
    return objective.rows().structure(Kinks.class).flatMap(rows -> rows.nearest(x));
  }

  @Override
  public Optional<Objective> smoothed(double[] x, double mu) {
    if (terms.stream().noneMatch(Kink::smoothable)) {
      return Optional.empty();
    }
    FitProblem sample = (FitProblem) objective.rows().sample(SAMPLE);
    double[] scales =
        terms.stream()
            .map(kink -> Arrays.stream(sample.values(kink.gap(), x)).filter(Double::isFinite))
            .mapToDouble(gaps -> gaps.map(Math::abs).average().orElse(0))
            .map(size -> size > 0 ? size : 1)
            .toArray();
    return Optional.of(
        objective.withDensity(
            Kink.smoothed(objective.model().formula().expression(), terms, scales, mu)));
  }

  /** Whether much of the curvature near x lies in the kinks, where the Hessian does not see it. */
  public boolean hideCurvature(double[] x) {
    if (!(smoothed(x, NARROW).orElse(null) instanceof NegativeLogLikelihood smooth)) {
      return false;
    }
    double[][] seen = objective.information(x);
    double[][] all = smooth.information(x);
    return IntStream.range(0, x.length).anyMatch(j -> all[j][j] > 2 * Math.abs(seen[j][j]));
  }
}
