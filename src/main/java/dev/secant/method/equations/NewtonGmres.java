package dev.secant.method.equations;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.equations.internal.Attempt;
import dev.secant.method.equations.internal.EquationAlgorithm;
import dev.secant.method.equations.internal.EquationStepper;
import dev.secant.method.equations.internal.NewtonEquations;
import dev.secant.method.equations.internal.NewtonGmresAlgorithm;
import dev.secant.method.equations.internal.NewtonGmresAlgorithm.Mode;
import dev.secant.method.equations.internal.Position;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.krylov.internal.PreconditionerOption;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.run.EquationSolver;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.List;

/**
 * Newton's method without a matrix: GMRES solves Js = −F inexactly, from the tangent or from
 * differences of values, and the step is shortened until ‖F‖ falls. After a slow solve, the next
 * one also searches along its step.
 *
 * <p>The accuracy of a solve is the second rule of S. C. Eisenstat and H. F. Walker, <i>Choosing
 * the forcing terms in an inexact Newton method</i>, 1996, kept between 10⁻⁴ and 0.1.
 */
public final class NewtonGmres implements EquationSolver {
  private static final int AUTOMATIC = 0;

  /** The default memory keeps the basis within this many numbers, which is 160 MB. */
  private static final int DEFAULT_STORAGE = 20_000_000;

  private static final int FAIL_FAST_MEMORY = 100;

  private final String name;
  private final int memory;
  private final PreconditionerOption preconditioner;
  private final boolean direct;

  private NewtonGmres(
      String name, int memory, PreconditionerOption preconditioner, boolean direct) {
    this.name = name;
    this.memory = memory;
    this.preconditioner = preconditioner;
    this.direct = direct;
  }

  /** The method with its default settings. */
  public static NewtonGmres standard() {
    return new NewtonGmres("Newton-GMRES", AUTOMATIC, PreconditionerOption.NONE, false);
  }

  /** Sets the most GMRES iterations for a step; by default 300, and down to 20 for large n. */
  public NewtonGmres memory(int vectors) {
    return new NewtonGmres(
        name, Points.requirePositive("vectors", vectors), preconditioner, direct);
  }

  /** Sets a right preconditioner M ≈ J⁻¹. */
  public NewtonGmres preconditioner(LinearOperator inverse) {
    return new NewtonGmres(name, memory, PreconditionerOption.of(inverse), false);
  }

  /**
   * Chooses how Js = −F is solved, in place of any memory and preconditioner set before.
   *
   * @param linear {@code gmres()}, whose restart is the {@link #memory} and whose preconditioner is
   *     the {@link #preconditioner}; or {@code direct()}, which preconditions with the factors of
   *     the Jacobian at each step, and so gives Newton's method with a line search
   * @throws IllegalArgumentException for any other solver or setting of one
   */
  public NewtonGmres linearSolver(LinearSolver linear) {
    LinearSolverRequest request = NewtonEquations.request(linear);
    LinearOperator inverse = request.preconditioner();
    return new NewtonGmres(
        name,
        request.restart() == Integer.MAX_VALUE ? AUTOMATIC : request.restart(),
        inverse == null ? PreconditionerOption.NONE : PreconditionerOption.of(inverse),
        request.kind() == LinearSolverRequest.Kind.DIRECT);
  }

  /** Sets the name that tables and plots show. */
  public NewtonGmres named(String label) {
    return new NewtonGmres(label, memory, preconditioner, direct);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    int size = run.problem().size();
    preconditioner.requireSize(size);
    run.reserve((10L + Math.min(size, memoryFor(size))) * size);
    return new EquationStepper(run, List.of(Attempt.alone(name, at -> algorithm(at, false), 50)));
  }

  /**
   * With {@code failFast}, it gives up as soon as GMRES is slow, for a direct method to take over.
   */
  EquationAlgorithm algorithm(Position at, boolean failFast) {
    int vectors = memoryFor(at.size);
    return new NewtonGmresAlgorithm(
        at,
        failFast ? Math.min(FAIL_FAST_MEMORY, vectors) : vectors,
        preconditioner.operator(),
        failFast ? Mode.FAIL_FAST : direct ? Mode.FACTORIZED : Mode.PLAIN);
  }

  private int memoryFor(int size) {
    return memory == AUTOMATIC ? Math.max(20, Math.min(300, DEFAULT_STORAGE / size)) : memory;
  }

  @Override
  public String toString() {
    return "newtonGmres()"
        + (memory == AUTOMATIC ? "" : ".memory(" + memory + ")")
        + (direct ? ".linearSolver(direct())" : preconditioner.text());
  }
}
