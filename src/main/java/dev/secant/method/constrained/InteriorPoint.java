package dev.secant.method.constrained;

import dev.secant.method.constrained.internal.interior.InteriorPointStepper;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;

/**
 * A primal-dual interior-point method with a filter line search (Wächter and Biegler, 2006), for
 * problems with constraints and bounds. Each iteration factorises one sparse KKT matrix.
 *
 * <p>It uses exact second derivatives wherever the problem has them, and quasi-Newton updates for
 * the rest. It never evaluates outside the bounds. The history has the columns "violation",
 * "barrier" and "step".
 */
public final class InteriorPoint implements Minimizer {
  private static final long serialVersionUID = 1;
  private static final InteriorPoint STANDARD = new InteriorPoint("interior point");

  private final String name;

  private InteriorPoint(String name) {
    this.name = name;
  }

  /** The method with its default settings. */
  public static InteriorPoint standard() {
    return STANDARD;
  }

  /** This method under another name in tables and plots. */
  public InteriorPoint named(String newName) {
    return new InteriorPoint(newName);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public boolean supportsConstraints() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    return new InteriorPointStepper(run);
  }

  @Override
  public String toString() {
    return "interiorPoint()";
  }
}
