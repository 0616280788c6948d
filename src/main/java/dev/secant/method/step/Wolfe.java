package dev.secant.method.step;

import dev.secant.method.step.internal.Interpolation;
import dev.secant.method.step.internal.WolfeConditions;
import dev.secant.run.internal.Copyable;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A bracketing search for the Wolfe conditions φ(t) ≤ φ(0) + c₁tφ′(0) and φ′(t) ≥ c₂φ′(0). A trial
 * that is NaN or infinite counts as too long. Where φ(t) and φ(0) agree to 12 digits, the decrease
 * is judged by slopes instead (the approximate Wolfe condition of Hager and Zhang, 2005), so a
 * large constant in f does not end a run early.
 */
public final class Wolfe implements LineSearch {
  private static final int MOST_TRIALS = 60;

  /** A new trial stays this fraction of the bracket away from its ends. */
  private static final double MARGIN = 0.1;

  private static final class Options extends Copyable<Options> {
    WolfeConditions conditions = WolfeConditions.USUAL;
    boolean strong;
    boolean quadratic;
    double mostGrowth = 10;
  }

  private final Options options;

  private Wolfe(Options options) {
    this.options = options;
  }

  /** c₁ = 1e-4 and c₂ = 0.9, with cubic interpolation and steps that grow 2 to 10 times. */
  public static Wolfe standard() {
    return new Wolfe(new Options());
  }

  /** Sets c₁, the fraction of the predicted decrease that a step must achieve; by default 1e-4. */
  public Wolfe decrease(double constant) {
    return with(next -> next.conditions = next.conditions.withDecrease(constant));
  }

  /** Sets c₂, by default 0.9. The smaller it is, the more exact the search. */
  public Wolfe curvature(double constant) {
    return with(next -> next.conditions = next.conditions.withCurvature(constant));
  }

  /** Asks for |φ′(t)| ≤ c₂|φ′(0)|. */
  public Wolfe strong() {
    return with(next -> next.strong = true);
  }

  /**
   * Interpolates by the parabola through the short end's value and slope and the long end's value.
   */
  public Wolfe quadratic() {
    return with(next -> next.quadratic = true);
  }

  /** Doubles a step that is too short, in place of extrapolating. */
  public Wolfe doubling() {
    return with(next -> next.mostGrowth = 2);
  }

  private Wolfe with(Consumer<Options> change) {
    return new Wolfe(options.with(change));
  }

  @Override
  public Optional<Trial> search(Line line, double firstStep) {
    Trial origin = line.origin();
    Trial left = origin;
    Trial right = null;
    double step = firstStep;
    for (int count = 0; count < MOST_TRIALS; count++) {
      Trial trial = line.at(step);
      Trial older = left;
      if (options.conditions.tooLong(origin, trial) || overshoots(origin, trial)) {
        right = trial;
      } else if (!options.conditions.tooShort(origin, trial) || step >= line.longestStep()) {
        return Optional.of(trial);
      } else {
        left = trial;
      }
      if (right == null) {
        double guess = interpolate(origin, older, left);
        double most = options.mostGrowth * step;
        step = Interpolation.clip(guess > step ? guess : Double.NaN, 2 * step, most, most);
        step = Math.min(step, line.longestStep());
      } else if (WolfeConditions.collapsed(left, right)) {
        break;
      } else {
        step = inside(origin, left, right, count);
      }
    }
    return WolfeConditions.fallback(origin, left, right != null);
  }

  private boolean overshoots(Trial origin, Trial trial) {
    return options.strong && trial.slope() > -options.conditions.curvature() * origin.slope();
  }

  private double inside(Trial origin, Trial left, Trial right, int count) {
    double width = right.step() - left.step();
    if (!right.isFinite()) {
      return left.step() + WolfeConditions.retreat(left, count) * width;
    }
    return Interpolation.clip(
        interpolate(origin, left, right),
        left.step() + MARGIN * width,
        right.step() - MARGIN * width,
        left.step() + width / 2);
  }

  private double interpolate(Trial origin, Trial left, Trial right) {
    if (WolfeConditions.indistinct(origin, left, right)) {
      return Interpolation.secant(left, right);
    }
    return options.quadratic
        ? Interpolation.quadratic(left, right)
        : Interpolation.cubic(left, right);
  }

  @Override
  public String toString() {
    return "wolfe("
        + options.conditions.decrease()
        + ", "
        + options.conditions.curvature()
        + (options.strong ? ", strong" : "")
        + (options.quadratic ? ", quadratic" : "")
        + (options.mostGrowth == 2 ? ", doubling" : "")
        + ")";
  }
}
