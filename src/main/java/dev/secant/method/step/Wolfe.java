package dev.secant.method.step;

import dev.secant.method.step.internal.Interpolation;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import java.util.Optional;

/**
 * A bracketing search for the Wolfe conditions φ(t) ≤ φ(0) + c₁tφ′(0) and φ′(t) ≥ c₂φ′(0). A trial
 * that is NaN or infinite counts as too long. Where φ(t) and φ(0) agree to 12 digits, the decrease
 * is judged by slopes instead (the approximate Wolfe condition of Hager and Zhang, 2005), so a
 * large constant in f does not end a run early.
 */
public final class Wolfe implements LineSearch {
  private static final int MOST_TRIALS = 60;
  private static final double NOISE = 1e-12;

  /** A new trial stays this share of the bracket away from its ends. */
  private static final double MARGIN = 0.1;

  private final double decrease;
  private final double curvature;
  private final boolean strong;
  private final boolean quadratic;
  private final double mostGrowth;

  private Wolfe(
      double decrease, double curvature, boolean strong, boolean quadratic, double mostGrowth) {
    if (!(0 < decrease && decrease < 0.5 && decrease < curvature && curvature < 1)) {
      throw new IllegalArgumentException(
          "The Wolfe constants are "
              + decrease
              + " and "
              + curvature
              + "; they need 0 < decrease < curvature < 1, with decrease below 0.5.");
    }
    this.decrease = decrease;
    this.curvature = curvature;
    this.strong = strong;
    this.quadratic = quadratic;
    this.mostGrowth = mostGrowth;
  }

  /** c₁ = 1e-4 and c₂ = 0.9, with cubic interpolation and steps that grow 2 to 10 times. */
  public static Wolfe standard() {
    return new Wolfe(1e-4, 0.9, false, false, 10);
  }

  /** Sets c₁, the share of the predicted decrease that a step must achieve. */
  public Wolfe decrease(double constant) {
    return new Wolfe(constant, curvature, strong, quadratic, mostGrowth);
  }

  /** Sets c₂. The smaller it is, the more exact the search. */
  public Wolfe curvature(double constant) {
    return new Wolfe(decrease, constant, strong, quadratic, mostGrowth);
  }

  /** Asks for |φ′(t)| ≤ c₂|φ′(0)|. */
  public Wolfe strong() {
    return new Wolfe(decrease, curvature, true, quadratic, mostGrowth);
  }

  /**
   * Interpolates by the parabola through the short end's value and slope and the long end's value.
   */
  public Wolfe quadratic() {
    return new Wolfe(decrease, curvature, strong, true, mostGrowth);
  }

  /** Doubles a step that is too short, in place of extrapolating. */
  public Wolfe doubling() {
    return new Wolfe(decrease, curvature, strong, quadratic, 2);
  }

  @Override
  public Optional<Trial> search(Line line, double firstStep) {
    Trial origin = line.origin();
    double noise = NOISE * Math.abs(origin.value());
    Trial left = origin;
    Trial right = null;
    double step = firstStep;
    for (int count = 0; count < MOST_TRIALS; count++) {
      Trial trial = line.at(step);
      Trial older = left;
      if (tooLong(origin, trial, noise)) {
        right = trial;
      } else if (trial.slope() >= curvature * origin.slope() || step >= line.longestStep()) {
        return Optional.of(trial);
      } else {
        left = trial;
      }
      if (right == null) {
        double guess = interpolate(older, left, noise);
        double most = mostGrowth * step;
        step = Interpolation.clip(guess > step ? guess : Double.NaN, 2 * step, most, most);
        step = Math.min(step, line.longestStep());
      } else if (right.step() - left.step() <= 1e-6 * right.step()) {
        break;
      } else {
        step = inside(left, right, noise, count);
      }
    }
    boolean fell = left.value() < origin.value() - noise;
    if (right == null && fell) {
      throw new Halt(
          Status.UNBOUNDED,
          "The value kept falling along a line, to "
              + left.value()
              + ". Check the objective's sign, or add bounds.");
    }
    // At a kink or the edge of the domain no slope is flat enough, but a decrease is still
    // progress.
    return fell ? Optional.of(left) : Optional.empty();
  }

  private boolean tooLong(Trial origin, Trial trial, double noise) {
    if (!trial.isFinite() || (strong && trial.slope() > -curvature * origin.slope())) {
      return true;
    }
    double rise = trial.value() - origin.value();
    return Math.abs(rise) <= noise
        ? trial.slope() > (2 * decrease - 1) * origin.slope()
        : rise > decrease * trial.step() * origin.slope();
  }

  private double inside(Trial left, Trial right, double noise, int count) {
    double width = right.step() - left.step();
    if (!right.isFinite()) {
      // Ten tenths in a row mean that the scale is far off.
      return left.step() + (left.step() == 0 && count >= 10 ? 1e-6 : MARGIN) * width;
    }
    return Interpolation.clip(
        interpolate(left, right, noise),
        left.step() + MARGIN * width,
        right.step() - MARGIN * width,
        left.step() + width / 2);
  }

  private double interpolate(Trial left, Trial right, double noise) {
    if (Math.abs(right.value() - left.value()) <= noise) {
      return Interpolation.secant(left, right);
    }
    return quadratic ? Interpolation.quadratic(left, right) : Interpolation.cubic(left, right);
  }

  @Override
  public String toString() {
    return "wolfe("
        + decrease
        + ", "
        + curvature
        + (strong ? ", strong" : "")
        + (quadratic ? ", quadratic" : "")
        + (mostGrowth == 2 ? ", doubling" : "")
        + ")";
  }
}
