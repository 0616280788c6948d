package dev.secant.method.step.internal.subproblem;

import dev.secant.grid.internal.MeshTransfer;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.multigrid.AlgebraicMultigrid;
import dev.secant.linalg.internal.multigrid.NearNullSpace;
import dev.secant.linalg.internal.sparse.SparseCholesky;
import dev.secant.linalg.internal.sparse.SparseFactors;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import dev.secant.run.Run;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Chooses between sparse Cholesky and multigrid for a matrix, by predicted cost, and says why. */
final class InverseChoice {
  /**
   * Cholesky is chosen up to this many operations for each entry of the matrix. On a triangulation
   * with 1600, a run took 1.4 times as long with it as with multigrid.
   */
  private static final double CHEAP = 1000;

  /** No factorisation with more operations is chosen unasked; this one takes about a minute. */
  private static final double AFFORDABLE = 1e12;

  /** The operations of a factorisation, for each entry, that take as long as a V-cycle. */
  private static final double CYCLE = 60;

  /** Multigrid is failing if a solve takes more iterations than this. */
  private static final int SLOW_MULTIGRID = 60;

  /** From this size on, even the ordering is spared if a mesh is clearly too wide to factorise. */
  private static final int LARGE = 50_000;

  private final Run<?> run;
  private final SymmetricMatrices source;
  private final List<LinearOperator> prolongations;
  private final Consumer<String> notes;
  private @Nullable Ordering ordering;

  /** The predicted operations of a factorisation. */
  private double flops;

  /** The prolongations are those of the problem's hierarchy, from the finest on, if it has one. */
  InverseChoice(
      Run<?> run,
      SymmetricMatrices source,
      List<LinearOperator> prolongations,
      Consumer<String> notes) {
    this.run = run;
    this.source = source;
    this.prolongations = prolongations;
    this.notes = notes;
  }

  /** The cheaper of the two. */
  MatrixInverse cheapest(DMatrixSparseCSC matrix, double[] x) {
    flops = matrix.numCols < LARGE ? 0 : FillEstimate.flops(matrix).orElse(0);
    if (flops <= CHEAP * matrix.nz_length) {
      flops = ordering(matrix).flops();
    }
    if (flops <= CHEAP * matrix.nz_length) {
      Optional<MatrixInverse> direct = affordableCholesky(matrix, "a factorisation is cheap");
      if (direct.isPresent()) {
        return direct.get();
      }
    }
    notes.accept(
        String.format(
            Locale.ROOT,
            "Preconditioned the Newton systems by %s because a factorisation would take about %.0e operations%s.",
            prolongations.isEmpty() ? "algebraic multigrid" : "a V-cycle on the hierarchy",
            flops,
            flops <= CHEAP * matrix.nz_length ? " and too much memory" : ""));
    return multigrid(matrix, x);
  }

  MatrixInverse multigrid(DMatrixSparseCSC matrix, double[] x) {
    if (!prolongations.isEmpty()) {
      run.reserve(AlgebraicMultigrid.doubles(matrix.numCols, matrix.nz_length, 1));
      var matrices = SparseMatrices.ofProlongations(prolongations, run::poll);
      NearNullSpace below =
          matrices.size() == prolongations.size()
                  && prolongations.get(matrices.size() - 1) instanceof MeshTransfer coarsest
              ? coarsest.coarseNearNullSpace()
              : NearNullSpace.CONSTANT;
      return new MultigridInverse(AlgebraicMultigrid.withProlongations(matrices, below), run::poll);
    }
    NearNullSpace space = source.nearNullSpace(x);
    run.reserve(
        AlgebraicMultigrid.doubles(matrix.numCols, matrix.nz_length, space.vectors().length));
    return new MultigridInverse(AlgebraicMultigrid.of(space), run::poll);
  }

  /** Refuses factors that do not fit in memory. */
  MatrixInverse cholesky(DMatrixSparseCSC matrix) {
    SparseFactors factors = analyze(matrix);
    Heap.reserveBytes("linearSolver(direct())", factors.cost().bytes());
    return new ShiftedCholesky(matrix, factors, run::poll);
  }

  Optional<MatrixInverse> affordableCholesky(DMatrixSparseCSC matrix, String reason) {
    if (ordering(matrix).flops() > AFFORDABLE) {
      return Optional.empty();
    }
    SparseFactors factors = analyze(matrix);
    if (!Heap.fits(factors.cost().bytes())) {
      return Optional.empty();
    }
    notes.accept("Solved the Newton systems by sparse Cholesky because " + reason + ".");
    return Optional.of(new ShiftedCholesky(matrix, factors, run::poll));
  }

  /** The V-cycles of one solve after which a factorisation would have been cheaper. */
  int multigridPatience(DMatrixSparseCSC matrix) {
    return (int) Math.max(SLOW_MULTIGRID, Math.min(flops, AFFORDABLE) / (CYCLE * matrix.nz_length));
  }

  private SparseFactors analyze(DMatrixSparseCSC matrix) {
    return SparseCholesky.analyze(matrix, ordering(matrix).improved(run::poll), run::poll);
  }

  /** Minimum degree alone, which is the cheap prediction. */
  private Ordering ordering(DMatrixSparseCSC matrix) {
    if (ordering == null) {
      ordering = Ordering.minimumDegree(Graph.of(matrix), run::poll);
    }
    return ordering;
  }
}
