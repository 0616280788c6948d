package dev.secant.method.internal.search;

import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stop;
import dev.secant.run.Work;

/**
 * What the search for a start may spend: half of the run's budgets of evaluations and of time, so
 * that the method keeps the other half. An interruption ends it too.
 */
public final class SearchBudget {
  /** The evaluations that a search may make between two looks at the budget. */
  private static final int RESERVE = 3;

  private final Run<?> run;
  private final double maxEvaluations;
  private final double maxSeconds;
  private final long began = System.nanoTime();
  private double evaluations;
  private long counted;
  private boolean interrupted;

  public SearchBudget(Run<?> run) {
    this.run = run;
    maxEvaluations = half(run, Status.EVALUATION_LIMIT);
    maxSeconds = half(run, Status.TIME_LIMIT);
  }

  private static double half(Run<?> run, Status outcome) {
    return run.stops().stream()
        .filter(stop -> stop.outcome() == outcome)
        .mapToDouble(Stop::limit)
        .map(limit -> limit / 2)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Counts evaluations in the run. One on a sample of the rows counts as that fraction. */
  public void spend(double amount) {
    evaluations += amount;
    try {
      run.count(Work.EVALUATIONS, (long) evaluations - counted);
      counted = (long) evaluations;
    } catch (Halt interruption) {
      interrupted = true;
    }
  }

  public double evaluationsLeft() {
    return maxEvaluations - evaluations;
  }

  public double secondsLeft() {
    return maxSeconds - 1e-9 * (double) (System.nanoTime() - began);
  }

  public boolean isSpent() {
    return interrupted || evaluationsLeft() < RESERVE || secondsLeft() <= 0;
  }
}
