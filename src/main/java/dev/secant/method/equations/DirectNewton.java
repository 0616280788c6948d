package dev.secant.method.equations;

import dev.secant.method.equations.internal.Attempt;
import dev.secant.method.equations.internal.DampedNewtonAlgorithm;
import dev.secant.method.equations.internal.DoglegAlgorithm;
import dev.secant.method.equations.internal.EquationAlgorithm;
import dev.secant.method.equations.internal.EquationStepper;
import dev.secant.method.equations.internal.Position;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;

/**
 * Newton's method for equations, with a Jacobian factorised at each step. The Jacobian is the
 * equations' own sparse matrix, or is written out by n products or n differences.
 */
public final class DirectNewton implements EquationSolver {
  private final String name;
  private final boolean damped;

  private DirectNewton(String name, boolean damped) {
    this.name = name;
    this.damped = damped;
  }

  /**
   * With a dogleg trust region: ‖F‖ falls at each step, also where J is singular. M. J. D. Powell,
   * <i>A hybrid method for nonlinear equations</i>, 1970.
   */
  public static DirectNewton dogleg() {
    return new DirectNewton("dogleg Newton", false);
  }

  /**
   * With a step s shortened until J⁻¹F there is shorter than s, which does not depend on the scales
   * of the equations. P. Deuflhard, <i>Newton Methods for Nonlinear Problems</i>, 2004.
   */
  public static DirectNewton damped() {
    return new DirectNewton("damped Newton", true);
  }

  /** Sets the name that tables and plots show. */
  public DirectNewton named(String label) {
    return new DirectNewton(label, damped);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    return new EquationStepper(
        run, List.of(Attempt.alone(name, at -> algorithm(at, Double.POSITIVE_INFINITY), 100)));
  }

  /** A factorisation that needs more than {@code maxMultiplications} is refused. */
  EquationAlgorithm algorithm(Position at, double maxMultiplications) {
    return damped
        ? new DampedNewtonAlgorithm(at, maxMultiplications, false)
        : new DoglegAlgorithm(at, maxMultiplications);
  }

  @Override
  public String toString() {
    return damped ? "dampedNewton()" : "doglegNewton()";
  }
}
