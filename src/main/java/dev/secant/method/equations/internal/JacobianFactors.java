package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.DirectSolver;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.Work;
import dev.secant.run.internal.Figures;
import org.ejml.data.DMatrixSparseCSC;

/** A run's Jacobian as a matrix, and its factors. The pattern and its analysis are kept. */
final class JacobianFactors {
  private final Position at;
  private final DirectSolver solver = DirectSolver.general();
  private DMatrixSparseCSC matrix = new DMatrixSparseCSC(0, 0);

  /** Why a factorisation was refused, so that no later algorithm writes out a Jacobian in vain. */
  private String refusal = "";

  JacobianFactors(Position at) {
    this.at = at;
  }

  /** The Jacobian at a point, valid until the next call. An entry that is not finite halts. */
  DMatrixSparseCSC evaluate(double[] x, double[] outputs) {
    if (!refusal.isEmpty() && at.run.problem().structure(SparseJacobian.class).isEmpty()) {
      throw new Halt(Status.STALLED, refusal);
    }
    JacobianAssembly assembly = JacobianAssembly.of(at.run.problem()).orElse(null);
    at.run.count(Work.MATRICES, 1);
    if (assembly == null) {
      at.run.reserve(4L * at.size * Math.min(at.size, 500));
      matrix = at.jacobians.sparse(x, outputs);
    } else {
      matrix = matrix.numCols == 0 ? assembly.pattern() : matrix;
      assembly.fill(x, null, matrix);
    }
    for (int j = 0; j < at.size; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (!Double.isFinite(matrix.nz_values[k])) {
          throw at.notFinite(
              "The derivative of equation "
                  + (matrix.nz_rows[k] + 1)
                  + " by "
                  + Points.label(at.run.problem(), j));
        }
      }
    }
    return matrix;
  }

  /**
   * The predicted operations for the last Jacobian; infinite if its factors do not fit the heap.
   */
  private double flops() {
    double flops = solver.analyze(matrix, at.run::poll).flops();
    return solver.fits() ? flops : Double.POSITIVE_INFINITY;
  }

  /** Factorises the last Jacobian, and returns false if it is singular. Halts above the limit. */
  boolean factorize(double maxFlops) {
    if (Double.isFinite(maxFlops) && flops() > maxFlops) {
      refusal =
          solver.fits()
              ? "Factorising the Jacobian would take "
                  + Figures.rounded(solver.cost().flops(), 2)
                  + " operations."
              : "The Jacobian's factors do not fit in the heap.";
      throw new Halt(Status.STALLED, refusal);
    }
    return solver.factorize(matrix, at.run::poll);
  }

  /** J⁻¹ with its transpose, valid until the next factorisation. */
  LinearOperator inverse() {
    return LinearOperator.of(at.size, at.size, solver::solveUnrefined, solver::solveTransposed);
  }

  /** The inverse of the Jacobian at a point, as a preconditioner. */
  LinearOperator inverseAt(double[] x, double[] outputs, double maxFlops) {
    evaluate(x, outputs);
    if (!factorize(maxFlops)) {
      throw new Halt(Status.BREAKDOWN, "The Jacobian is singular, so it cannot precondition.");
    }
    return inverse();
  }
}
