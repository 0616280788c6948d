package dev.secant.linalg.internal.sparse;

import static dev.secant.linalg.internal.sparse.Refinement.UNIT_ROUNDOFF;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseFactors.Cost;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The factors of any one matrix: those of {@link DirectSolver} where they will do, and a {@link
 * PseudoInverse} where the matrix is rectangular or turns out to be singular. One thread uses it at
 * a time.
 */
public final class Decomposition {
  /** A singular matrix gives error bounds near 1; one below this settles the question. */
  private static final double SURELY_REGULAR = 1e-9;

  /**
   * The largest error bound at which a rank counts as clear. The bound is about the ratio of the
   * singular values on the two sides of the cut, which for Hilbert's matrices is above 1e-3.
   */
  private static final double CLEAR_RANK = 1e-4;

  /** A residual below this fraction of b, row by row in equilibrated form, is no contradiction. */
  private static final double CONSISTENT = 1e-9;

  /** What a solution is. */
  public enum Kind {
    /** The only solution, or the only least-squares solution, or at full rank the shortest. */
    REGULAR,
    /** The shortest of many solutions, as the rank is not full. */
    SHORTEST,
    /** The shortest least-squares solution of equations that contradict each other. */
    INCONSISTENT,
    /** The singular values fall below rounding without a gap, so x is one of many that fit. */
    UNDETERMINED
  }

  /** A solution with an estimate of its relative error; see {@link Refinement#errorBound}. */
  public record Solution(double[] x, double errorBound, Kind kind) {}

  private final DMatrixSparseCSC matrix;
  private final double mostFlops;
  private @Nullable DirectSolver square;
  private @Nullable PseudoInverse pseudoInverse;
  private boolean rankKnown;
  private Cost cost = new Cost(0, 0, 0);
  private String name = "QR";

  /**
   * Takes a compressed matrix with finite entries, which must not change afterwards.
   *
   * @param mostFlops the limit for one factorisation; if it is infinite, a job too large for the
   *     heap throws
   */
  public Decomposition(DMatrixSparseCSC matrix, double mostFlops) {
    this.matrix = matrix;
    this.mostFlops = mostFlops;
  }

  /** Factorises the matrix, unless that is above the limit or too large for the heap. */
  public boolean factorize(Runnable poll) {
    if (matrix.numRows == matrix.numCols) {
      DirectSolver solver = DirectSolver.general().limitedTo(mostFlops);
      boolean done = solver.factorize(matrix, poll);
      cost = solver.cost();
      name = solver.name();
      if (done || !solver.fits()) {
        square = solver;
        return done;
      }
    }
    return findRank(poll);
  }

  /**
   * Settles whether the matrix is singular. False if that takes a factorisation above the limit.
   */
  public boolean findRank(Runnable poll) {
    while (!rankKnown && square != null && square.isSingular(poll) && square.pivotMoreCarefully()) {
      if (square.factorize(matrix, poll)) {
        cost = square.cost();
        name = square.name();
      } else {
        square = null;
      }
    }
    if (!rankKnown && (square == null || square.isSingular(poll))) {
      PseudoInverse inverse = new PseudoInverse(matrix).limitedTo(mostFlops);
      boolean done = inverse.factorize(poll);
      if (square == null || !done || inverse.rank() < matrix.numCols) {
        cost = inverse.cost();
        name = "QR";
      }
      if (!done) {
        return false;
      }
      pseudoInverse = inverse;
    }
    rankKnown = true;
    return true;
  }

  /** Solves for one right-hand side. Empty if the rank is in doubt, and too costly to find. */
  public Optional<Solution> solve(double[] b, Runnable poll) {
    Solution regular = solveSquare(b, poll);
    if (!rankKnown && regular != null && !(regular.errorBound <= SURELY_REGULAR)) {
      if (!findRank(poll)) {
        return Optional.empty();
      }
      regular = solveSquare(b, poll);
    }
    if (pseudoInverse == null) {
      return Optional.of(Objects.requireNonNull(regular));
    }
    double[] x = new double[matrix.numCols];
    double error = pseudoInverse.solveWithErrorBound(b, x, poll);
    boolean deficient = rank() < Math.min(matrix.numRows, matrix.numCols);
    if (deficient && error <= CLEAR_RANK) {
      return Optional.of(new Solution(x, error, fits(b, x) ? Kind.SHORTEST : Kind.INCONSISTENT));
    }
    if (regular != null && regular.errorBound < (deficient ? 1 : error)) {
      return Optional.of(regular);
    }
    return Optional.of(
        deficient
            ? new Solution(x, Double.POSITIVE_INFINITY, Kind.UNDETERMINED)
            : new Solution(x, error, Kind.REGULAR));
  }

  /** The same x without its error bound, once {@link #findRank} has succeeded. */
  public double[] solveWithoutBound(double[] b, Runnable poll) {
    if (square == null || pseudoInverse != null) {
      return solve(b, poll).orElseThrow().x();
    }
    double[] x = new double[b.length];
    square.solve(b, x);
    return x;
  }

  private @Nullable Solution solveSquare(double[] b, Runnable poll) {
    if (square == null) {
      return null;
    }
    double[] x = new double[matrix.numCols];
    return new Solution(x, square.solveWithErrorBound(b, x, poll), Kind.REGULAR);
  }

  /** Whether the residual is no more than rounding x, and some rounding of b, would leave. */
  private boolean fits(double[] b, double[] x) {
    Equilibration scaling = Equilibration.byNorms(matrix);
    double[] right = new double[b.length];
    double unit = Equilibration.normalize(scaling.rows(), b, right);
    double[] y = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      y[j] = x[j] / scaling.columns()[j] * unit;
    }
    DMatrixSparseCSC scaled = scaling.apply(matrix);
    return Vectors.maxAbs(Refinement.residual(scaled, right, y))
        <= CONSISTENT * Vectors.maxAbs(right)
            + 16 * UNIT_ROUNDOFF * Vectors.maxAbs(Refinement.absoluteProduct(scaled, y));
  }

  /** "Cholesky", "LDLᵀ", "LU" or "QR": the factorisation in use, or the one that cost too much. */
  public String name() {
    return name;
  }

  /** The predicted cost of that factorisation. */
  public Cost cost() {
    return cost;
  }

  /** The rank, which counts as full until {@link #findRank} or a solve has shown otherwise. */
  public int rank() {
    return pseudoInverse == null ? matrix.numCols : pseudoInverse.rank();
  }

  /** Estimates the condition number of the scaled matrix; infinite unless the rank is full. */
  public double condition(Runnable poll) {
    if (rank() < Math.min(matrix.numRows, matrix.numCols)) {
      return Double.POSITIVE_INFINITY;
    }
    return square != null
        ? square.condition(poll)
        : Objects.requireNonNull(pseudoInverse).condition();
  }

  /** The inertia of a nonsingular symmetric matrix. */
  public Optional<SparseLdl.Inertia> inertia() {
    return square == null || pseudoInverse != null ? Optional.empty() : square.inertia();
  }
}
