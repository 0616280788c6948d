package dev.secant.method.krylov;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.GmresStepper;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.krylov.internal.LinearSolverRequest.Kind;
import dev.secant.method.krylov.internal.PreconditionerOption;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.internal.Points;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * GMRES and the full orthogonalisation method, for any square matrix. Within the Krylov space,
 * GMRES minimises the residual and FOM makes it orthogonal to the space. An iteration is one
 * product with the matrix, and stores one vector until the next restart.
 *
 * <p>Y. Saad and M. H. Schultz, <i>GMRES: a generalized minimal residual algorithm for solving
 * nonsymmetric linear systems</i>, 1986.
 */
public final class Gmres implements LinearSolver {
  static {
    LinearSolverRequest.register(
        Gmres.class,
        gmres ->
            new LinearSolverRequest(
                Kind.GMRES,
                gmres.preconditioner.operator(),
                gmres.cycle,
                gmres.galerkin ? "fom()" : ""));
  }

  private static final int NEVER = Integer.MAX_VALUE;

  private final @Nullable String name;
  private final boolean galerkin;
  private final int cycle;
  private final PreconditionerOption preconditioner;

  private Gmres(
      @Nullable String name, boolean galerkin, int cycle, PreconditionerOption preconditioner) {
    this.name = name;
    this.galerkin = galerkin;
    this.cycle = cycle;
    this.preconditioner = preconditioner;
  }

  /** GMRES without restarts. */
  public static Gmres standard() {
    return new Gmres(null, false, NEVER, PreconditionerOption.NONE);
  }

  /** FOM without restarts. At a step where its iterate does not exist, x is unchanged. */
  public static Gmres fom() {
    return new Gmres(null, true, NEVER, PreconditionerOption.NONE);
  }

  /** Restarts from the current point after this many iterations, which bounds the memory. */
  public Gmres restart(int iterations) {
    Points.requirePositive("iterations between restarts", iterations);
    return new Gmres(name, galerkin, iterations, preconditioner);
  }

  /** Sets an M that approximates A⁻¹. It acts on the right, so residuals are those of Ax = b. */
  public Gmres preconditioner(LinearOperator inverse) {
    return new Gmres(name, galerkin, cycle, PreconditionerOption.of(inverse));
  }

  /** Sets the name that tables and plots show. */
  public Gmres named(String label) {
    return new Gmres(label, galerkin, cycle, preconditioner);
  }

  @Override
  public String name() {
    return name != null
        ? name
        : (galerkin ? "FOM" : "GMRES") + (cycle == NEVER ? "" : "(" + cycle + ")");
  }

  @Override
  public Stepper start(Run<LinearSystem> run) {
    LinearSystem system = run.problem();
    if (!system.isSquare()) {
      throw new IllegalArgumentException(
          name() + " needs a square matrix, but this is a " + system.name() + ". Use lsqr().");
    }
    preconditioner.requireSize(system.size());
    run.reserve((6L + (cycle == NEVER ? 0 : Math.min(cycle, system.size()))) * system.size());
    return new GmresStepper(run, galerkin, cycle, preconditioner.operator());
  }

  @Override
  public String toString() {
    return (galerkin ? "fom()" : "gmres()")
        + (cycle == NEVER ? "" : ".restart(" + cycle + ")")
        + preconditioner.text();
  }
}
