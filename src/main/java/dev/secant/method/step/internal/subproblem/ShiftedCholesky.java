package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseCholesky;
import dev.secant.linalg.internal.sparse.SparseFactors;
import dev.secant.linalg.internal.sparse.SparsePattern;
import dev.secant.method.step.internal.bounds.ActiveSet;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Sparse Cholesky factors of H + σD, with σ = 0 if H is positive definite (Nocedal and Wright,
 * Algorithm 3.3). D is the absolute diagonal of H, so σ does not depend on the units of the
 * unknowns or of f. A held unknown keeps only its diagonal entry, which needs no new analysis.
 */
final class ShiftedCholesky implements MatrixInverse {
  /**
   * The first shifts to try. The small ones are for matrices that are singular, or indefinite by
   * rounding. The steps can be wide, since conjugate gradients on H itself make up the difference.
   */
  private static final double[] SHIFTS = {0, 1e-12, 1e-8, 1e-4, 1e-2};

  private static final double GROWTH = 4;

  /** An estimate of how many times faster an operation is in a factorisation than in a solve. */
  private static final double SPEED_RATIO = 10;

  private final Runnable poll;
  private final double[] scales;
  private SparsePattern pattern;
  private SparseFactors factors;
  private DMatrixSparseCSC working;

  ShiftedCholesky(DMatrixSparseCSC matrix, SparseFactors factors, Runnable poll) {
    this.poll = poll;
    this.factors = factors;
    pattern = SparsePattern.of(matrix);
    working = pattern.zeros();
    scales = new double[matrix.numCols];
  }

  @Override
  public int costInIterations() {
    SparseFactors.Cost cost = factors.cost();
    return (int) (cost.flops() / (4 * SPEED_RATIO * Math.max(1, cost.entries())));
  }

  @Override
  public LinearOperator of(DMatrixSparseCSC matrix, @Nullable ActiveSet held) {
    if (!pattern.matches(matrix)) {
      pattern = SparsePattern.of(matrix);
      working = pattern.zeros();
      factors = SparseCholesky.analyze(matrix, poll);
    }
    findScales(matrix);
    double least = leastShift(matrix, held);
    // Where 2 × 2 minors show H to be indefinite, the shift reflects the curvature that they show.
    double shift = 0;
    for (int k = 0; shift < Double.POSITIVE_INFINITY; k++) {
      shift = k < SHIFTS.length ? SHIFTS[k] : Math.max(GROWTH * shift, 2 * least);
      if (shift >= 2 * least && factors.factorize(shifted(matrix, held, shift), poll)) {
        return LinearOperator.symmetric(scales.length, factors::solve);
      }
    }
    return LinearOperator.symmetric(scales.length, Vectors::copy);
  }

  /** A zero diagonal entry takes the scale that the row's other entries imply. */
  private void findScales(DMatrixSparseCSC matrix) {
    Arrays.setAll(scales, j -> Math.abs(SparseMatrices.entry(matrix, j, j)));
    double largest = Vectors.maxAbs(scales);
    for (int j = 0; j < scales.length; j++) {
      if (scales[j] >= Double.MIN_NORMAL) {
        continue;
      }
      double implied = 0;
      double entry = 0;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        double value = Math.abs(matrix.nz_values[k]);
        double other = scales[matrix.nz_rows[k]];
        implied = other >= Double.MIN_NORMAL ? Math.max(implied, value / other * value) : implied;
        entry = Math.max(entry, value);
      }
      boolean usable = implied >= Double.MIN_NORMAL && Double.isFinite(implied);
      scales[j] = usable ? implied : entry > 0 ? entry : largest > 0 ? largest : 1;
    }
  }

  /** A lower bound on σ, from the principal minors of orders 1 and 2. */
  private double leastShift(DMatrixSparseCSC matrix, @Nullable ActiveSet held) {
    return Parallel.max(
        scales.length,
        (from, to) -> {
          double least = 0;
          for (int j = from; j < to; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
              int i = matrix.nz_rows[k];
              double value = matrix.nz_values[k];
              double square = value / scales[i] * (value / scales[j]);
              double needed = i == j ? -value / scales[j] : square > 1 ? Math.sqrt(square) - 1 : 0;
              if (needed > least && (held == null || !(held.isHeld(i) || held.isHeld(j)))) {
                least = needed;
              }
            }
          }
          return least;
        });
  }

  private DMatrixSparseCSC shifted(
      DMatrixSparseCSC matrix, @Nullable ActiveSet held, double shift) {
    if (held == null && shift == 0) {
      return matrix;
    }
    double[] values = working.nz_values;
    Parallel.blocks(
        scales.length,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
              int i = matrix.nz_rows[k];
              if (held != null && (held.isHeld(i) || held.isHeld(j))) {
                values[k] = i == j ? scales[j] : 0;
              } else {
                values[k] = matrix.nz_values[k] + (i == j ? shift * scales[j] : 0);
              }
            }
          }
        });
    return working;
  }
}
