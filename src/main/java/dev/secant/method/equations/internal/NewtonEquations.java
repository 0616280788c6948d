package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.internal.Arnoldi;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.run.LinearSolver;
import dev.secant.run.Work;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** Solves Js = r with the Jacobian at the current point, by its factors or by GMRES. */
public interface NewtonEquations {
  /** Takes up the current point, and returns false if J is known to be singular. */
  boolean prepare();

  /** J, with its transpose. */
  LinearOperator jacobian();

  /** Overwrites {@code solution}, and returns whether it solves the equations closely enough. */
  boolean solve(double[] right, double[] solution);

  /** A factorisation that needs more than {@code maxFlops} ends the algorithm. */
  static NewtonEquations direct(Position at, double maxFlops) {
    return new Direct(at, maxFlops);
  }

  /** The solver that the user named, which {@link #request} has accepted. */
  static NewtonEquations of(Position at, LinearSolver solver) {
    LinearSolverRequest request = request(solver);
    return request.kind() == LinearSolverRequest.Kind.DIRECT
        ? direct(at, Double.POSITIVE_INFINITY)
        : new Gmres(at, request);
  }

  /** Refuses, by name, a solver that cannot solve for a Newton step of equations. */
  static LinearSolverRequest request(LinearSolver solver) {
    LinearSolverRequest request = LinearSolverRequest.of(solver);
    boolean known =
        request.kind() == LinearSolverRequest.Kind.DIRECT
            || request.kind() == LinearSolverRequest.Kind.GMRES;
    if (!known || !request.otherOptions().isEmpty()) {
      throw new IllegalArgumentException(
          "linearSolver(...) cannot honour "
              + solver
              + " for a Jacobian, which need not be symmetric. Give direct(), or gmres() with or"
              + " without a restart and a preconditioner.");
    }
    return request;
  }

  /** By the run's factors. */
  final class Direct implements NewtonEquations {
    private final Position at;
    private final double maxFlops;
    private DMatrixSparseCSC matrix = new DMatrixSparseCSC(0, 0);

    private Direct(Position at, double maxFlops) {
      this.at = at;
      this.maxFlops = maxFlops;
    }

    @Override
    public boolean prepare() {
      matrix = at.factors.evaluate(at.x, at.residual);
      return at.factors.factorize(maxFlops);
    }

    @Override
    public LinearOperator jacobian() {
      return LinearOperator.of(matrix);
    }

    @Override
    public boolean solve(double[] right, double[] solution) {
      at.factors.inverse().apply(right, solution);
      return true;
    }
  }

  /** By restarted GMRES on products. */
  final class Gmres implements NewtonEquations {
    /** Small enough that the steps and the damping are those of the exact method. */
    private static final double TOLERANCE = 1e-6;

    /** A cycle that leaves more than this fraction of the residual ends the solve. */
    private static final double STAGNATION = 0.99;

    /** A solve that ends early still gives a step if it left no more than this fraction. */
    private static final double USABLE = 0.1;

    private final Position at;
    private final Arnoldi arnoldi;
    private final int restart;
    private final double[] residual;
    private final double[] work;

    private Gmres(Position at, LinearSolverRequest request) {
      this.at = at;
      LinearOperator preconditioner = request.preconditioner();
      if (preconditioner != null && preconditioner.rows() != at.size) {
        throw new IllegalArgumentException(
            "The preconditioner is for %s unknowns, but the equations have %s."
                .formatted(preconditioner.rows(), at.size));
      }
      restart = Math.min(at.size, request.restart());
      arnoldi = new Arnoldi(at.size, at::tangent, preconditioner, 0.01, at.run::reserve);
      residual = at.vector();
      work = at.vector();
    }

    @Override
    public boolean prepare() {
      return true;
    }

    @Override
    public LinearOperator jacobian() {
      return LinearOperator.of(at.size, at.size, at::tangent, at::adjoint);
    }

    @Override
    public boolean solve(double[] right, double[] solution) {
      Arrays.fill(solution, 0);
      Vectors.copy(right, residual);
      double first = Vectors.norm(right);
      double norm = first;
      for (double before = Double.POSITIVE_INFINITY;
          norm > TOLERANCE * first && norm < STAGNATION * before; ) {
        before = norm;
        cycle(norm, TOLERANCE * first / 2);
        Vectors.addScaled(1, work, solution);
        at.tangent(solution, work);
        Vectors.combine(1, right, -1, work, residual);
        norm = Vectors.norm(residual);
      }
      return norm <= USABLE * first;
    }

    private void cycle(double norm, double target) {
      arnoldi.start(residual, norm);
      do {
        at.run.count(Work.INNER_ITERATIONS, 1);
        if (!arnoldi.extend()) {
          throw at.notFinite("A product with the Jacobian");
        }
      } while (arnoldi.residualNorm(false) > target
          && arnoldi.size() < restart
          && !arnoldi.exhausted());
      arnoldi.solution(false, work);
    }
  }
}
