package dev.secant.method.step;

import dev.secant.method.step.internal.Interpolation;
import dev.secant.method.step.internal.WolfeConditions;
import dev.secant.run.internal.Figures;
import java.util.Optional;

/**
 * The search of Gilbert and Lemaréchal (1989, Section 2.6) for the weak Wolfe conditions. Each
 * trial is the least point of the cubic through the last two, kept a share of the bracket (the
 * safeguard) away from its ends. {@link Wolfe} differs in that it interpolates the ends themselves.
 * As there, a trial that is not finite is too long, and values that agree to 12 digits are judged
 * by slopes.
 */
public final class SafeguardedCubic implements LineSearch {
  private static final int MOST_TRIALS = 80;
  private static final double WIDEST_SAFEGUARD = 0.3;
  private static final double LEAST_GROWTH = 1.01;
  private static final double MOST_GROWTH = 10;

  private final WolfeConditions conditions;
  private final double safeguard;
  private final double widening;
  private final boolean forced;

  private SafeguardedCubic(
      WolfeConditions conditions, double safeguard, double widening, boolean forced) {
    if (!(0 < safeguard && safeguard <= WIDEST_SAFEGUARD && widening >= 1)) {
      throw new IllegalArgumentException(
          "The safeguard is "
              + safeguard
              + ", widening by "
              + widening
              + "; give a share above 0 and up to 0.3, and a factor of at least 1.");
    }
    this.conditions = conditions;
    this.safeguard = safeguard;
    this.widening = widening;
    this.forced = forced;
  }

  /** c₁ = 1e-4 and c₂ = 0.9, with a fixed safeguard of a tenth. */
  public static SafeguardedCubic standard() {
    return new SafeguardedCubic(WolfeConditions.USUAL, 0.1, 1, false);
  }

  /** Sets c₁, the share of the predicted decrease that a step must achieve; by default 1e-4. */
  public SafeguardedCubic decrease(double constant) {
    return new SafeguardedCubic(conditions.withDecrease(constant), safeguard, widening, forced);
  }

  /** Sets c₂, by default 0.9. The smaller it is, the more exact the search. */
  public SafeguardedCubic curvature(double constant) {
    return new SafeguardedCubic(conditions.withCurvature(constant), safeguard, widening, forced);
  }

  /** Keeps each trial a fixed share of the bracket away from its ends; by default 0.1. */
  public SafeguardedCubic safeguard(double share) {
    return safeguard(share, 1);
  }

  /** Starts at a share that is multiplied, up to 0.3, for as long as it holds the trials back. */
  public SafeguardedCubic safeguard(double share, double factor) {
    return new SafeguardedCubic(conditions, share, factor, forced);
  }

  /** Never accepts the first trial unrefined, so that on a quadratic the step is usually exact. */
  public SafeguardedCubic forcedInterpolation() {
    return new SafeguardedCubic(conditions, safeguard, widening, true);
  }

  @Override
  public Optional<Trial> search(Line line, double firstStep) {
    Trial origin = line.origin();
    Trial previous = origin;
    Trial left = origin;
    Trial right = null;
    Trial passedOver = null;
    double share = safeguard;
    double step = Math.min(firstStep, line.longestStep());
    for (int count = 0; count < MOST_TRIALS; count++) {
      Trial trial = line.at(step);
      if (conditions.tooLong(origin, trial)) {
        right = trial;
      } else if (step >= line.longestStep()) {
        return Optional.of(trial);
      } else if (conditions.tooShort(origin, trial)) {
        left = trial;
      } else if (!forced || count > 0 || trial.slope() == 0) {
        return Optional.of(trial);
      } else {
        passedOver = trial;
        if (trial.slope() > 0) {
          right = trial;
        } else {
          left = trial;
        }
      }
      double guess = interpolate(origin, previous, trial);
      previous = trial.isFinite() ? trial : left;
      if (right == null) {
        double most = Math.min(MOST_GROWTH * step, line.longestStep());
        step = guess > step ? Math.min(Math.max(guess, LEAST_GROWTH * step), most) : most;
        continue;
      }
      if (WolfeConditions.collapsed(left, right)) {
        break;
      }
      double width = right.step() - left.step();
      double blind = trial.isFinite() ? 0.5 : WolfeConditions.retreat(left, count);
      step =
          Interpolation.clip(
              guess,
              left.step() + share * width,
              right.step() - share * width,
              left.step() + blind * width);
      share = step == guess ? safeguard : Math.min(WIDEST_SAFEGUARD, widening * share);
    }
    Optional<Trial> lowest = WolfeConditions.settle(origin, left, right != null);
    return passedOver == null ? lowest : Optional.of(passedOver);
  }

  private static double interpolate(Trial origin, Trial a, Trial b) {
    if (!b.isFinite()) {
      return Double.NaN;
    }
    return WolfeConditions.indistinct(origin, a, b)
        ? Interpolation.secant(a, b)
        : Interpolation.cubic(a, b);
  }

  @Override
  public String toString() {
    return "cubic("
        + Figures.exact(conditions.decrease())
        + ", "
        + Figures.exact(conditions.curvature())
        + ", safeguard "
        + Figures.exact(safeguard)
        + (widening > 1 ? " widening by " + Figures.exact(widening) : "")
        + (forced ? ", forced" : "")
        + ")";
  }
}
