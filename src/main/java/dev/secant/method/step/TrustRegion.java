package dev.secant.method.step;

import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method in a trust region, on one level. It uses the problem's Hessian if it has one, and
 * otherwise differences of gradients.
 *
 * <p>By default a step is found by Steihaug-Toint iterations in the problem's inner product, the
 * first radius follows from the gradient, and bounds are honoured. With {@link #step} it is the
 * textbook method in the 2-norm, whose first radius is 1, without bounds.
 */
public final class TrustRegion implements Minimizer {
  private static final TrustRegion STANDARD = new TrustRegion(null, Double.POSITIVE_INFINITY);

  private final @Nullable TrustRegionStep step;
  private final double radius;

  private TrustRegion(@Nullable TrustRegionStep step, double radius) {
    this.step = step;
    this.radius = radius;
  }

  /** The method with its default settings. */
  public static TrustRegion standard() {
    return STANDARD;
  }

  /** This method with a given solver for its subproblems. */
  public TrustRegion step(TrustRegionStep solver) {
    return new TrustRegion(solver, radius);
  }

  /** This method with a given first radius. */
  public TrustRegion radius(double first) {
    Steps.requireRadius(first);
    return new TrustRegion(step, first);
  }

  @Override
  public String name() {
    return "trust-region Newton" + (step instanceof Steps known ? ", " + known : "");
  }

  @Override
  public boolean supportsBounds() {
    return step == null;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    return step == null
        ? new InexactNewton(run, radius)
        : new TextbookNewton(run, step, Double.isFinite(radius) ? radius : 1);
  }

  @Override
  public String toString() {
    return "trustRegion()"
        + (step == null ? "" : ".step(" + step + ")")
        + (Double.isFinite(radius) ? ".radius(" + radius + ")" : "");
  }
}
