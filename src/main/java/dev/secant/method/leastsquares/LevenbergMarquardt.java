package dev.secant.method.leastsquares;

import dev.secant.method.leastsquares.internal.LevenbergMarquardtStepper;
import dev.secant.problem.VectorFunction;
import dev.secant.run.LeastSquaresSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;

/**
 * Levenberg-Marquardt: each step solves (JᵀJ + λD²)s = −JᵀF by QR, with λ set by a trust region and
 * D by the norms of J's columns, so the iterates do not depend on the variables' units. It keeps to
 * bounds. Its history has the columns "stationarity" and "damping", which is λ.
 *
 * <p>The stationarity is ‖PF‖ / (‖F‖ + 10⁻⁶ size), where P projects on the columns of J whose
 * variables are not at an active bound: the cosine of the angle between the residuals and the
 * model's tangent plane. The size is Σ|xⱼ|‖Jⱼ‖, plus the norm of a fit's data; it lets residuals
 * pass that are rounding.
 *
 * <p>J. J. Moré, <i>The Levenberg-Marquardt algorithm: implementation and theory</i>, 1978.
 */
public final class LevenbergMarquardt implements LeastSquaresSolver {
  /** Beyond this, one factorisation takes many seconds. */
  private static final int MAX_UNKNOWNS = 1000;

  private static final LevenbergMarquardt STANDARD = new LevenbergMarquardt("Levenberg-Marquardt");

  private final String name;

  private LevenbergMarquardt(String name) {
    this.name = name;
  }

  /** The method with its default settings. */
  public static LevenbergMarquardt standard() {
    return STANDARD;
  }

  /** Sets the name that tables and plots show. */
  public LevenbergMarquardt named(String label) {
    return new LevenbergMarquardt(label);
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
  public Stepper start(Run<VectorFunction> run) {
    long size = run.problem().size();
    if (size > MAX_UNKNOWNS) {
      throw new IllegalArgumentException(
          "Levenberg-Marquardt factors dense matrices and takes at most "
              + MAX_UNKNOWNS
              + " unknowns, but "
              + run.problem().name()
              + " has "
              + size
              + ". Use gaussNewton(), or with bounds minimize the sum of squares by lbfgs().");
    }
    run.reserve(16 * size * size);
    return new LevenbergMarquardtStepper(run);
  }

  @Override
  public String toString() {
    return "levenbergMarquardt()";
  }
}
