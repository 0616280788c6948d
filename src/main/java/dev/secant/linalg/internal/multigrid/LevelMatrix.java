package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The symmetric matrix of a level, with sorted rows and a stored, positive diagonal. As it is
 * symmetric, its columns serve as its rows.
 *
 * @param diagonalAt where each diagonal entry is stored
 * @param magnitudes the diagonal of PᵀDP, for the finest diagonal D and the prolongation P to the
 *     finest level; the rounding errors of the Galerkin products are relative to it
 */
@SuppressWarnings("ArrayRecordComponent")
record LevelMatrix(DMatrixSparseCSC entries, int[] diagonalAt, double[] magnitudes) {
  /** Entries below this fraction of their magnitude are rounding errors: some 50 ulps. */
  static final double NOISE = 1e-14;

  /** A 2 × 2 minor shows indefiniteness if |aᵢⱼ| exceeds √(aᵢᵢaⱼⱼ) by this factor. */
  private static final double MINOR_MARGIN = 1.001;

  /**
   * A copy of a user's matrix with a stored diagonal, and zeros for the couplings of held unknowns
   * and for entries that are not finite.
   */
  static DMatrixSparseCSC workingCopy(DMatrixSparseCSC a, boolean @Nullable [] held) {
    int[] counts = new int[a.numCols + 1];
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            counts[i + 1] = a.col_idx[i + 1] - a.col_idx[i] + (find(a, i) < 0 ? 1 : 0);
          }
        });
    DMatrixSparseCSC copy = SparseProduct.withCounts(a.numRows, counts);
    copy(a, held, copy);
    return copy;
  }

  /** Fills a working copy whose columns have the right lengths. */
  static void copy(DMatrixSparseCSC a, boolean @Nullable [] held, DMatrixSparseCSC copy) {
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            copyColumn(a, i, held, copy);
          }
        });
  }

  private static void copyColumn(
      DMatrixSparseCSC a, int i, boolean @Nullable [] held, DMatrixSparseCSC copy) {
    int shift = copy.col_idx[i] - a.col_idx[i];
    int missing = copy.col_idx[i + 1] - a.col_idx[i + 1] - shift;
    if (missing > 0) {
      copy.nz_rows[shift - find(a, i) - 1] = i;
    }
    for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
      int j = a.nz_rows[k];
      int at = k + shift + (j > i ? missing : 0);
      boolean dropped = held != null && j != i && (held[i] || held[j]);
      copy.nz_rows[at] = j;
      copy.nz_values[at] = dropped || !Double.isFinite(a.nz_values[k]) ? 0 : a.nz_values[k];
    }
  }

  private static int find(DMatrixSparseCSC a, int i) {
    return Arrays.binarySearch(a.nz_rows, a.col_idx[i], a.col_idx[i + 1], i);
  }

  /**
   * Takes over a matrix whose diagonal is stored, and raises that diagonal in the rows that show
   * the matrix not to be positive definite.
   *
   * @param magnitudes null on the finest level
   */
  static LevelMatrix of(DMatrixSparseCSC a, double @Nullable [] magnitudes) {
    int[] diagonalAt = new int[a.numCols];
    double[] diagonal = new double[a.numCols];
    Parallel.blocks(
        a.numCols,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            diagonalAt[i] = find(a, i);
            diagonal[i] = a.nz_values[diagonalAt[i]];
          }
        });
    double largest = Vectors.maxAbs(diagonal);
    double[] sizes = magnitudes != null ? magnitudes : new double[a.numCols];
    Parallel.blocks(
        a.numCols,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double size = magnitudes != null ? magnitudes[i] : Math.abs(diagonal[i]);
            sizes[i] =
                size >= Double.MIN_NORMAL ? size : largest >= Double.MIN_NORMAL ? largest : 1;
          }
        });
    LevelMatrix matrix = new LevelMatrix(a, diagonalAt, sizes);
    matrix.repairDiagonal();
    return matrix;
  }

  /** A negligible diagonal entry marks a null vector, which gets the stiffness of its magnitude. */
  private void repairDiagonal() {
    boolean[] negative = new boolean[size()];
    for (int i = 0; i < size(); i++) {
      double entry = diagonal(i);
      double noise = Math.max(Double.MIN_NORMAL, NOISE * magnitudes[i]);
      negative[i] = entry <= -noise;
      entries.nz_values[diagonalAt[i]] = Math.abs(entry) < noise ? magnitudes[i] : Math.abs(entry);
    }
    double[] scales = scales();
    SparseProduct.inParallel(
        entries,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            if (negative[i] || hasNegativeMinor(i, scales)) {
              makeDominant(i, scales);
            }
          }
        });
  }

  private boolean hasNegativeMinor(int i, double[] scales) {
    double limit = MINOR_MARGIN / scales[i];
    for (int k = entries.col_idx[i]; k < entries.col_idx[i + 1]; k++) {
      if (Math.abs(entries.nz_values[k]) * scales[entries.nz_rows[k]] > limit) {
        return true;
      }
    }
    return false;
  }

  /** Raises the diagonal until the matrix is diagonally dominant, and so semidefinite. */
  void makeDominant() {
    double[] scales = scales();
    for (int i = 0; i < size(); i++) {
      makeDominant(i, scales);
    }
  }

  private void makeDominant(int i, double[] scales) {
    entries.nz_values[diagonalAt[i]] *= Math.max(1, coupling(i, scales));
  }

  /** Σ |aᵢⱼ|/√(aᵢᵢaⱼⱼ) over j ≠ i. */
  double coupling(int i, double[] scales) {
    return scales[i]
        * (absoluteSum(entries.col_idx[i], diagonalAt[i], scales)
            + absoluteSum(diagonalAt[i] + 1, entries.col_idx[i + 1], scales));
  }

  /** Σ |aᵢⱼvⱼ| over a range of stored entries. */
  double absoluteSum(int from, int to, double[] v) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += Math.abs(entries.nz_values[k] * v[entries.nz_rows[k]]);
    }
    return sum;
  }

  /** The entries 1/√aᵢᵢ, which scale the matrix to a unit diagonal. */
  double[] scales() {
    double[] scales = new double[size()];
    Parallel.blocks(
        size(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            scales[i] = 1 / Math.sqrt(diagonal(i));
          }
        });
    return scales;
  }

  double diagonal(int i) {
    return entries.nz_values[diagonalAt[i]];
  }

  int size() {
    return diagonalAt.length;
  }
}
