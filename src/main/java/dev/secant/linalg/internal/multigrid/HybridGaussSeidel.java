package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.io.Serializable;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Gauss-Seidel within fixed blocks of rows and Jacobi between them, so that the blocks run in
 * parallel with the same result for any number of threads.
 *
 * <p>The diagonal is raised where the couplings between blocks are strong, in the manner of the ℓ₁
 * smoothers of Baker, Falgout, Kolev and Yang (2011). Then M + Mᵀ − A is positive definite for the
 * sweep's matrix M, and so is the V-cycle, even if A is not.
 */
final class HybridGaussSeidel implements Serializable {
  /** A block has at least this many entries, so that few couplings cross between blocks. */
  private static final int BLOCK_ENTRIES = 1 << 16;

  private static final int MAX_BLOCKS = 64;

  /**
   * The pivot is at least this fraction of the diagonal plus the couplings to other blocks. Any
   * fraction above ½ converges; with this one, a Laplacian's row that lies wholly outside its block
   * gets Jacobi's usual weight of ⅔.
   */
  private static final double PIVOT_FRACTION = 0.75;

  private final DMatrixSparseCSC a;
  private final int[] diagonalAt;
  private final int blocks;

  /** The range of each row's entries whose columns lie in the row's block. */
  private final int[] insideFrom;

  private final int[] insideTo;
  private final double[] inversePivots;

  /** Each pivot minus its diagonal entry. */
  private final double[] excess;

  private HybridGaussSeidel(LevelMatrix matrix) {
    a = matrix.entries();
    diagonalAt = matrix.diagonalAt();
    blocks = Integer.highestOneBit(Math.max(1, Math.min(MAX_BLOCKS, a.nz_length / BLOCK_ENTRIES)));
    insideFrom = new int[a.numCols];
    insideTo = new int[a.numCols];
    inversePivots = new double[a.numCols];
    excess = new double[a.numCols];
    double[] scales = matrix.scales();
    eachBlock(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            splitRow(matrix, i, from, to, scales);
          }
        });
  }

  /** The smoother of a matrix, which is made diagonally dominant if sweeps on it are unstable. */
  static HybridGaussSeidel of(LevelMatrix matrix) {
    HybridGaussSeidel smoother = new HybridGaussSeidel(matrix);
    if (smoother.isStable(matrix.scales())) {
      return smoother;
    }
    matrix.makeDominant();
    return new HybridGaussSeidel(matrix);
  }

  private void splitRow(LevelMatrix matrix, int i, int from, int to, double[] scales) {
    int first = a.col_idx[i];
    int end = a.col_idx[i + 1];
    while (a.nz_rows[first] < from) {
      first++;
    }
    while (a.nz_rows[end - 1] >= to) {
      end--;
    }
    insideFrom[i] = first;
    insideTo[i] = end;
    double outside =
        matrix.absoluteSum(a.col_idx[i], first, scales)
            + matrix.absoluteSum(end, a.col_idx[i + 1], scales);
    double pivot = matrix.diagonal(i) * Math.max(1, PIVOT_FRACTION * (1 + outside * scales[i]));
    inversePivots[i] = 1 / pivot;
    excess[i] = pivot - matrix.diagonal(i);
  }

  /** For a semidefinite matrix with a unit diagonal, M + Mᵀ ≥ I, and so ‖M⁻¹b‖ ≤ 2‖b‖. */
  private boolean isStable(double[] scales) {
    double[] b = new double[scales.length];
    double[] x = new double[scales.length];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < b.length; i++) {
      b[i] = (1 - (random.nextInt() & 2)) / scales[i];
    }
    forwardFromZero(b, x);
    double square = 0;
    for (int i = 0; i < b.length; i++) {
      square += (x[i] / scales[i]) * (x[i] / scales[i]);
    }
    return square <= 4.0 * b.length;
  }

  int size() {
    return a.numCols;
  }

  /** Sets x = M⁻¹b. */
  void forwardFromZero(double[] b, double[] x) {
    eachBlock(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            x[i] =
                (b[i] - SparseProduct.dot(a, insideFrom[i], diagonalAt[i], x)) * inversePivots[i];
          }
        });
  }

  /** The residual of x = M⁻¹b, which is (M − A)x and so takes only half of the entries. */
  void residualAfterForward(double[] x, double[] residual) {
    eachBlock(
        (from, to) -> {
          int[] starts = a.col_idx;
          for (int i = from; i < to; i++) {
            double sum = SparseProduct.dot(a, diagonalAt[i] + 1, starts[i + 1], x);
            if (starts[i] < insideFrom[i]) {
              sum += SparseProduct.dot(a, starts[i], insideFrom[i], x);
            }
            residual[i] = excess[i] * x[i] - sum;
          }
        });
  }

  /** Adds M⁻ᵀ(b − Ax) to x. The blocks read each other's old values from the work vector. */
  void backward(double[] b, double[] x, double[] work) {
    if (blocks > 1) {
      Vectors.copy(x, work);
    }
    eachBlock(
        (from, to) -> {
          int[] starts = a.col_idx;
          for (int i = to - 1; i >= from; i--) {
            double right = b[i];
            if (insideTo[i] - insideFrom[i] < starts[i + 1] - starts[i]) {
              right -= outside(i, work);
            }
            x[i] +=
                (right - SparseProduct.dot(a, insideFrom[i], insideTo[i], x)) * inversePivots[i];
          }
        });
  }

  private double outside(int i, double[] x) {
    return SparseProduct.dot(a, a.col_idx[i], insideFrom[i], x)
        + SparseProduct.dot(a, insideTo[i], a.col_idx[i + 1], x);
  }

  private void eachBlock(Parallel.Range body) {
    long size = size();
    Parallel.tasks(
        blocks,
        block -> body.run((int) (size * block / blocks), (int) (size * (block + 1) / blocks)));
  }
}
