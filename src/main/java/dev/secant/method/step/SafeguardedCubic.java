package dev.secant.method.step;

import dev.secant.method.step.internal.Interpolation;
import dev.secant.run.Halt;
import dev.secant.run.Status;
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
  private static final double NOISE = 1e-12;
  private static final double WIDEST_SAFEGUARD = 0.3;
  private static final double LEAST_GROWTH = 1.01;
  private static final double MOST_GROWTH = 10;

  private final double decrease;
  private final double curvature;
  private final double safeguard;
  private final double widening;
  private final boolean forced;

  private SafeguardedCubic(
      double decrease, double curvature, double safeguard, double widening, boolean forced) {
    if (!(0 < decrease && decrease < 0.5 && decrease < curvature && curvature < 1)) {
      throw new IllegalArgumentException(
          "The Wolfe constants are "
              + decrease
              + " and "
              + curvature
              + "; they need 0 < decrease < curvature < 1, with decrease below 0.5.");
    }
    if (!(0 < safeguard && safeguard <= WIDEST_SAFEGUARD && widening >= 1)) {
      throw new IllegalArgumentException(
          "The safeguard is "
              + safeguard
              + ", widening by "
              + widening
              + "; give a share above 0 and up to 0.3, and a factor of at least 1.");
    }
    this.decrease = decrease;
    this.curvature = curvature;
    this.safeguard = safeguard;
    this.widening = widening;
    this.forced = forced;
  }

  /** c₁ = 1e-4 and c₂ = 0.9, with a fixed safeguard of a tenth. */
  public static SafeguardedCubic standard() {
    return new SafeguardedCubic(1e-4, 0.9, 0.1, 1, false);
  }

  /** Sets c₁, the share of the predicted decrease that a step must achieve. */
  public SafeguardedCubic decrease(double constant) {
    return new SafeguardedCubic(constant, curvature, safeguard, widening, forced);
  }

  /** Sets c₂. The smaller it is, the more exact the search. */
  public SafeguardedCubic curvature(double constant) {
    return new SafeguardedCubic(decrease, constant, safeguard, widening, forced);
  }

  /** Keeps each trial a fixed share of the bracket away from its ends. */
  public SafeguardedCubic safeguard(double share) {
    return safeguard(share, 1);
  }

  /** Starts at a share that is multiplied, up to 0.3, for as long as it holds the trials back. */
  public SafeguardedCubic safeguard(double share, double factor) {
    return new SafeguardedCubic(decrease, curvature, share, factor, forced);
  }

  /** Never accepts the first trial unrefined, so that on a quadratic the step is usually exact. */
  public SafeguardedCubic forcedInterpolation() {
    return new SafeguardedCubic(decrease, curvature, safeguard, widening, true);
  }

  @Override
  public Optional<Trial> search(Line line, double firstStep) {
    Trial origin = line.origin();
    double noise = NOISE * Math.abs(origin.value());
    Trial previous = origin;
    Trial left = origin;
    Trial right = null;
    Trial passedOver = null;
    double share = safeguard;
    double step = Math.min(firstStep, line.longestStep());
    for (int count = 0; count < MOST_TRIALS; count++) {
      Trial trial = line.at(step);
      if (tooLong(origin, trial, noise)) {
        right = trial;
      } else if (step >= line.longestStep()) {
        return Optional.of(trial);
      } else if (trial.slope() < curvature * origin.slope()) {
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
      double guess = interpolate(previous, trial, noise);
      previous = trial.isFinite() ? trial : left;
      if (right == null) {
        double most = Math.min(MOST_GROWTH * step, line.longestStep());
        step = guess > step ? Math.min(Math.max(guess, LEAST_GROWTH * step), most) : most;
        continue;
      }
      double width = right.step() - left.step();
      if (width <= 1e-6 * right.step()) {
        break;
      }
      // Outside the domain there is nothing to interpolate; ten tenths in a row mean a wrong scale.
      double blind = trial.isFinite() ? 0.5 : left.step() == 0 && count >= 10 ? 1e-6 : 0.1;
      step =
          Interpolation.clip(
              guess,
              left.step() + share * width,
              right.step() - share * width,
              left.step() + blind * width);
      share = step == guess ? safeguard : Math.min(WIDEST_SAFEGUARD, widening * share);
    }
    boolean fell = left.value() < origin.value() - noise;
    if (right == null && fell) {
      throw new Halt(
          Status.UNBOUNDED,
          "The value kept falling along a line, to "
              + left.value()
              + ". Check the objective's sign, or add bounds.");
    }
    return fell && passedOver == null ? Optional.of(left) : Optional.ofNullable(passedOver);
  }

  private boolean tooLong(Trial origin, Trial trial, double noise) {
    if (!trial.isFinite()) {
      return true;
    }
    double rise = trial.value() - origin.value();
    return Math.abs(rise) <= noise
        ? trial.slope() > (2 * decrease - 1) * origin.slope()
        : rise > decrease * trial.step() * origin.slope();
  }

  private static double interpolate(Trial a, Trial b, double noise) {
    if (!b.isFinite()) {
      return Double.NaN;
    }
    return Math.abs(b.value() - a.value()) <= noise
        ? Interpolation.secant(a, b)
        : Interpolation.cubic(a, b);
  }

  @Override
  public String toString() {
    return "cubic("
        + Figures.exact(decrease)
        + ", "
        + Figures.exact(curvature)
        + ", safeguard "
        + Figures.exact(safeguard)
        + (widening > 1 ? " widening by " + Figures.exact(widening) : "")
        + (forced ? ", forced" : "")
        + ")";
  }
}
