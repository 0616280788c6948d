package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * Which couplings of a symmetric matrix are strong. With a near-null vector v, the weight of a
 * coupling is −aᵢⱼvᵢvⱼ, which no scaling of the unknowns changes. As in Ruge and Stüben's method,
 * it is strong for i if it is at least a fraction of the largest weight in row i.
 */
final class Strength {
  static final byte WEAK = 0;

  /** Strong for the row's node alone, as on the soft side of a jump in the coefficients. */
  static final byte ONE_WAY = 1;

  static final byte MUTUAL = 2;

  /**
   * A row whose couplings sum to less than this fraction of its diagonal is left to the smoother.
   * Notay (2010) uses the same fraction.
   */
  private static final double DOMINANT = 0.2;

  /** A row is dense, and is left out, if it has this many times the mean number of entries. */
  private static final int DENSE_ROW = 50;

  private Strength() {}

  /** The kind of each stored entry. The diagonal counts as weak. */
  static byte[] of(DMatrixSparseCSC a, double[] v, double threshold) {
    double[] limits = new double[a.numCols];
    long longest = DENSE_ROW * (a.nz_length / a.numCols + 1L);
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            boolean dense = a.col_idx[i + 1] - a.col_idx[i] > longest;
            limits[i] = dense ? Double.POSITIVE_INFINITY : threshold * largestWeight(a, v, i);
          }
        });
    byte[] kinds = new byte[a.nz_length];
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            classify(a, v, i, limits, kinds);
          }
        });
    return kinds;
  }

  /** Infinite for a row that is to have no strong couplings. */
  private static double largestWeight(DMatrixSparseCSC a, double[] v, int i) {
    double largest = 0;
    double sum = 0;
    double diagonal = 0;
    for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
      double weight = weight(a, v, i, k);
      if (a.nz_rows[k] == i) {
        diagonal = -weight;
      } else {
        largest = weight > largest ? weight : largest;
        sum += Math.abs(weight);
      }
    }
    return largest > 0 && sum > DOMINANT * diagonal ? largest : Double.POSITIVE_INFINITY;
  }

  private static void classify(
      DMatrixSparseCSC a, double[] v, int i, double[] limits, byte[] kinds) {
    for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
      double weight = weight(a, v, i, k);
      kinds[k] = weight > limits[i] ? (weight > limits[a.nz_rows[k]] ? MUTUAL : ONE_WAY) : WEAK;
    }
  }

  private static double weight(DMatrixSparseCSC a, double[] v, int i, int k) {
    return -a.nz_values[k] * v[a.nz_rows[k]] * v[i];
  }

  /**
   * A matrix with a row for each node: the Frobenius norms of the blocks of the matrix scaled to a
   * unit diagonal, negated off the diagonal.
   */
  static DMatrixSparseCSC nodeMatrix(LevelMatrix matrix, int[] nodes) {
    DMatrixSparseCSC squares = matrix.entries().copy();
    double[] scales = matrix.scales();
    int[] counts = new int[nodes.length + 1];
    Arrays.fill(counts, 1, counts.length, 1);
    DMatrixSparseCSC sum =
        SparseProduct.withCounts(Arrays.stream(nodes).max().orElse(-1) + 1, counts);
    System.arraycopy(nodes, 0, sum.nz_rows, 0, nodes.length);
    Arrays.fill(sum.nz_values, 1);
    SparseProduct.inParallel(
        squares,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            for (int k = squares.col_idx[i]; k < squares.col_idx[i + 1]; k++) {
              double scaled = scales[i] * squares.nz_values[k] * scales[squares.nz_rows[k]];
              squares.nz_values[k] = scaled * scaled;
            }
          }
        });
    DMatrixSparseCSC norms =
        SparseProduct.of(SparseProduct.of(sum, squares), CommonOps_DSCC.transpose(sum, null, null));
    for (int i = 0; i < norms.numCols; i++) {
      for (int k = norms.col_idx[i]; k < norms.col_idx[i + 1]; k++) {
        norms.nz_values[k] = (norms.nz_rows[k] == i ? 1 : -1) * Math.sqrt(norms.nz_values[k]);
      }
    }
    return norms;
  }
}
