package dev.secant.linalg.internal.multigrid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * Builds V-cycles for a sequence of symmetric sparse matrices, such as the Hessians of a run. The
 * levels come from given prolongations as far as there are any, and below them from smoothed
 * aggregation (Vaněk, Mandel and Brezina 1996).
 *
 * <p>A cycle is symmetric and positive definite for every symmetric matrix: where a level is
 * singular or indefinite, its diagonal is raised. One thread uses an instance at a time.
 */
public final class AlgebraicMultigrid {
  private final NearNullSpace space;

  /** Pᵀ for each given prolongation, from the finest on. */
  private final List<DMatrixSparseCSC> restrictions;

  private final List<Coarsener> coarseners = new ArrayList<>();
  private final KeptPattern finest = new KeptPattern();
  private final KeptPattern truncated = new KeptPattern();

  private AlgebraicMultigrid(NearNullSpace space, List<DMatrixSparseCSC> restrictions) {
    this.space = space;
    this.restrictions = restrictions;
  }

  /** Smoothed aggregation on every level. */
  public static AlgebraicMultigrid of(NearNullSpace space) {
    return new AlgebraicMultigrid(space, List.of());
  }

  /** Galerkin products with these prolongations, listed from the finest on. */
  public static AlgebraicMultigrid withProlongations(List<DMatrixSparseCSC> prolongations) {
    return withProlongations(prolongations, NearNullSpace.CONSTANT);
  }

  /** The same, given the near-null space of the coarsest level that they reach. */
  public static AlgebraicMultigrid withProlongations(
      List<DMatrixSparseCSC> prolongations, NearNullSpace below) {
    return new AlgebraicMultigrid(
        below, prolongations.stream().map(p -> CommonOps_DSCC.transpose(p, null, null)).toList());
  }

  /**
   * An estimate of the peak memory, in doubles, for a check before {@link #cycle}. It allows five
   * matrices of the given size, at 12 bytes an entry, and two more for several near-null vectors.
   */
  public static long doubles(int size, long entries, int vectors) {
    return (vectors > 1 ? 21 : 15) * entries / 2 + (16L + 4L * vectors) * size;
  }

  /**
   * The V-cycle for a matrix, valid until the next call. The matrix is copied.
   *
   * @param matrix symmetric, with both triangles, sorted rows and no repeated entries
   * @param held the unknowns to leave out, whose rows and columns of the cycle are zero; or null
   * @param poll called between the phases on the calling thread; it interrupts by throwing
   */
  public SparseCycle cycle(DMatrixSparseCSC matrix, boolean @Nullable [] held, Runnable poll) {
    LevelMatrix level = LevelMatrix.of(finest.workingCopy(matrix, held), null);
    NearNullSpace vectors = space;
    List<SparseCycle.CycleLevel> stages = new ArrayList<>();
    List<Integer> sizes = new ArrayList<>(List.of(level.size()));
    double entries = level.entries().nz_length;
    double finestEntries = Math.max(1, entries);
    for (int depth = 0; level.size() > CoarsestSolver.MAX_SIZE; depth++) {
      poll.run();
      if (depth == coarseners.size()) {
        coarseners.add(new Coarsener());
      }
      Coarsener coarsener = coarseners.get(depth);
      HybridGaussSeidel smoother = HybridGaussSeidel.of(level);
      Coarsener.Result coarse =
          depth < restrictions.size()
              ? coarsener.galerkin(level, restriction(depth, held), vectors, poll)
              : coarsener.aggregate(level, vectors.resolve(level, smoother), poll);
      stages.add(new SparseCycle.CycleLevel(smoother, coarse.prolongation(), coarse.restriction()));
      level = coarse.matrix();
      vectors = coarse.space();
      sizes.add(level.size());
      entries += level.entries().nz_length;
    }
    return new SparseCycle(
        stages,
        new CoarsestSolver(level),
        sizes.stream().mapToInt(Integer::intValue).toArray(),
        entries / finestEntries,
        held == null ? new int[0] : IntStream.range(0, held.length).filter(i -> held[i]).toArray());
  }

  /** The coarse basis functions are truncated at the held unknowns. */
  private DMatrixSparseCSC restriction(int depth, boolean @Nullable [] held) {
    if (depth > 0 || held == null) {
      return restrictions.get(depth);
    }
    DMatrixSparseCSC copy = restrictions.get(0).copy();
    for (int i = 0; i < held.length; i++) {
      if (held[i]) {
        Arrays.fill(copy.nz_values, copy.col_idx[i], copy.col_idx[i + 1], 0);
      }
    }
    return truncated.of(copy);
  }
}
