package dev.secant.method.step;

import dev.secant.run.internal.Figures;
import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;

/** How far the first trial goes along the steepest descent, before anything gives a scale. */
public final class FirstStep implements Serializable {
  /** A shorter step from |f| only means that f is near 0. */
  private static final double SHORTEST = 1e-14;

  private interface Length extends DoubleBinaryOperator, Serializable {}

  private final String name;
  private final Length rule;

  private FirstStep(String name, Length rule) {
    this.name = name;
    this.rule = rule;
  }

  /** A step of this length, whatever the scale of f. */
  public static FirstStep length(double length) {
    return new FirstStep("first length " + spell("length", length), (value, norm) -> length);
  }

  /** The whole step -H₀g, for an initial matrix that already has the right scale. */
  public static FirstStep whole() {
    return new FirstStep("first step whole", (value, norm) -> norm);
  }

  /** The step -2Δg/|g|², which is exact if f is a parabola along it that falls by Δ. */
  public static FirstStep expectedDecrease(double decrease) {
    return new FirstStep(
        "first decrease " + spell("expected decrease", decrease),
        (value, norm) -> 2 * decrease / norm);
  }

  /**
   * As {@link #expectedDecrease} with Δ = fraction · |f|. Where f is so near 0 that this says
   * nothing, the step has length 1.
   */
  public static FirstStep relativeDecrease(double fraction) {
    return new FirstStep(
        "first decrease " + spell("relative decrease", fraction) + " |f|",
        (value, norm) -> {
          double length = 2 * fraction * (Math.abs(value) / norm);
          return length > SHORTEST ? length : 1;
        });
  }

  /** The length of the trial step from a point with this value and gradient norm. */
  public double lengthAt(double value, double gradientNorm) {
    return rule.applyAsDouble(value, gradientNorm);
  }

  private static String spell(String role, double number) {
    if (!(number > 0 && Double.isFinite(number))) {
      throw new IllegalArgumentException(
          "The first step's " + role + " is " + number + "; give a positive, finite number.");
    }
    return Figures.exact(number);
  }

  @Override
  public String toString() {
    return name;
  }
}
