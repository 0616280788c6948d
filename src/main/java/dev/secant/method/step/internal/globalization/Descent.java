package dev.secant.method.step.internal.globalization;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Halts;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.problem.Objective;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What every line-search method holds: the point, a direction and a trial point, in five vectors. A
 * subclass fills {@link #direction} and calls {@link #move}.
 */
public abstract class Descent implements Stepper {
  /** The number of vectors held here. */
  public static final int VECTORS = 5;

  /** A value near zero may be what is left of terms of this fraction of the first value. */
  static final double CANCELLED = 1e-3;

  /** A predicted decrease below this fraction of the value is lost in rounding. */
  private static final double HIDDEN_DECREASE = 1e-11;

  /** The same for the change that the gradient predicts over a step as long as x. */
  private static final double HIDDEN_GRADIENT = 1e-13;

  protected final Run<Objective> run;
  protected final double[] direction;
  protected double[] x;
  protected double[] gradient;
  protected double value;

  /** The trial point during a search, and the previous point after {@link #move} succeeds. */
  protected double[] otherX;

  /** The gradient at {@link #otherX}. */
  protected double[] otherGradient;

  private final Objective objective;

  /** A value so far below the start's scale that the problem is taken to have no minimum. */
  private final double unboundedBelow;

  private final ProgressMonitor progress;
  private double firstValue;

  protected Descent(Run<Objective> run) {
    this(run, run.problem());
  }

  /** Evaluates the run's problem through another objective with the same values. */
  protected Descent(Run<Objective> run, Objective objective) {
    this.run = run;
    this.objective = objective;
    x = run.start();
    gradient = new double[x.length];
    direction = new double[x.length];
    otherX = new double[x.length];
    otherGradient = new double[x.length];
    value = run.evaluate(objective, x, gradient);
    unboundedBelow =
        ProgressMonitor.unboundedBelow(Math.max(Math.abs(value), Vectors.maxAbs(gradient)));
    firstValue = value;
    progress =
        new ProgressMonitor(ProgressMonitor.Rule.LINE_SEARCH, value, Double.POSITIVE_INFINITY);
  }

  /** Sets {@link #otherX} to the trial point for a step. */
  protected void place(double step) {
    Vectors.combine(1, x, step, direction, otherX);
  }

  /** Evaluates at {@link #otherX}, filling {@link #otherGradient}. */
  protected double evaluateTrial() {
    return run.evaluate(objective, otherX, otherGradient);
  }

  /** The longest step along the direction that bounds allow. */
  protected double longestStep() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Searches along the direction and accepts the step that is found.
   *
   * @param slope the product of the gradient and the direction
   * @param placed whether {@link #otherX} already holds the trial point for the first step
   * @return the accepted trial, or nothing if the direction is not downhill or the search fails
   */
  protected final Optional<Trial> move(
      LineSearch search, double slope, double firstStep, boolean placed) {
    if (progress.hasStagnated()) {
      throw Halts.roundingLimit();
    }
    if (!(slope < 0 && Double.isFinite(slope) && firstStep > 0 && Double.isFinite(firstStep))) {
      return Optional.empty();
    }
    Ray ray = new Ray(new Trial(0, value, slope), placed ? firstStep : Double.NaN);
    Optional<Trial> found =
        search
            .search(ray, firstStep)
            .map(trial -> trial.equals(ray.latest) ? trial : ray.at(trial.step()));
    found.ifPresent(trial -> accept(trial, slope));
    return found;
  }

  /** Why even the steepest descent gave no step. */
  protected final Halt failure() {
    // A step at the last bit of x, or below the last digits of f, cannot show a decrease.
    run.bounds()
        .ifPresentOrElse(
            box -> box.projectGradient(x, gradient, direction),
            () -> Vectors.copy(gradient, direction));
    double norm = Vectors.norm(direction);
    boolean flat =
        progress.steps() > 0
            && progress.lowestMeasure()
                <= HIDDEN_DECREASE * Math.max(Math.abs(value), CANCELLED * Math.abs(firstValue));
    if (norm == 0
        || flat
        || norm * Math.max(1, Vectors.norm(x)) <= HIDDEN_GRADIENT * Math.abs(value)) {
      return Halts.roundingLimit();
    }
    return Halts.stepFailed(run.problem());
  }

  private void accept(Trial trial, double slope) {
    double[] oldX = x;
    double[] oldGradient = gradient;
    x = otherX;
    gradient = otherGradient;
    otherX = oldX;
    otherGradient = oldGradient;
    value = trial.value();
    run.record("step", trial.step());
    // Once the value is lost in rounding, a predicted decrease lower than ever still shows
    // progress, until it underflows too.
    double predicted = -slope * trial.step();
    if (predicted >= Double.MIN_NORMAL) {
      progress.add(value, 0, predicted, 1);
    } else {
      progress.addIdle(value, predicted);
    }
  }

  @Override
  public final double[] x() {
    return x;
  }

  @Override
  public final double value() {
    return value;
  }

  @Override
  public final Optional<double[]> gradient() {
    return Optional.of(gradient);
  }

  /** Returns a map that a subclass can add to. */
  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = new LinkedHashMap<>();
    saved.put(
        "descent",
        new double[] {
          firstValue,
          progress.lowestValue(),
          progress.lowestMeasure(),
          progress.steps(),
          progress.idleSteps()
        });
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] numbers = saved.get("descent");
    if (numbers != null) {
      firstValue = numbers[0];
      progress.restore(numbers[1], numbers[2], numbers[3], numbers[4], 0);
    }
  }

  private final class Ray implements LineSearch.Line {
    private final Trial origin;
    private Trial latest;
    private double placedStep;

    Ray(Trial origin, double placedStep) {
      this.origin = origin;
      this.placedStep = placedStep;
      latest = origin;
    }

    @Override
    public Trial origin() {
      return origin;
    }

    @Override
    public double longestStep() {
      return Descent.this.longestStep();
    }

    @Override
    public Trial at(double step) {
      if (step != placedStep) {
        place(step);
        placedStep = step;
      }
      double trialValue = evaluateTrial();
      if (trialValue < unboundedBelow
          && Double.isFinite(trialValue)
          && Double.isInfinite(longestStep())) {
        throw Halts.unbounded();
      }
      latest = new Trial(step, trialValue, Vectors.dot(otherGradient, direction));
      return latest;
    }
  }
}
