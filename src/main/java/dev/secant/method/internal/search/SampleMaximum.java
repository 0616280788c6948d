package dev.secant.method.internal.search;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.likelihood.NegativeLogLikelihood;
import dev.secant.run.Result;
import dev.secant.run.Run;
import java.util.Optional;

/**
 * The maximum likelihood of a sample of many rows. From there Newton's method needs two or three
 * passes over all of them. It is only ever a start: every test is made on all the rows.
 *
 * @param fraction the sample's part of the rows
 */
public record SampleMaximum(NegativeLogLikelihood sample, double fraction, double[] x) {
  /** The sample has one row in this many, within the limits that follow. */
  private static final int THINNING = 32;

  private static final int SMALLEST = 4096;
  private static final int LARGEST = 262_144;

  /**
   * At the true parameters, a sample's log-likelihood is below its maximum by ½ for each parameter
   * on average (Wilks). A start within this much for each is as good as the sample can tell.
   */
  private static final double NOISE = 5;

  static boolean pays(NegativeLogLikelihood whole) {
    return whole.rows().outputs() / THINNING > SMALLEST;
  }

  /** Empty if the sample has no maximum, as when it has missed every one of some rare events. */
  static Optional<SampleMaximum> of(
      NegativeLogLikelihood whole,
      double[] start,
      LikelihoodSearch.Local local,
      SearchBudget budget) {
    int rows = whole.rows().outputs();
    NegativeLogLikelihood sample = whole.sample(Math.min(rows / THINNING, LARGEST));
    double fraction = (double) sample.rows().outputs() / rows;
    Result result = local.apply(sample, start);
    budget.spend(fraction * (double) result.evaluations());
    return result.converged()
        ? Optional.of(new SampleMaximum(sample, fraction, result.x()))
        : Optional.empty();
  }

  /**
   * The run's start, or the maximum that it leads to on a sample if that is clearly better. A
   * mixture keeps its start, which chooses among its maxima and may stand for a rare component.
   */
  public static double[] improved(
      Run<?> run, NegativeLogLikelihood whole, LikelihoodSearch.Local local) {
    double[] start = run.start();
    SampleMaximum found =
        pays(whole) && !whole.isMixture()
            ? of(whole, start, local, new SearchBudget(run)).orElse(null)
            : null;
    if (found == null) {
      return start;
    }
    double[] gradient = new double[start.length];
    double reached = found.sample.value(found.x);
    double first = found.sample.evaluate(start, gradient);
    if (!(first - reached > NOISE * start.length
        && whole.isFiniteAt(found.x)
        && whole.value(found.x) < first / found.fraction)) {
      return start;
    }
    run.note(
        "Went from the start to the maximum on %d of the %d rows, and on from there with all of them."
            .formatted(found.sample.rows().outputs(), whole.rows().outputs()));
    double norm = Vectors.norm(gradient) / found.fraction;
    if (norm > 0 && Double.isFinite(norm)) {
      run.measureAgainst(norm);
    }
    return found.x;
  }
}
