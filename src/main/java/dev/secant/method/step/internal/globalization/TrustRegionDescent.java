package dev.secant.method.step.internal.globalization;

import dev.secant.linalg.internal.Vectors;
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

  /** Two values that agree to this share of their size are compared by their slopes. */
  private static final double NOISE = 1e-12;

  private static final double FAR = 1e100;

  /**
   * A point this many times further out than the start, and no flatter, is sliding down a plane.
   */
  private static final double ADRIFT = 1e12;

  /**
   * What the model says of a step.
   *
   * @param decrease how far the model falls
   * @param norm the step's length in the region's norm
   */
  public record Proposal(double decrease, double norm) {}

  protected final Run<Objective> run;
  protected final @Nullable Bounds bounds;
  protected final double[] step;
  protected double[] x;
  protected double[] gradient;
  protected double value;
  protected double radius;

  private final RadiusRule rule;
  private double[] trial;
  private double[] trialGradient;
  private double trialValue;
  private double firstValue;
  private double firstReach;
  private double lowestValue;
  private double lowestNorm = Double.POSITIVE_INFINITY;
  private int moves;
  private int movesWithoutGain;
  private int movesAsSteep;

  /** Whether the values, where they could tell, refused a step since the last clear decrease. */
  private boolean contradicted;

  /** Evaluates the start, once there is room for so many more vectors of the subclass. */
  protected TrustRegionDescent(Run<Objective> run, RadiusRule rule, double radius, int vectors) {
    run.reserve((long) (VECTORS + vectors) * run.problem().size());
    this.run = run;
    this.rule = rule;
    this.radius = radius;
    bounds = run.bounds().orElse(null);
    x = run.start();
    gradient = new double[x.length];
    step = new double[x.length];
    trial = new double[x.length];
    trialGradient = new double[x.length];
    value = run.evaluate(run.problem(), x, gradient);
    firstValue = value;
    firstReach = Math.max(1, Vectors.maxAbs(x));
    lowestValue = value;
    run.record("radius", radius);
  }

  /**
   * Fills {@link #step} with a step within the radius that keeps x within the bounds.
   *
   * @param again whether the last proposal at this point was refused
   */
  protected abstract Proposal propose(boolean again);

  @Override
  public void step() {
    double norm = gradientNorm();
    if (norm == 0 || movesWithoutGain > 8 + moves / 4) {
      throw failure();
    }
    if (movesAsSteep > 30 && Vectors.maxAbs(x) > ADRIFT * firstReach) {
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
        accept(norm, proposal.norm() < 0.9 * before);
        moves++;
        return;
      }
    }
  }

  @Override
  public final boolean jumpTo(double[] point) {
    Vectors.copy(point, trial);
    double reached = run.evaluate(run.problem(), trial, trialGradient);
    if (!(reached < value)
        || isBottomless(reached)
        || !Double.isFinite(Vectors.maxAbs(trialGradient))) {
      return false;
    }
    trialValue = reached;
    accept(Double.POSITIVE_INFINITY, false);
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
    return moves;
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
    if (isBottomless(trialValue)) {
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
    if (Math.abs(fall) <= noise && proposal.decrease() <= 100 * noise) {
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
    return NOISE * Math.max(Math.abs(value), 1e-3 * Math.abs(firstValue));
  }

  private void accept(double normBefore, boolean inside) {
    double[] oldX = x;
    double[] oldGradient = gradient;
    x = trial;
    gradient = trialGradient;
    trial = oldX;
    trialGradient = oldGradient;
    value = trialValue;
    boolean flatter = normBefore < 0.99 * lowestNorm;
    boolean gain =
        flatter || value < lowestValue - (contradicted ? noise() : 16 * Math.ulp(lowestValue));
    movesAsSteep = flatter ? 0 : movesAsSteep + 1;
    if (gain) {
      lowestValue = Math.min(lowestValue, value);
      lowestNorm = Math.min(lowestNorm, normBefore);
    }
    // A step that the radius did not hold back has no excuse.
    movesWithoutGain = gain ? 0 : movesWithoutGain + (inside ? 3 : 1);
    run.record("radius", radius);
  }

  private boolean isBottomless(double reached) {
    return reached < -FAR * Math.max(1, Math.abs(firstValue));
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
          lowestValue,
          lowestNorm,
          moves,
          movesWithoutGain,
          movesAsSteep,
          contradicted ? 1 : 0
        });
    saved.put("reach", new double[] {firstReach});
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] numbers = saved.get("region");
    if (numbers != null) {
      radius = numbers[0];
      firstValue = numbers[1];
      lowestValue = numbers[2];
      lowestNorm = numbers[3];
      moves = (int) numbers[4];
      movesWithoutGain = (int) numbers[5];
      movesAsSteep = (int) numbers[6];
      contradicted = numbers[7] == 1;
      firstReach = saved.getOrDefault("reach", new double[] {firstReach})[0];
      run.record("radius", radius);
    }
  }
}
