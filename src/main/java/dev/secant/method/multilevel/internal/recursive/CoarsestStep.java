package dev.secant.method.multilevel.internal.recursive;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.MeshTransfer;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.step.internal.subproblem.QuadraticModel;
import dev.secant.method.step.internal.subproblem.SparseMatrices;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * The step on a coarsest level that is too large for dense factorisations, as a mesh from a file
 * often is: a Newton step by algebraic multigrid, shortened to the radius.
 */
public final class CoarsestStep {
  /** Up to this many unknowns the exact step takes a few milliseconds. */
  private static final int MAX_EXACT_SIZE = 300;

  /** The reduction of rᵀM⁻¹r at which conjugate gradients end. */
  private static final double REDUCTION = 1e-6;

  private static final int MAX_ITERATIONS = 100;

  private final AlgebraicMultigrid multigrid;
  private final ConjugateGradientLoop loop;
  private final Runnable poll;

  CoarsestStep(Hierarchy hierarchy, Runnable poll) {
    multigrid =
        AlgebraicMultigrid.of(((MeshTransfer) hierarchy.prolongation(1)).coarseNearNullSpace());
    loop = new ConjugateGradientLoop(hierarchy.size(0)).poll(poll);
    this.poll = poll;
  }

  /** Whether a hierarchy is that of a mesh, and its coarsest level takes this step. */
  public static boolean appliesTo(Hierarchy hierarchy) {
    return hierarchy.levels() > 1
        && hierarchy.size(0) > MAX_EXACT_SIZE
        && hierarchy.prolongation(1) instanceof MeshTransfer;
  }

  /** This step or the smoothing step, whichever lowers the model more. */
  double[] step(QuadraticModel model, double radius, double[] smoothing) {
    double[] step = new double[smoothing.length];
    // Transposing the symmetric matrix sorts its rows.
    DMatrixSparseCSC sorted = CommonOps_DSCC.transpose(model.hessian, null, null);
    loop.precondition(multigrid.cycle(sorted, null, poll))
        .start(SparseMatrices.operator(sorted), -1, model.gradient, step);
    double tolerance = REDUCTION * loop.preconditionedSquare();
    loop.run(MAX_ITERATIONS, at -> at.preconditionedSquare() <= tolerance);
    Vectors.scale(Math.min(1, radius / model.norm(step)), step, step);
    return model.decrease(step) > model.decrease(smoothing) ? step : smoothing;
  }
}
