package dev.secant.method.step.internal.globalization;

import java.io.Serializable;

/**
 * How the ratio ρ of the actual to the predicted decrease moves a trust region's radius.
 *
 * @param poor the ρ below which the radius shrinks, although the step may be accepted
 * @param good the ρ from which the radius grows
 * @param growth the new radius then, in lengths of the step
 * @param cut the new radius after a poor step, in lengths of the step
 * @param deepestCut the least share of the old radius that is left after a poor step
 */
public record RadiusRule(double poor, double good, double growth, double cut, double deepestCut)
    implements Serializable {
  /** The rule of the recursive multilevel method. */
  public static final RadiusRule CAUTIOUS = new RadiusRule(0.01, 0.95, 2, 0.25, 0.05);

  /** For Newton steps, which are dear and whose scale is not known beforehand. */
  public static final RadiusRule BOLD = new RadiusRule(0.3, 0.7, 3, 0.4, 0);

  private static final double ACCEPTED = 0.01;

  public boolean accepts(double ratio) {
    return ratio >= ACCEPTED;
  }

  /** The radius after a step of this length and ratio, which may be NaN. */
  public double next(double radius, double length, double ratio) {
    if (!(ratio >= poor)) {
      return Math.max(deepestCut == 0 ? 0 : deepestCut * radius, cut * Math.min(length, radius));
    }
    return ratio >= good ? Math.max(radius, growth * length) : radius;
  }
}
