package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** The transpose of the damped Jacobi step S = I − ωD⁻¹A that smooths a tentative prolongation. */
final class ProlongationSmoother {
  /** ω times the spectral radius of D⁻¹A, from Vaněk, Mandel and Brezina (1996). */
  private static final double DAMPING = 4.0 / 3;

  /** The same with a Gershgorin bound, which exceeds the spectral radius on coarse levels. */
  private static final double LOCAL_DAMPING = 1.5;

  private static final int POWER_ITERATIONS = 12;

  private ProlongationSmoother() {}

  /**
   * For one near-null vector v. Weak couplings are added to the diagonal in a way that keeps Av, so
   * the coarse matrices of anisotropic problems stay sparse. Each row is damped by its own
   * Gershgorin bound. A spare matrix is overwritten.
   */
  static DMatrixSparseCSC filtered(
      LevelMatrix matrix, byte[] kinds, double[] v, @Nullable DMatrixSparseCSC spare) {
    DMatrixSparseCSC a = matrix.entries();
    int[] counts = new int[a.numCols + 1];
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            int count = 1;
            for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
              count += Math.min(1, kinds[k]);
            }
            counts[i + 1] = count;
          }
        });
    DMatrixSparseCSC s = SparseProduct.withCounts(a.numRows, counts, spare);
    SparseProduct.inParallel(
        a,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            filterRow(a, kinds, v, i, s);
          }
        });
    return s;
  }

  private static void filterRow(
      DMatrixSparseCSC a, byte[] kinds, double[] v, int i, DMatrixSparseCSC s) {
    int first = s.col_idx[i];
    int end = first + 1;
    double lumped = 0;
    double strong = 0;
    for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
      double term = a.nz_values[k] * v[a.nz_rows[k]];
      if (kinds[k] == Strength.WEAK) {
        lumped += term;
      } else {
        strong += Math.abs(term);
        s.nz_rows[end] = a.nz_rows[k];
        s.nz_values[end++] = a.nz_values[k];
      }
    }
    double step = strong == 0 ? 0 : LOCAL_DAMPING / (Math.max(strong, Math.abs(lumped)) + strong);
    s.nz_rows[first] = i;
    s.nz_values[first] = 1 - step * lumped * Math.signum(v[i]);
    for (int k = first + 1; k < end; k++) {
      s.nz_values[k] *= -step * Math.abs(v[i]);
    }
  }

  /** For several near-null vectors, which no lumping onto the diagonal would keep. */
  static DMatrixSparseCSC unfiltered(LevelMatrix matrix) {
    double omega = DAMPING / spectralRadius(matrix);
    DMatrixSparseCSC s = matrix.entries().copy();
    SparseProduct.inParallel(
        s,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double step = omega / matrix.diagonal(i);
            for (int k = s.col_idx[i]; k < s.col_idx[i + 1]; k++) {
              s.nz_values[k] *= -step;
            }
            s.nz_values[matrix.diagonalAt()[i]] += 1;
          }
        });
    return s;
  }

  /** Estimates that of D⁻¹A, which is at least 1, by the power method. */
  private static double spectralRadius(LevelMatrix matrix) {
    double[] scales = matrix.scales();
    double[] v = new SplittableRandom(1).doubles(scales.length, -1, 1).toArray();
    double[] scaled = new double[v.length];
    for (int step = 0; step < POWER_ITERATIONS; step++) {
      Vectors.scale(1 / Vectors.norm(v), v, v);
      Vectors.multiply(scales, v, scaled);
      Arrays.fill(v, 0);
      SparseCycle.addTransposedProduct(matrix.entries(), scaled, v);
      Vectors.multiply(scales, v, v);
    }
    double radius = Vectors.norm(v);
    return radius > 1 ? radius : 1;
  }
}
