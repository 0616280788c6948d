package dev.secant.method.step.internal;

import dev.secant.method.internal.Halts;
import dev.secant.method.step.LineSearch.Trial;
import java.io.Serializable;
import java.util.Optional;

/**
 * The conditions φ(t) ≤ φ(0) + c₁tφ′(0) and φ′(t) ≥ c₂φ′(0), and what all searches for them share.
 *
 * @param decrease c₁
 * @param curvature c₂
 */
public record WolfeConditions(double decrease, double curvature) implements Serializable {
  /** The least relative width of a bracket. */
  private static final double NARROWEST = 1e-6;

  /** Values that agree to this fraction are compared by slopes. */
  private static final double NOISE = 1e-12;

  public static final WolfeConditions USUAL = new WolfeConditions(1e-4, 0.9);

  public WolfeConditions {
    if (!(0 < decrease && decrease < 0.5 && decrease < curvature && curvature < 1)) {
      throw new IllegalArgumentException(
          "The Wolfe constants are "
              + decrease
              + " and "
              + curvature
              + "; they need 0 < decrease < curvature < 1, with decrease below 0.5.");
    }
  }

  public WolfeConditions withDecrease(double constant) {
    return new WolfeConditions(constant, curvature);
  }

  public WolfeConditions withCurvature(double constant) {
    return new WolfeConditions(decrease, constant);
  }

  /** The first condition fails. Where rounding hides the decrease, slopes stand in for it. */
  public boolean tooLong(Trial origin, Trial trial) {
    if (!trial.isFinite()) {
      return true;
    }
    return indistinct(origin, origin, trial)
        ? trial.slope() > (2 * decrease - 1) * origin.slope()
        : trial.value() - origin.value() > decrease * trial.step() * origin.slope();
  }

  /** The second condition fails. */
  public boolean tooShort(Trial origin, Trial trial) {
    return trial.slope() < curvature * origin.slope();
  }

  /** Whether two values agree to 12 digits of the origin's. */
  public static boolean indistinct(Trial origin, Trial a, Trial b) {
    return Math.abs(b.value() - a.value()) <= noise(origin);
  }

  /** Whether a bracket is too narrow to search on. */
  public static boolean collapsed(Trial left, Trial right) {
    return right.step() - left.step() <= NARROWEST * right.step();
  }

  /**
   * The fraction of a bracket to try after a trial outside the domain, after {@code count} trials.
   */
  public static double retreat(Trial left, int count) {
    // Ten tenths in a row mean that the scale is far off.
    return left.step() == 0 && count >= 10 ? 1e-6 : 0.1;
  }

  /**
   * The end of a search that met the conditions nowhere. At a kink or the edge of the domain no
   * slope is flat enough, but a decrease is still progress. If no trial was too long, f is
   * unbounded below.
   */
  public static Optional<Trial> fallback(Trial origin, Trial left, boolean bracketed) {
    boolean fell = left.value() < origin.value() - noise(origin);
    if (fell && !bracketed) {
      throw Halts.unbounded();
    }
    return fell ? Optional.of(left) : Optional.empty();
  }

  private static double noise(Trial origin) {
    return NOISE * Math.abs(origin.value());
  }
}
