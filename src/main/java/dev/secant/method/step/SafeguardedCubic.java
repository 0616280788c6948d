package dev.secant.method.step;

import dev.secant.method.step.internal.Interpolation;
import dev.secant.method.step.internal.WolfeConditions;
import dev.secant.run.internal.Copyable;
import dev.secant.run.internal.Figures;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The search of Gilbert and Lemaréchal (1989, Section 2.6) for the weak Wolfe conditions. Each
 * trial is the minimiser of the cubic through the last two, kept a fraction of the bracket (the
 * safeguard) away from its ends. {@link Wolfe} differs in that it interpolates the ends themselves.
 * As there, a trial that is not finite is too long, and values that agree to 12 digits are judged
 * by slopes.
 */
public final class SafeguardedCubic implements LineSearch {
  private static final int MOST_TRIALS = 80;
  private static final double WIDEST_SAFEGUARD = 0.3;
  private static final double LEAST_GROWTH = 1.01;
  private static final double MOST_GROWTH = 10;

  private static final class Options extends Copyable<Options> {
    WolfeConditions conditions = WolfeConditions.USUAL;
    double safeguard = 0.1;
    double widening = 1;
    boolean forced;
  }

  private final Options options;

  private SafeguardedCubic(Options options) {
    this.options = options;
  }

  /** c₁ = 1e-4 and c₂ = 0.9, with a fixed safeguard of a tenth. */
  public static SafeguardedCubic standard() {
    return new SafeguardedCubic(new Options());
  }

  /** Sets c₁, the fraction of the predicted decrease that a step must achieve; by default 1e-4. */
  public SafeguardedCubic decrease(double constant) {
    return with(next -> next.conditions = next.conditions.withDecrease(constant));
  }

  /** Sets c₂, by default 0.9. The smaller it is, the more exact the search. */
  public SafeguardedCubic curvature(double constant) {
    return with(next -> next.conditions = next.conditions.withCurvature(constant));
  }

  /** Keeps each trial a fixed fraction of the bracket away from its ends; by default 0.1. */
  public SafeguardedCubic safeguard(double fraction) {
    return safeguard(fraction, 1);
  }

  /**
   * Starts at a fraction that is multiplied, up to 0.3, for as long as it holds the trials back.
   */
  public SafeguardedCubic safeguard(double fraction, double factor) {
    if (!(0 < fraction && fraction <= WIDEST_SAFEGUARD && factor >= 1)) {
      throw new IllegalArgumentException(
          "The safeguard is "
              + fraction
              + ", widening by "
              + factor
              + "; give a fraction above 0 and up to 0.3, and a factor of at least 1.");
    }
    return with(next -> next.safeguard = fraction).with(next -> next.widening = factor);
  }

  /** Never accepts the first trial unrefined, so that on a quadratic the step is usually exact. */
  public SafeguardedCubic forcedInterpolation() {
    return with(next -> next.forced = true);
  }

  private SafeguardedCubic with(Consumer<Options> change) {
    return new SafeguardedCubic(options.with(change));
  }

  @Override
  public Optional<Trial> search(Line line, double firstStep) {
    Trial origin = line.origin();
    Trial previous = origin;
    Trial left = origin;
    Trial right = null;
    Trial passedOver = null;
    double fraction = options.safeguard;
    double step = Math.min(firstStep, line.longestStep());
    for (int count = 0; count < MOST_TRIALS; count++) {
      Trial trial = line.at(step);
      if (options.conditions.tooLong(origin, trial)) {
        right = trial;
      } else if (step >= line.longestStep()) {
        return Optional.of(trial);
      } else if (options.conditions.tooShort(origin, trial)) {
        left = trial;
      } else if (!options.forced || count > 0 || trial.slope() == 0) {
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
              left.step() + fraction * width,
              right.step() - fraction * width,
              left.step() + blind * width);
      fraction =
          step == guess
              ? options.safeguard
              : Math.min(WIDEST_SAFEGUARD, options.widening * fraction);
    }
    Optional<Trial> lowest = WolfeConditions.fallback(origin, left, right != null);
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
        + Figures.exact(options.conditions.decrease())
        + ", "
        + Figures.exact(options.conditions.curvature())
        + ", safeguard "
        + Figures.exact(options.safeguard)
        + (options.widening > 1 ? " widening by " + Figures.exact(options.widening) : "")
        + (options.forced ? ", forced" : "")
        + ")";
  }
}
