package dev.secant.linalg;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.Decomposition;
import dev.secant.linalg.internal.sparse.Entries;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The factors of a matrix of any shape and rank, kept for many right-hand sides. They are those of
 * Cholesky, LDLᵀ, LU or QR, whichever suits the matrix. Threads may share one, and take turns.
 */
public final class Factorization {
  /**
   * The signs of a symmetric matrix's eigenvalues.
   *
   * @param positive the number above zero
   * @param negative the number below zero
   */
  public record Inertia(int positive, int negative) {}

  private final int rows;
  private final int columns;
  private final Decomposition factors;

  private Factorization(DMatrixSparseCSC matrix) {
    rows = matrix.numRows;
    columns = matrix.numCols;
    factors = new Decomposition(matrix, Double.POSITIVE_INFINITY);
    factors.factorize(Factorization::poll);
    factors.findRank(Factorization::poll);
  }

  /**
   * Factorises a copy of a matrix.
   *
   * @param matrix any EJML matrix, dense or sparse; repeated entries add up
   * @throws IllegalArgumentException if the matrix is empty, has an entry that is not finite, or
   *     has factors too large for the heap
   * @throws CancellationException if the thread is interrupted
   */
  public static Factorization of(DMatrix matrix) {
    if (matrix.getNumRows() < 1 || matrix.getNumCols() < 1) {
      throw new IllegalArgumentException("The matrix is empty; give at least a row and a column.");
    }
    DMatrixSparseCSC copy = SparseBuilder.copyOf(matrix);
    Entries.firstNonFinite(copy)
        .ifPresent(
            entry -> {
              throw new IllegalArgumentException(
                  "The matrix has " + entry + "; give a finite number.");
            });
    return new Factorization(copy);
  }

  /**
   * Solves Ax = b, with iterative refinement. If the matrix is rectangular or singular, x is the
   * shortest vector that makes ‖Ax − b‖ least.
   *
   * @param b one entry for each row; it is not changed
   * @return x in a new array
   * @throws IllegalArgumentException if b has another length, or an entry that is not finite
   */
  public synchronized double[] solve(double[] b) {
    if (b.length != rows) {
      throw new IllegalArgumentException(
          "The matrix has "
              + rows
              + " rows, but the right-hand side has "
              + b.length
              + " entries.");
    }
    int bad = Vectors.firstNonFinite(b);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "The right-hand side has b[" + bad + "] = " + b[bad] + "; give a finite number.");
    }
    return factors.solveWithoutBound(b, Factorization::poll);
  }

  /** The factorisation that was chosen: "Cholesky", "LDLᵀ", "LU" or "QR". */
  public String method() {
    return factors.name();
  }

  /** The number of columns that are independent beyond rounding errors. */
  public int rank() {
    return factors.rank();
  }

  /**
   * Estimates the condition number of the matrix after its rows and columns are scaled (only the
   * columns of a tall matrix, and the rows of a wide one). A solution loses about as many of its 16
   * digits as this number has. It is infinite if the rank is not full.
   */
  public synchronized double conditionEstimate() {
    return factors.condition(Factorization::poll);
  }

  /** The inertia, if the matrix is symmetric and not singular to working precision. */
  public Optional<Inertia> inertia() {
    return factors.inertia().map(signs -> new Inertia(signs.positive(), signs.negative()));
  }

  private static void poll() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The factorisation was interrupted.");
    }
  }

  @Override
  public String toString() {
    return method() + " factors of a " + rows + " × " + columns + " matrix of rank " + rank();
  }
}
