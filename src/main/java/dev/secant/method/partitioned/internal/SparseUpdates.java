package dev.secant.method.partitioned.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.step.internal.subproblem.SparseMatrices;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** A symmetric matrix on a fixed pattern Z, with the sparse secant updates. ∘ is entry by entry. */
public final class SparseUpdates {
  /** The relative residual to which the multipliers are solved. */
  private static final double TOLERANCE = 1e-14;

  private final DMatrixSparseCSC matrix;
  private final LinearOperator operator;
  private final LinearOperator pattern;
  private final int size;
  private final ConjugateGradientLoop loop;
  private final double[] residual;
  private final double[] squares;
  private final double[] scratch;
  private final double[] lambda;

  /** Takes over a matrix whose stored entries are the pattern. */
  public SparseUpdates(DMatrixSparseCSC matrix, Runnable poll) {
    this.matrix = matrix;
    size = matrix.numCols;
    operator = SparseMatrices.operator(matrix);
    DMatrixSparseCSC ones = matrix.copy();
    Arrays.fill(ones.nz_values, 1);
    pattern = SparseMatrices.operator(ones);
    loop = new ConjugateGradientLoop(size).poll(poll);
    residual = new double[size];
    squares = new double[size];
    scratch = new double[size];
    lambda = new double[size];
  }

  public void apply(double[] vector, double[] product) {
    operator.apply(vector, product);
  }

  /** Adds Z∘(yyᵀ/yᵀs - BssᵀB/sᵀBs), where both denominators are positive. */
  public void addBfgs(double[] s, double[] y) {
    apply(s, scratch);
    double ys = Vectors.dot(y, s);
    double sBs = Vectors.dot(s, scratch);
    if (ys > 0 && sBs > 0) {
      addOuter(0.5 / ys, y, y);
      addOuter(-0.5 / sBs, scratch, scratch);
    }
  }

  /** Adds Z∘(λsᵀ + sλᵀ), where Qλ = y - Bs and Q = Z∘(ssᵀ) + diag(Z(s∘s)). */
  public void addPsb(double[] s, double[] y) {
    apply(s, residual);
    Vectors.multiply(s, s, scratch);
    pattern.apply(scratch, squares);
    for (int i = 0; i < size; i++) {
      residual[i] = squares[i] > Double.MIN_NORMAL ? y[i] - residual[i] : 0;
    }
    LinearOperator q =
        LinearOperator.symmetric(
            size,
            (vector, product) -> {
              Vectors.multiply(s, vector, scratch);
              pattern.apply(scratch, product);
              for (int i = 0; i < size; i++) {
                product[i] = s[i] * product[i] + squares[i] * vector[i];
              }
            });
    LinearOperator inverseDiagonal =
        LinearOperator.symmetric(
            size,
            (vector, product) -> {
              for (int i = 0; i < size; i++) {
                product[i] =
                    squares[i] > Double.MIN_NORMAL ? vector[i] / (s[i] * s[i] + squares[i]) : 0;
              }
            });
    loop.precondition(inverseDiagonal)
        .start(q, 1, residual, lambda)
        .run(20 + 2 * size, at -> at.relativeResidual() <= TOLERANCE);
    addOuter(1, lambda, s);
  }

  /** Adds α Z∘(abᵀ + baᵀ). */
  private void addOuter(double alpha, double[] a, double[] b) {
    for (int column = 0; column < size; column++) {
      for (int at = matrix.col_idx[column]; at < matrix.col_idx[column + 1]; at++) {
        int row = matrix.nz_rows[at];
        matrix.nz_values[at] += alpha * (a[row] * b[column] + b[row] * a[column]);
      }
    }
  }
}
