package dev.secant.method.step.internal.globalization;

import java.io.Serializable;

/**
 * How the ratio ρ of the actual to the predicted decrease changes a trust region's radius (Nocedal
 * and Wright, Algorithm 4.1). Every method with a radius uses one of the presets.
 *
 * @param accepted the ρ from which a step is accepted
 * @param poor the ρ below which the radius shrinks, although the step may be accepted
 * @param good the ρ from which the radius grows
 * @param growth the new radius then, in step lengths
 * @param exactGrowth the same where ρ is within 1% of 1
 * @param cut the new radius after a poor step, in step lengths
 * @param deepestCut the least fraction of the old radius that is left after a poor step
 * @param margin the new radius after a line search has shortened a step, in lengths of that step
 */
public record RadiusRule(
    double accepted,
    double poor,
    double good,
    double growth,
    double exactGrowth,
    double cut,
    double deepestCut,
    double margin)
    implements Serializable {
  /** For the recursive multilevel method and the textbook Newton method. */
  public static final RadiusRule CAUTIOUS = new RadiusRule(0.01, 0.01, 0.95, 2, 2, 0.25, 0.05, 1);

  /** For multilevel Newton steps, which are expensive and whose scale is not known beforehand. */
  public static final RadiusRule BOLD = new RadiusRule(0.01, 0.3, 0.7, 3, 3, 0.4, 0, 1);

  /**
   * For a model whose step is followed by a line search. Its ρ compares with the linear prediction,
   * and so is ½ at the minimum of a parabola.
   */
  public static final RadiusRule LINE_SEARCH = new RadiusRule(0, 0.1, 0.1, 4, 4, 1, 0, 3);

  /** For Levenberg-Marquardt, which finds its cut by interpolation. */
  public static final RadiusRule LEVENBERG_MARQUARDT =
      new RadiusRule(1e-4, 0.25, 0.75, 2, 4, 0.5, 0, 1);

  /** For Gauss-Newton with backtracking. */
  public static final RadiusRule GAUSS_NEWTON = new RadiusRule(1e-4, 0, 0, 2, 2, 0.5, 0, 1);

  /** For Powell's dogleg. */
  public static final RadiusRule DOGLEG = new RadiusRule(1e-4, 0.1, 0.5, 2, 2, 0.5, 0, 1);

  private static final double NEARLY_EXACT = 0.01;

  public boolean accepts(double ratio) {
    return ratio >= accepted;
  }

  /** The radius after a step of this length and ratio, which may be NaN. */
  public double next(double radius, double length, double ratio) {
    return next(radius, length, ratio, cut);
  }

  /** The same, where the caller knows the fraction of a poor step to keep. */
  public double next(double radius, double length, double ratio, double fraction) {
    if (!(ratio >= poor)) {
      double least = deepestCut == 0 ? 0 : deepestCut * radius;
      return Math.max(least, fraction * Math.min(length, radius));
    }
    double factor = Math.abs(ratio - 1) < NEARLY_EXACT ? exactGrowth : growth;
    return ratio >= good ? Math.max(radius, factor * length) : radius;
  }

  /** The radius after a line search took only a fraction of a step of this length. */
  public double afterBacktracking(double length, double fraction) {
    return margin * (Math.min(fraction, cut) * length);
  }

  /** The radius after a line search took a whole step or more, and so went this far. */
  public double afterFullStep(double radius, double length, double ratio) {
    return ratio < poor ? cut * length : Math.max(radius, growth * length);
  }
}
