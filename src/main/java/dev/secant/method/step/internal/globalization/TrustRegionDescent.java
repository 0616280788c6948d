package dev.secant.method.step.internal.globalization;

import dev.secant.grid.GridProblem;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.WorkArrays;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.internal.Halts;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What every trust-region method holds: the point, a step and a trial point, in five vectors, and
 * the radius. A subclass proposes steps; an iteration ends with the first that is accepted.
 */
public abstract class TrustRegionDescent implements Movable {
  private static final int VECTORS = 5;

  /**
   * Two values that agree to this fraction of their size are compared by directional derivatives.
   */
  private static final double NOISE = 1e-12;

  /** A step shorter than this fraction of the radius is interior. */
  private static final double INTERIOR = 0.9;

  /**
   * What the model says of a step.
   *
   * @param decrease how far the model falls
   * @param norm the step's length in the region's norm
   */
  public record Proposal(double decrease, double norm) {}

  protected final Run<Objective> run;
  protected final WorkArrays arrays;
  protected final @Nullable Bounds bounds;
  protected final double[] step;
  protected double[] x;
  protected double[] gradient;
  protected double value;
  protected double radius;

  private final RadiusRule rule;
  private final ProgressMonitor progress;
  private double[] trial;
  private double[] trialGradient;
  private double trialValue;
  private double firstValue;
  private double firstSize;

  /** Whether the values, where they could tell, refused a step since the last clear decrease. */
  private boolean contradicted;

  /** Evaluates the start, once there is room for the subclass's further {@code vectors}. */
  protected TrustRegionDescent(Run<Objective> run, RadiusRule rule, double radius, int vectors) {
    run.reserve((long) (VECTORS + vectors) * run.problem().size());
    this.run = run;
    this.rule = rule;
    this.radius = radius;
    bounds = run.bounds().orElse(null);
    x = run.start();
    gradient = new double[x.length];
    arrays = WorkArrays.of(run);
    step = arrays.zeros(x.length);
    // A user's code might keep the arrays that it was called with.
    WorkArrays forTrials = run.problem() instanceof GridProblem ? arrays : WorkArrays.NONE;
    trial = forTrials.zeros(x.length);
    trialGradient = forTrials.zeros(x.length);
    value = run.evaluate(run.problem(), x, gradient);
    firstValue = value;
    firstSize = Math.max(1, Vectors.maxAbs(x));
    progress =
        new ProgressMonitor(ProgressMonitor.Rule.TRUST_REGION, value, Double.POSITIVE_INFINITY);
    run.record("radius", radius);
  }

  /**
   * Fills {@link #step} with a step within the radius that keeps x within the bounds.
   *
   * @param again whether the last proposal at this point was refused
   */
  protected abstract Proposal propose(boolean again);

  /** Called after x has changed. */
  protected void moved() {}

  @Override
  public void step() {
    arrays.requireOpen();
    double norm = gradientNorm();
    if (norm == 0 || progress.hasStagnated()) {
      throw failure();
    }
    if (progress.mayDiverge() && progress.hasDiverged(firstSize, Vectors.maxAbs(x))) {
      throw Halts.unbounded();
    }
    for (boolean again = false; ; again = true) {
      run.poll();
      Proposal proposal = propose(again);
      if (!(proposal.norm() > 0 && Double.isFinite(proposal.norm())) || !place()) {
        throw failure();
      }
      double ratio = proposal.decrease() > 0 ? decrease(proposal) / proposal.decrease() : 0;
      double before = radius;
      radius = rule.next(radius, proposal.norm(), ratio);
      if (rule.accepts(ratio)) {
        accept(norm, proposal.norm() < INTERIOR * before);
        return;
      }
    }
  }

  @Override
  public final boolean jumpTo(double[] point) {
    Vectors.copy(point, trial);
    double reached = run.evaluate(run.problem(), trial, trialGradient);
    if (!(reached < value)
        || isUnbounded(reached)
        || !Double.isFinite(Vectors.maxAbs(trialGradient))) {
      return false;
    }
    trialValue = reached;
    int steps = moves();
    accept(Double.POSITIVE_INFINITY, false);
    // A jump is not a step of the method.
    progress.restore(
        progress.lowestValue(),
        progress.lowestMeasure(),
        steps,
        progress.idleSteps(),
        progress.stepsWithoutLowerMeasure());
    return true;
  }

  /** The 2-norm of the gradient, without the variables that the bounds block. */
  protected final double gradientNorm() {
    if (bounds == null) {
      return Vectors.norm(gradient);
    }
    bounds.projectGradient(x, gradient, trialGradient);
    return Vectors.norm(trialGradient);
  }

  /** The steps accepted so far, in this run and those that it continues. */
  protected final int moves() {
    return progress.steps();
  }

  /** Sets the trial point, and returns whether it differs from x. */
  private boolean place() {
    Bounds box = bounds;
    double moved =
        Parallel.sum(
            x.length,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                trial[i] = x[i] + step[i];
              }
              for (int i = from; box != null && i < to; i++) {
                // A step that was cut at a bound lands on it, whatever the sum rounds to.
                trial[i] =
                    step[i] <= box.lower(i) - x[i]
                        ? box.lower(i)
                        : step[i] >= box.upper(i) - x[i] ? box.upper(i) : box.clamp(i, trial[i]);
              }
              return Arrays.equals(x, from, to, trial, from, to) ? 0 : 1;
            });
    return moved > 0;
  }

  /** Evaluates the trial point, and returns how far the value fell, or NaN. */
  private double decrease(Proposal proposal) {
    trialValue = run.evaluate(run.problem(), trial, trialGradient);
    if (isUnbounded(trialValue)) {
      throw Halts.unbounded();
    }
    double slope = Vectors.dot(trialGradient, step);
    if (!Double.isFinite(trialValue) || !Double.isFinite(slope)) {
      contradicted = true;
      return Double.NaN;
    }
    // Slopes that the values have contradicted are believed only in the last few bits.
    double noise = contradicted ? noise() / 100 : noise();
    double fall = value - trialValue;
    double before = Vectors.dot(gradient, step);
    boolean worseThanStart = contradicted && trialValue > firstValue;
    if (Math.abs(fall) <= noise && proposal.decrease() <= 100 * noise && !worseThanStart) {
      return -(before + slope) / 2;
    }
    // Where the slope stays the same, the value must follow it. If not, the gradient is wrong.
    if (Math.abs(slope - before) < -0.01 * before && fall < -0.75 * before) {
      contradicted = true;
      return 0;
    }
    contradicted =
        !rule.accepts(fall / proposal.decrease()) || (contradicted && fall < 1e3 * noise());
    return fall;
  }

  /** A value near zero may be what is left of terms as large as those at the start. */
  private double noise() {
    return NOISE * Math.max(Math.abs(value), Descent.CANCELLED * Math.abs(firstValue));
  }

  private void accept(double normBefore, boolean inside) {
    // The point and its gradient may end in a result, so they are never work arrays.
    arrays.exchange(trial, x);
    arrays.exchange(trialGradient, gradient);
    double[] oldX = x;
    double[] oldGradient = gradient;
    x = trial;
    gradient = trialGradient;
    trial = oldX;
    trialGradient = oldGradient;
    value = trialValue;
    moved();
    double noise = contradicted ? noise() : 16 * Math.ulp(progress.lowestValue());
    // An interior step without progress counts three times towards stagnation.
    progress.add(value, noise, normBefore, inside ? 3 : 1);
    run.record("radius", radius);
  }

  private boolean isUnbounded(double reached) {
    return reached < ProgressMonitor.unboundedBelow(Math.abs(firstValue));
  }

  private Halt failure() {
    return contradicted ? Halts.stepFailed(run.problem()) : Halts.roundingLimit();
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
        "region",
        new double[] {
          radius,
          firstValue,
          progress.lowestValue(),
          progress.lowestMeasure(),
          progress.steps(),
          progress.idleSteps(),
          progress.stepsWithoutLowerMeasure(),
          contradicted ? 1 : 0
        });
    saved.put("reach", new double[] {firstSize});
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] numbers = saved.get("region");
    if (numbers != null) {
      radius = numbers[0];
      firstValue = numbers[1];
      progress.restore(numbers[2], numbers[3], numbers[4], numbers[5], numbers[6]);
      contradicted = numbers[7] == 1;
      firstSize = saved.getOrDefault("reach", new double[] {firstSize})[0];
      run.record("radius", radius);
    }
  }
}
