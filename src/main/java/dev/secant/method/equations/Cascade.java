package dev.secant.method.equations;

import dev.secant.method.equations.internal.Attempt;
import dev.secant.method.equations.internal.DampedNewtonAlgorithm;
import dev.secant.method.equations.internal.EquationStepper;
import dev.secant.method.equations.internal.NewtonEquations;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.run.EquationSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The default method for equations. It begins with the cheapest method that suits their size and
 * derivatives, and hands over to a stronger one whenever progress stops. The result's notes say
 * which ran, and why each gave up.
 */
public final class Cascade implements EquationSolver {
  /**
   * Up to this many unknowns, a Jacobian costs no more than a few steps of a matrix-free method.
   */
  private static final int SMALL = 30;

  /** The same, for equations that bring their own sparse Jacobian. */
  private static final int SMALL_WITH_MATRIX = 300;

  /** The most columns to write out one by one. */
  private static final int MAX_COLUMNS = 5000;

  /** The most operations in a factorisation, which then takes about a minute. */
  private static final double MAX_FLOPS = 1e12;

  /** An attempt that is not the last resort must keep halving ‖F‖. */
  private static final double HALVING = 0.5;

  private final String name;

  private Cascade(String name) {
    this.name = name;
  }

  /** The method, which has no settings. */
  public static Cascade standard() {
    return new Cascade("cascade");
  }

  /** Sets the name that tables and plots show. */
  public Cascade named(String label) {
    return new Cascade(label);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Stepper start(Run<VectorFunction> run) {
    VectorFunction equations = run.problem();
    int size = equations.size();
    boolean hasMatrix = equations.structure(SparseJacobian.class).isPresent();
    boolean small = size <= (hasMatrix ? SMALL_WITH_MATRIX : SMALL);
    boolean direct = hasMatrix || size <= MAX_COLUMNS;
    List<Attempt> attempts = new ArrayList<>();
    AdjointBroyden broyden = AdjointBroyden.standard();
    NewtonGmres krylov = NewtonGmres.standard();
    if (!small) {
      run.reserve(32L * size);
      attempts.add(
          direct
              ? new Attempt(
                  krylov.name(), at -> krylov.algorithm(at, true), 60, HALVING, false, false)
              : persistent(krylov));
    }
    if (!small && direct) {
      // One Jacobian often suffices, where each Newton step would need its own.
      attempts.add(broyden(broyden.firstJacobian().named("adjoint Broyden on one Jacobian"), 10));
    }
    if (direct) {
      attempts.add(newton(DirectNewton.dogleg()));
      attempts.add(newton(DirectNewton.damped()));
    }
    if (!small && direct) {
      attempts.add(persistent(krylov));
    }
    // These let ‖F‖ rise, and so may escape the local minimum at which the others stopped.
    if (direct) {
      attempts.add(newton(DirectNewton.damped()).restarted());
    }
    if (small) {
      attempts.add(
          new Attempt(
              "undamped Newton",
              at -> new DampedNewtonAlgorithm(at, NewtonEquations.direct(at, MAX_FLOPS), true),
              100,
              HALVING,
              false,
              true));
    }
    attempts.add(broyden(broyden, 100).restarted());
    run.note(
        "Began with "
            + attempts.get(0).name()
            + " because the system is "
            + (small ? "small" : "large")
            + "."
            + derivatives(equations, hasMatrix)
                .map(" Derivatives come from %s."::formatted)
                .orElse(""));
    return new EquationStepper(run, attempts);
  }

  /** The exact derivatives. Differences have a note of their own. */
  private static Optional<String> derivatives(VectorFunction equations, boolean hasMatrix) {
    if (hasMatrix) {
      return Optional.of("the equations' own sparse Jacobian and products");
    }
    if (equations.hasTangent()) {
      return Optional.of(equations.hasAdjoint() ? "the tangent and the adjoint" : "the tangent");
    }
    return equations.hasAdjoint() ? Optional.of("the adjoint and differences") : Optional.empty();
  }

  private static Attempt newton(DirectNewton method) {
    return new Attempt(
        method.name(), at -> method.algorithm(at, MAX_FLOPS), 20, HALVING, true, false);
  }

  private static Attempt broyden(AdjointBroyden method, int maxIdleSteps) {
    return new Attempt(
        method.name(), at -> method.algorithm(at, MAX_FLOPS), maxIdleSteps, HALVING, false, false);
  }

  private static Attempt persistent(NewtonGmres method) {
    return new Attempt(method.name(), at -> method.algorithm(at, false), 50, 0.9, true, false);
  }

  @Override
  public String toString() {
    return "cascade()";
  }
}
