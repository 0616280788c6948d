package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * Forms the transfers and the Galerkin matrix below one level, again for each new matrix. It keeps
 * the aggregates while the strong couplings stay the same, and each product's pattern while those
 * of its factors do. The result is always that of a new set-up, so a resumed run repeats its bits.
 */
@SuppressWarnings("ReferenceEquality")
final class Coarsener {
  /**
   * The threshold of {@link Strength}. It lies above ¼, the relative weight of the diagonal
   * neighbours of bilinear elements in the limit of strong anisotropy.
   */
  private static final double SCALAR_THRESHOLD = 0.26;

  /** The threshold for the norms of blocks, which keeps nearly all couplings in elasticity. */
  private static final double BLOCK_THRESHOLD = 0.1;

  /**
   * Smoothing is given up if the coarse matrix would have more entries than the fine one, as on a
   * graph without geometry. With several near-null vectors it may have this many times as many.
   */
  private static final int MAX_BLOCK_GROWTH = 2;

  /** The same limit on the entries of PᵀA, as a multiple for each near-null vector. */
  private static final int MAX_INTERMEDIATE_GROWTH = 6;

  /** P, Pᵀ, PᵀAP, and the near-null space of that. */
  record Result(
      DMatrixSparseCSC prolongation,
      DMatrixSparseCSC restriction,
      LevelMatrix matrix,
      NearNullSpace space) {}

  private final SparseProduct smoothing = new SparseProduct();
  private final SparseProduct leftProduct = new SparseProduct();
  private final SparseProduct rightProduct = new SparseProduct();
  private final KeptPattern tentative = new KeptPattern();
  private final KeptPattern smoother = new KeptPattern();
  private final KeptPattern prolongation = new KeptPattern();
  private final KeptPattern coarse = new KeptPattern();
  private final KeptPattern nodeMatrix = new KeptPattern();
  private @Nullable DMatrixSparseCSC graph;
  private @Nullable DMatrixSparseCSC filtered;
  private byte[] filteredFor = {};
  private byte[] kinds = {};
  private @Nullable Aggregates aggregates;

  /** Smoothed aggregation. */
  Result aggregate(LevelMatrix matrix, NearNullSpace space, Runnable poll) {
    int[] nodes = space.nodes();
    double[] first = space.vectors()[0];
    Aggregates found =
        nodes == null
            ? aggregates(matrix.entries(), first, SCALAR_THRESHOLD)
            : nodeAggregates(matrix, nodes);
    poll.run();
    TentativeProlongation.Result plain = TentativeProlongation.of(matrix, space, found);
    DMatrixSparseCSC t = tentative.of(plain.transposed());
    DMatrixSparseCSC s =
        nodes == null
            ? filter(matrix, first)
            : smoother.of(ProlongationSmoother.unfiltered(matrix));
    poll.run();
    long entries = matrix.entries().nz_length;
    DMatrixSparseCSC restriction = smoothing.multiply(t, s);
    DMatrixSparseCSC left =
        leftProduct.multiply(
            restriction,
            matrix.entries(),
            MAX_INTERMEDIATE_GROWTH * entries * space.vectors().length);
    poll.run();
    if (left != null) {
      DMatrixSparseCSC up = prolongation.of(transpose(restriction));
      DMatrixSparseCSC product =
          rightProduct.multiply(left, up, (nodes == null ? 1 : MAX_BLOCK_GROWTH) * entries);
      if (product != null) {
        return new Result(up, restriction, coarseMatrix(product, up, matrix), plain.coarse());
      }
    }
    return galerkin(matrix, t, plain.coarse(), poll);
  }

  /** The level below for a given Pᵀ. */
  Result galerkin(
      LevelMatrix matrix, DMatrixSparseCSC restriction, NearNullSpace space, Runnable poll) {
    DMatrixSparseCSC up = prolongation.of(transpose(restriction));
    DMatrixSparseCSC left = leftProduct.multiply(restriction, matrix.entries());
    poll.run();
    return new Result(
        up, restriction, coarseMatrix(rightProduct.multiply(left, up), up, matrix), space);
  }

  /** The same object as the last time while the strong couplings, and so its pattern, are. */
  private DMatrixSparseCSC filter(LevelMatrix matrix, double[] v) {
    DMatrixSparseCSC last = filteredFor == kinds ? filtered : null;
    DMatrixSparseCSC now = ProlongationSmoother.filtered(matrix, kinds, v, filtered);
    filtered = last != null ? last : now;
    filteredFor = kinds;
    return filtered;
  }

  private Aggregates nodeAggregates(LevelMatrix matrix, int[] nodes) {
    DMatrixSparseCSC norms = nodeMatrix.of(Strength.nodeMatrix(matrix, nodes));
    double[] ones = new double[norms.numCols];
    Arrays.fill(ones, 1);
    return aggregates(norms, ones, BLOCK_THRESHOLD);
  }

  private Aggregates aggregates(DMatrixSparseCSC couplings, double[] v, double threshold) {
    byte[] now = Strength.of(couplings, v, threshold);
    if (aggregates == null || couplings != graph || !Arrays.equals(now, kinds)) {
      aggregates = Aggregates.of(couplings, now);
      graph = couplings;
      kinds = now;
    }
    return aggregates;
  }

  /** Transposing the symmetric product sorts its rows. */
  private LevelMatrix coarseMatrix(
      DMatrixSparseCSC product, DMatrixSparseCSC up, LevelMatrix fine) {
    double[] magnitudes = new double[up.numCols];
    SparseProduct.inParallel(
        up,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            for (int k = up.col_idx[j]; k < up.col_idx[j + 1]; k++) {
              magnitudes[j] += up.nz_values[k] * fine.magnitudes()[up.nz_rows[k]] * up.nz_values[k];
            }
          }
        });
    return LevelMatrix.of(coarse.workingCopy(transpose(product), null), magnitudes);
  }

  private static DMatrixSparseCSC transpose(DMatrixSparseCSC matrix) {
    return CommonOps_DSCC.transpose(matrix, null, null);
  }
}
