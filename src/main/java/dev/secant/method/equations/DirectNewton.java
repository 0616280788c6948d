package dev.secant.method.equations;

import dev.secant.method.equations.internal.Attempt;
import dev.secant.method.equations.internal.DampedNewtonAlgorithm;
import dev.secant.method.equations.internal.DoglegAlgorithm;
import dev.secant.method.equations.internal.EquationAlgorithm;
import dev.secant.method.equations.internal.EquationStepper;
import dev.secant.method.equations.internal.NewtonEquations;
import dev.secant.method.equations.internal.Position;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method for equations, with a Jacobian factorised at each step. The Jacobian is the
 * equations' own sparse matrix, or is written out by n products or n differences.
 */
public final class DirectNewton implements EquationSolver {
  private final String name;
  private final boolean damped;
  private final @Nullable LinearSolver solver;

  private DirectNewton(String name, boolean damped, @Nullable LinearSolver solver) {
    this.name = name;
    this.damped = damped;
    this.solver = solver;
  }

  /**
   * With a dogleg trust region: ‖F‖ falls at each step, also where J is singular. M. J. D. Powell,
   * <i>A hybrid method for nonlinear equations</i>, 1970.
   */
  public static DirectNewton dogleg() {
    return new DirectNewton("dogleg Newton", false, null);
  }

  /**
   * With a step s shortened until J⁻¹F there is shorter than s, which does not depend on the scales
   * of the equations. P. Deuflhard, <i>Newton Methods for Nonlinear Problems</i>, 2004.
   */
  public static DirectNewton damped() {
    return new DirectNewton("damped Newton", true, null);
  }

  /**
   * Chooses how Js = −F is solved.
   *
   * @param linear {@code direct()}, the default; or {@code gmres()}, with or without a restart and
   *     a preconditioner, which needs no matrix and solves to a relative residual of 10⁻⁶. The
   *     dogleg then needs the equations' adjoint
   * @throws IllegalArgumentException for any other solver or setting of one
   */
  public DirectNewton linearSolver(LinearSolver linear) {
    NewtonEquations.request(linear);
    return new DirectNewton(name, damped, linear);
  }

  /** Sets the name that tables and plots show. */
  public DirectNewton named(String label) {
    return new DirectNewton(label, damped, solver);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    boolean iterative =
        solver != null && NewtonEquations.request(solver).kind() == LinearSolverRequest.Kind.GMRES;
    if (iterative && !damped && !run.problem().hasAdjoint()) {
      throw new IllegalArgumentException(
          name
              + " cannot honour linearSolver("
              + solver
              + ") without an adjoint, which "
              + run.problem().name()
              + " lacks. Give it .adjoint(...), or use dampedNewton() or newtonGmres().");
    }
    return new EquationStepper(
        run, List.of(Attempt.alone(name, at -> algorithm(at, Double.POSITIVE_INFINITY), 100)));
  }

  /** A factorisation that needs more than {@code maxFlops} is refused. */
  EquationAlgorithm algorithm(Position at, double maxFlops) {
    NewtonEquations equations =
        solver == null ? NewtonEquations.direct(at, maxFlops) : NewtonEquations.of(at, solver);
    return damped
        ? new DampedNewtonAlgorithm(at, equations, false)
        : new DoglegAlgorithm(at, equations);
  }

  @Override
  public String toString() {
    return (damped ? "dampedNewton()" : "doglegNewton()")
        + (solver == null ? "" : ".linearSolver(" + solver + ")");
  }
}
