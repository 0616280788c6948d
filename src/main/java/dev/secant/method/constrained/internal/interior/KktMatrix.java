package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseLdl;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The matrix [H + D, Jᵀ; J, -E] with diagonal D and E, its LDLᵀ factors, and iterative refinement
 * (3.10). A low-rank term ±uuᵀ of H is one more row and column, (uᵀ, 0, ∓1).
 */
final class KktMatrix {
  /** A low threshold keeps the factors sparse. It is raised when refinement fails. */
  private static final double FIRST_PIVOT_THRESHOLD = 1e-6;

  private static final double LAST_PIVOT_THRESHOLD = 0.1;

  /**
   * Only cancellation down to rounding counts, since a barrier makes good matrices ill-conditioned.
   */
  private static final double ZERO_PIVOT = 1e-15;

  /** The delayed pivots for each row from which a new analysis pays. */
  private static final long MANY_DELAYS = 3;

  private static final int MOST_REFINEMENTS = 10;
  private static final double GOOD_RESIDUAL = 1e-10;
  private static final double USABLE_RESIDUAL = 1e-5;

  /** What a factorisation shows. */
  enum Outcome {
    /** H + D is positive definite on the nullspace of J, which has full rank. */
    CORRECT,
    NEGATIVE_CURVATURE,
    SINGULAR
  }

  /** The right side and the solution: variables, rows, and then the low-rank terms. */
  final double[] right;

  final double[] solution;

  private final ScaledProblem problem;
  private final Runnable poll;
  private final int variables;
  private final int rows;
  private final DMatrixSparseCSC matrix;
  private final int[] diagonals;

  /** The place of each entry of J in the upper triangle. */
  private final int[] transposed;

  private final double[] residual;
  private final double[] correction;
  private @Nullable SparseLdl factors;
  private int sinceAnalysis;
  private int nextAnalysis = 2;
  private boolean reserved;
  private boolean regular;
  private double threshold = FIRST_PIVOT_THRESHOLD;

  KktMatrix(ScaledProblem problem, Runnable poll) {
    this.problem = problem;
    this.poll = poll;
    DMatrixSparseCSC hessian = problem.hessian;
    DMatrixSparseCSC jacobian = problem.jacobian;
    variables = jacobian.numCols;
    rows = jacobian.numRows;
    int rank = problem.lowRank.length;
    int size = variables + rows + rank;
    long entries =
        hessian.nz_length + 2L * jacobian.nz_length + rows + rank * (2L * problem.ownVariables + 1);
    Heap.reserveBytes("The KKT matrix", 12.0 * entries + 40.0 * size);
    matrix = new DMatrixSparseCSC(size, size, Math.toIntExact(entries));
    diagonals = new int[size];
    transposed = new int[jacobian.nz_length];
    right = new double[size];
    solution = new double[size];
    residual = new double[size];
    correction = new double[size];
    layOut(hessian, jacobian, rank);
  }

  private void layOut(DMatrixSparseCSC hessian, DMatrixSparseCSC jacobian, int rank) {
    int[] starts = matrix.col_idx;
    int[] indices = matrix.nz_rows;
    int at = 0;
    for (int j = 0; j < variables; j++) {
      for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
        diagonals[j] = hessian.nz_rows[k] == j ? at : diagonals[j];
        indices[at++] = hessian.nz_rows[k];
      }
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        indices[at++] = variables + jacobian.nz_rows[k];
        starts[variables + jacobian.nz_rows[k] + 1]++;
      }
      for (int c = 0; j < problem.ownVariables && c < rank; c++) {
        indices[at++] = variables + rows + c;
      }
      starts[j + 1] = at;
    }
    for (int j = variables; j < matrix.numCols; j++) {
      starts[j + 1] += starts[j] + 1 + (j < variables + rows ? 0 : problem.ownVariables);
      diagonals[j] = starts[j + 1] - 1;
      indices[diagonals[j]] = j;
      for (int i = 0; j >= variables + rows && i < problem.ownVariables; i++) {
        indices[starts[j] + i] = i;
      }
    }
    int[] next = Arrays.copyOfRange(starts, variables, variables + rows);
    for (int j = 0; j < variables; j++) {
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        transposed[k] = next[jacobian.nz_rows[k]]++;
        indices[transposed[k]] = j;
      }
    }
    matrix.nz_length = starts[matrix.numCols];
    matrix.indicesSorted = true;
  }

  /**
   * Fills the matrix from the problem's derivatives and factorises it.
   *
   * @param hessianWeight 1, or 0 to leave H out
   */
  Outcome factorize(double hessianWeight, double[] variableDiagonal, double[] rowDiagonal) {
    fill(hessianWeight, variableDiagonal, rowDiagonal);
    if (matrix.numCols == 0) {
      return Outcome.CORRECT;
    }
    if (regular
        && this.factors != null
        && ++sinceAnalysis >= nextAnalysis
        && this.factors.delayedPivots() > MANY_DELAYS * matrix.numCols) {
      // The values have changed so much that the ordering no longer suits the pivots.
      this.factors = null;
      sinceAnalysis = 0;
      nextAnalysis *= 2;
    }
    SparseLdl factors = analysis();
    if (!reserved) {
      Heap.reserveBytes("The factors of the KKT matrix", (double) factors.cost().bytes());
      reserved = true;
    }
    factors.pivotThreshold(threshold);
    regular = false;
    regular = factors.factorize(matrix, poll);
    int excess = factors.inertia().negative() - rows - problem.lowRank.length / 2;
    return excess > 0
        ? Outcome.NEGATIVE_CURVATURE
        : regular && excess == 0 ? Outcome.CORRECT : Outcome.SINGULAR;
  }

  private SparseLdl analysis() {
    if (factors == null) {
      factors = SparseLdl.analyze(matrix, poll);
      factors.zeroTolerance(ZERO_PIVOT);
    }
    return factors;
  }

  /** The predicted cost of a factorisation. */
  double flops() {
    if (factors == null) {
      double[] ones = new double[variables];
      Arrays.fill(ones, 1);
      fill(1, ones, new double[rows]);
    }
    return matrix.numCols == 0 ? 0 : analysis().cost().flops();
  }

  private void fill(double hessianWeight, double[] variableDiagonal, double[] rowDiagonal) {
    DMatrixSparseCSC hessian = problem.hessian;
    DMatrixSparseCSC jacobian = problem.jacobian;
    double[][] lowRank = problem.lowRank;
    double[] values = matrix.nz_values;
    for (int j = 0, at = 0; j < variables; j++) {
      for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
        values[at++] = hessianWeight * hessian.nz_values[k];
      }
      values[diagonals[j]] += variableDiagonal[j];
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        values[at++] = jacobian.nz_values[k];
        values[transposed[k]] = jacobian.nz_values[k];
      }
      for (int c = 0; j < problem.ownVariables && c < lowRank.length; c++) {
        values[at++] = hessianWeight * lowRank[c][j];
        values[matrix.col_idx[variables + rows + c] + j] = hessianWeight * lowRank[c][j];
      }
    }
    for (int i = 0; i < rows; i++) {
      values[diagonals[variables + i]] = -rowDiagonal[i];
    }
    for (int c = 0; c < lowRank.length; c++) {
      values[diagonals[variables + rows + c]] = c % 2 == 0 ? -1 : 1;
    }
  }

  /** Makes later factorisations pivot more strictly. Returns false if they cannot. */
  boolean pivotMoreStrictly() {
    if (threshold >= LAST_PIVOT_THRESHOLD) {
      return false;
    }
    threshold = Math.min(LAST_PIVOT_THRESHOLD, 100 * threshold);
    return true;
  }

  /** Solves for {@link #right}, and returns whether the residual is small enough to go on with. */
  boolean solve() {
    double rightNorm = Vectors.maxAbs(right);
    if (factors == null || rightNorm == 0 || !regular) {
      Arrays.fill(solution, 0);
      return rightNorm == 0;
    }
    factors.solve(right, solution);
    double error = relativeResidual(rightNorm);
    for (int round = 0; round < MOST_REFINEMENTS && error > GOOD_RESIDUAL; round++) {
      factors.solve(residual, correction);
      Vectors.addScaled(1, correction, solution);
      double before = error;
      error = relativeResidual(rightNorm);
      if (!(error < 0.9 * before)) {
        break;
      }
    }
    return error <= USABLE_RESIDUAL;
  }

  /** A huge solution does not excuse a large residual. */
  private double relativeResidual(double rightNorm) {
    for (int j = 0; j < residual.length; j++) {
      double sum = right[j];
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        sum -= matrix.nz_values[k] * solution[matrix.nz_rows[k]];
      }
      residual[j] = sum;
    }
    return Vectors.maxAbs(residual)
        / (rightNorm + Math.min(Vectors.maxAbs(solution), 1e6 * rightNorm));
  }
}
