package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Operators;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.linalg.internal.sparse.Entries;
import dev.secant.linalg.internal.sparse.Equilibration;
import dev.secant.method.krylov.ConjugateGradient;
import dev.secant.method.krylov.Gmres;
import dev.secant.method.krylov.Lsqr;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/** The default iterative method for each kind of matrix. */
public final class IterativeChoice {
  /** Assembly may round the two triangles of a symmetric matrix differently. */
  private static final double ROUNDING_ASYMMETRY = 1e-12;

  /** Up to this size GMRES does not restart, and so ends within n steps. */
  private static final int UNRESTARTED = 1000;

  /** A cycle of GMRES between 20 and 100 steps holds at most this many doubles, or 160 MB. */
  private static final int BASIS_DOUBLES = 20_000_000;

  private final LinearSystem system;
  private final @Nullable DMatrixSparseCSC entries;
  private final boolean mayScaleRows;

  private IterativeChoice(
      LinearSystem system, @Nullable DMatrixSparseCSC entries, boolean mayScaleRows) {
    this.system = system;
    this.entries = entries;
    this.mayScaleRows = mayScaleRows;
  }

  /** Methods that use no more of the matrix than its products and its diagonal. */
  public static IterativeChoice plain(LinearSystem system) {
    return new IterativeChoice(system, null, false);
  }

  /**
   * Methods with a preconditioner made from the entries.
   *
   * @param mayScaleRows false if a stop counts iterations or tests the residual as it is
   */
  public static IterativeChoice preconditioned(
      LinearSystem system, DMatrixSparseCSC entries, boolean mayScaleRows) {
    return new IterativeChoice(system, entries, mayScaleRows);
  }

  public boolean hasTranspose() {
    return Operators.hasTranspose(system.matrix());
  }

  /** Conjugate gradients. Scaling by the diagonal is worth its cost only if the diagonal varies. */
  public LinearSolver symmetric() {
    ConjugateGradient plain = ConjugateGradient.standard();
    if (entries != null && suitsMultigrid(entries)) {
      return plain
          .preconditioner(Preconditioner.algebraicMultigrid(entries))
          .named("CG with algebraic multigrid");
    }
    double[] diagonal = system.diagonal().orElse(new double[] {1});
    var range = Arrays.stream(diagonal).summaryStatistics();
    return range.getMin() > 0 && range.getMax() > 2 * range.getMin() && range.getMax() < 1e300
        ? plain.preconditioner(Preconditioner.jacobi(diagonal))
        : plain;
  }

  /** GMRES, with multigrid for a matrix that may be negative definite. */
  public LinearSolver general() {
    int size = system.size();
    int cycle = Math.max(20, Math.min(100, BASIS_DOUBLES / size));
    if (entries == null) {
      return size <= UNRESTARTED ? Gmres.standard() : Gmres.standard().restart(cycle);
    }
    DMatrixSparseCSC negated = entries.createLike();
    CommonOps_DSCC.changeSign(entries, negated);
    if (suitsMultigrid(negated)) {
      return Gmres.standard()
          .restart(cycle)
          .preconditioner(Preconditioner.algebraicMultigrid(negated));
    }
    if (!mayScaleRows) {
      return Gmres.standard().restart(cycle);
    }
    Equilibration scaling = Equilibration.byNorms(entries);
    return new EquilibratedGmres(
        LinearOperator.of(scaling.apply(entries)), scaling.rows(), scaling.columns(), cycle);
  }

  /** LSQR, with the columns of a tall matrix scaled; for any other that changes the solution. */
  public LinearSolver leastSquares() {
    if (entries == null || entries.numRows <= entries.numCols) {
      return Lsqr.standard();
    }
    double[] scales = Equilibration.byColumnNorms(entries).columns();
    return Lsqr.standard()
        .preconditioner(LinearOperator.diagonal(Arrays.stream(scales).map(s -> s * s).toArray()));
  }

  private static boolean suitsMultigrid(DMatrixSparseCSC matrix) {
    return Arrays.stream(Entries.diagonal(matrix)).allMatch(entry -> entry > 0)
        && Entries.isSymmetric(matrix, ROUNDING_ASYMMETRY)
        && Heap.fits(
            (double) Double.BYTES
                * AlgebraicMultigrid.doubles(matrix.numCols, matrix.nz_length, 1));
  }
}
