package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseFactors.Cost;
import dev.secant.linalg.internal.sparse.multifrontal.SparseLu;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * Solves square systems by a factorisation of the equilibrated matrix, with iterative refinement.
 * The analysis is kept while the pattern stays. Matrices are as for {@link SparseFactors}, and one
 * thread uses a solver at a time. {@link PseudoInverse} takes singular and rectangular matrices.
 */
public final class DirectSolver {
  private static final Runnable NO_POLL = () -> {};

  /** Assembly may round the two triangles differently, and refinement makes up for that. */
  private static final double ROUNDING_ASYMMETRY = 1e-15;

  /** From the cheapest to the most robust. */
  private enum Kind {
    CHOLESKY("Cholesky"),
    LDL("LDLᵀ"),
    LU("LU"),
    /** With a strict pivot threshold and balanced norms, for when the first LU is unstable. */
    STRICT_LU("LU");

    final String title;

    Kind(String title) {
      this.title = title;
    }
  }

  private final @Nullable Kind required;
  private double mostFlops = Double.POSITIVE_INFINITY;
  private @Nullable SparsePattern pattern;
  private Kind kind = Kind.CHOLESKY;
  private @Nullable SparseFactors factors;
  private int @Nullable [] rowOfColumn;
  private boolean allocated;
  private boolean structurallySingular;
  private Equilibration scaling = new Equilibration(new double[0], new double[0]);
  private @Nullable Refinement refinement;
  private double condition = Double.NaN;

  private DirectSolver(@Nullable Kind required) {
    this.required = required;
  }

  /** Cholesky's factorisation, which fails unless the matrix is positive definite. */
  public static DirectSolver positiveDefinite() {
    return new DirectSolver(Kind.CHOLESKY);
  }

  /** The pivoted LDLᵀ factorisation of a symmetric matrix, which gives its inertia. */
  public static DirectSolver symmetric() {
    return new DirectSolver(Kind.LDL);
  }

  /** The first of Cholesky (of A or −A), LDLᵀ and LU that works for the matrix. */
  public static DirectSolver general() {
    return new DirectSolver(null);
  }

  /** Makes {@link #factorize} return false, and {@link #fits} too, for a job above this cost. */
  DirectSolver limitedTo(double flops) {
    mostFlops = flops;
    return this;
  }

  /** The predicted cost of factorising a matrix. No factors are allocated. */
  public Cost analyze(DMatrixSparseCSC matrix) {
    return analyze(matrix, NO_POLL);
  }

  /** The same, calling {@code poll} often so that it can interrupt the work by throwing. */
  public Cost analyze(DMatrixSparseCSC matrix, Runnable poll) {
    if (pattern == null || !pattern.matches(matrix)) {
      pattern = SparsePattern.of(matrix);
      use(required == null ? Kind.CHOLESKY : required);
    }
    double[] diagonal = Entries.diagonal(matrix);
    boolean negative = required == null && Arrays.stream(diagonal).allMatch(entry -> entry < 0);
    if (required == null && kind.compareTo(Kind.LU) < 0) {
      if (!Entries.isSymmetric(matrix, ROUNDING_ASYMMETRY)) {
        use(Kind.LU);
      } else if (kind == Kind.CHOLESKY && !negative && !isPositive(diagonal)) {
        use(Kind.LDL);
      }
    }
    structurallySingular = false;
    switch (kind) {
      case CHOLESKY -> {
        scaling = Equilibration.byDiagonal(diagonal, negative);
        factors = factors != null ? factors : SparseCholesky.analyze(matrix, poll);
      }
      case LDL -> {
        scaling = Equilibration.byLargestEntries(matrix);
        factors = factors != null ? factors : SparseLdl.analyze(scaling.apply(matrix), poll);
      }
      default -> analyzeLu(matrix, poll);
    }
    return cost();
  }

  private static boolean isPositive(double[] diagonal) {
    return Arrays.stream(diagonal).allMatch(entry -> entry > 0);
  }

  private void analyzeLu(DMatrixSparseCSC matrix, Runnable poll) {
    PivotChoice choice = PivotChoice.of(matrix, rowOfColumn, poll);
    int[] rows = choice.rowOfColumn();
    structurallySingular = rows == null;
    scaling = kind == Kind.LU ? choice.scaling() : Equilibration.byNorms(matrix);
    if (rows != null && !Arrays.equals(rows, rowOfColumn)) {
      use(kind);
      factors = new SparseLu(matrix, rows, poll);
      rowOfColumn = rows;
    }
    if (factors instanceof SparseLu lu) {
      lu.pivotThreshold(kind == Kind.LU ? SparseLu.THRESHOLD : SparseLu.STRICT_THRESHOLD);
    }
  }

  /** Drops the analysis and the factors. */
  private void use(Kind next) {
    kind = next;
    factors = null;
    rowOfColumn = null;
    refinement = null;
    allocated = false;
  }

  /** The prediction of the last analysis. */
  public Cost cost() {
    return factors == null ? new Cost(0, 0, 0) : factors.cost();
  }

  /** Whether the heap has room for the factors of the last analysis. */
  public boolean fits() {
    return cost().flops() <= mostFlops && (allocated || Heap.fits((double) cost().bytes()));
  }

  /**
   * Factorises a matrix in place of the last one. The matrix's values may change afterwards.
   *
   * @param poll called often; it interrupts the work by throwing
   * @return false if a pivot is zero or not finite, or for Cholesky not positive
   * @throws IllegalArgumentException if the factors do not fit in the heap
   */
  public boolean factorize(DMatrixSparseCSC matrix, Runnable poll) {
    refinement = null;
    condition = Double.NaN;
    analyze(matrix, poll);
    if (structurallySingular || (mostFlops < Double.POSITIVE_INFINITY && !fits())) {
      return false;
    }
    if (!allocated) {
      Heap.reserveBytes("The " + name() + " factorisation", (double) cost().bytes());
      allocated = true;
    }
    SparseFactors current = Objects.requireNonNull(factors);
    DMatrixSparseCSC scaled = scaling.apply(matrix);
    if (current.factorize(scaled, poll)) {
      refinement = new Refinement(scaled, current::solve, current::solveTransposed);
      return true;
    }
    if (required != null || kind.compareTo(Kind.LU) >= 0) {
      return false;
    }
    use(Kind.values()[kind.ordinal() + 1]);
    return factorize(matrix, poll);
  }

  /**
   * Moves on to more careful pivoting for the next factorisation, unless there is none. Cholesky's
   * is stable whatever the scaling.
   */
  boolean pivotMoreCarefully() {
    if (kind == Kind.LDL) {
      use(Kind.LU);
    } else if (kind == Kind.LU && !structurallySingular) {
      kind = Kind.STRICT_LU;
    } else {
      return false;
    }
    return true;
  }

  /** "Cholesky", "LDLᵀ" or "LU". */
  public String name() {
    return kind.title;
  }

  /** The numbers of positive, negative and zero eigenvalues, if the factors show them. */
  public Optional<SparseLdl.Inertia> inertia() {
    if (factors instanceof SparseLdl ldl) {
      return Optional.of(ldl.inertia());
    }
    int size = scaling.rows().length;
    int positive = size > 0 && scaling.rows()[0] > 0 ? size : 0;
    return kind == Kind.CHOLESKY && refinement != null
        ? Optional.of(new SparseLdl.Inertia(positive, size - positive, 0))
        : Optional.empty();
  }

  /** Overwrites x with the refined solution of Ax = b. It takes two or three plain solves. */
  public void solve(double[] b, double[] x) {
    solve(b, x, false, NO_POLL);
  }

  /**
   * The same, returning an estimate of the relative error that rounding the entries of A and b may
   * cause in x; see {@link Refinement#errorBound}.
   */
  public double solveWithErrorBound(double[] b, double[] x, Runnable poll) {
    return solve(b, x, true, poll);
  }

  private double solve(double[] b, double[] x, boolean bounded, Runnable poll) {
    double[] right = new double[b.length];
    double unit = Equilibration.normalize(scaling.rows(), b, right);
    UnaryOperator<double[]> weights = y -> Refinement.weights(y, scaling.columns(), 0);
    double error = refinement().solve(right, x, weights, poll);
    if (bounded) {
      error = Math.max(error, refinement().errorBound(right, x, weights.apply(x), poll));
    }
    Equilibration.restore(scaling.columns(), unit, x);
    return error;
  }

  /** Overwrites x with the solution of Ax = b, without refinement. */
  public void solveUnrefined(double[] b, double[] x) {
    double[] right = new double[b.length];
    Vectors.multiply(scaling.rows(), b, right);
    refinement().inverse().accept(right, x);
    Vectors.multiply(scaling.columns(), x, x);
  }

  /** Overwrites x with the solution of Aᵀx = b, without refinement. */
  public void solveTransposed(double[] b, double[] x) {
    double[] right = new double[b.length];
    Vectors.multiply(scaling.columns(), b, right);
    refinement().transposedInverse().accept(right, x);
    Vectors.multiply(scaling.rows(), x, x);
  }

  /** Estimates Skeel's condition number ‖|A⁻¹||A|‖∞ of the equilibrated matrix, by a few solves. */
  public double condition() {
    return condition(NO_POLL);
  }

  double condition(Runnable poll) {
    if (Double.isNaN(condition)) {
      condition = refinement().condition(Equilibration.ones(scaling.rows().length), poll);
    }
    return condition;
  }

  /** Whether, as far as these factors can tell, rounding the entries could make A singular. */
  public boolean isSingular() {
    return isSingular(NO_POLL);
  }

  boolean isSingular(Runnable poll) {
    return refinement == null || refinement.isSingular(condition(poll), poll);
  }

  private Refinement refinement() {
    return Objects.requireNonNull(refinement, "There are no factors to solve with.");
  }
}
