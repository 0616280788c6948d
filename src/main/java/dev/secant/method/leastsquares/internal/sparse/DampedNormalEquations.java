package dev.secant.method.leastsquares.internal.sparse;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.step.internal.bounds.ActiveSet;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.problem.VectorFunction;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * JᵀJ + λD², where D² holds the squared norms of J's columns. Its products go through J, and the
 * assembled matrix only preconditions, so rounding in JᵀJ does not limit the accuracy. By default
 * the diagonal preconditions until a solve is slow; then JᵀJ is assembled for sparse Cholesky or
 * multigrid, whichever is predicted to be cheaper.
 */
final class DampedNormalEquations implements NewtonSystem {
  /** The least λ of the assembled matrix, which keeps it positive definite under rounding. */
  static final double LEAST_ASSEMBLED_DAMPING = 1e-14;

  /** An entry of D² falls by this factor at most in a step, so a vanishing column stays damped. */
  private static final double DECAY = 0.1;

  /**
   * A solve that is halfway by then gets twice as many more, which cost about as much as a cheap
   * inverse.
   */
  private static final int PATIENCE = 10;

  /** Above this many multiplications for each entry of J, dense rows make JᵀJ too expensive. */
  private static final double MAX_ROW_LENGTH = 500;

  private final Run<VectorFunction> run;
  private final LargeJacobian jacobian;
  private final @Nullable LinearSolver solver;
  private final @Nullable LinearOperator given;
  private final boolean direct;
  private final double[] image;
  private final double[] added;

  /** The diagonal of D². */
  final double[] scales;

  private double[] x = {};
  private double lambda;
  private @Nullable NewtonSystem assembled;
  private @Nullable TwoWayMatrix assembledFrom;
  private @Nullable NormalMatrix normal;
  private boolean outdated;
  private boolean dampingChanged;

  DampedNormalEquations(
      Run<VectorFunction> run, LargeJacobian jacobian, @Nullable LinearSolver solver) {
    this.run = run;
    this.jacobian = jacobian;
    this.solver = solver;
    int size = run.problem().size();
    direct = isDirect(solver);
    given = solver == null ? null : LinearSolverRequest.of(solver).preconditioner();
    if (given != null && given.rows() != size) {
      throw new IllegalArgumentException(
          "The preconditioner is for %s unknowns, but JᵀJ has %s.".formatted(given.rows(), size));
    }
    image = new double[run.problem().outputs()];
    added = new double[size];
    scales = new double[size];
  }

  static boolean isDirect(@Nullable LinearSolver solver) {
    return solver != null
        && LinearSolverRequest.of(solver).kind() == LinearSolverRequest.Kind.DIRECT;
  }

  /** Takes up the Jacobian's present values. */
  @Override
  public boolean moveTo(double[] point, double[] gradient) {
    x = point;
    Arrays.setAll(scales, j -> Math.max(DECAY * scales[j], jacobian.columnSquares[j]));
    outdated = true;
    if (direct) {
      assemble();
    }
    return true;
  }

  void setDamping(double damping) {
    dampingChanged |=
        Math.max(damping, LEAST_ASSEMBLED_DAMPING) != Math.max(lambda, LEAST_ASSEMBLED_DAMPING);
    lambda = damping;
  }

  /** A variable that has never had an effect gets 1, since its step is 0 whatever the scale. */
  private double added(int index, double damping) {
    return scales[index] > 0 ? damping * scales[index] : 1;
  }

  @Override
  public LinearOperator hessian() {
    return LinearOperator.symmetric(
        scales.length,
        (vector, product) -> {
          jacobian.multiply(vector, image);
          jacobian.multiplyTransposed(image, product);
          Parallel.blocks(
              product.length,
              (from, to) -> {
                for (int j = from; j < to; j++) {
                  product[j] += added(j, lambda) * vector[j];
                }
              });
        });
  }

  @Override
  public double diagonal(int index) {
    return jacobian.columnSquares[index] + added(index, lambda);
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet held) {
    if (assembled == null) {
      return given != null
          ? given
          : LinearOperator.symmetric(scales.length, this::divideByDiagonal);
    }
    if (outdated) {
      assembled.moveTo(x, x);
    }
    if (outdated || dampingChanged) {
      Arrays.setAll(added, j -> added(j, Math.max(lambda, LEAST_ASSEMBLED_DAMPING)));
      assembled.setAddedDiagonal(added);
    }
    outdated = false;
    dampingChanged = false;
    return assembled.inverse(held);
  }

  private void divideByDiagonal(double[] vector, double[] quotient) {
    Parallel.blocks(
        vector.length,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            quotient[j] = vector[j] / diagonal(j);
          }
        });
  }

  @Override
  public boolean hasCloseInverse() {
    return assembled != null && assembled.hasCloseInverse();
  }

  boolean isAssembled() {
    return assembled != null;
  }

  @Override
  public int patience() {
    if (assembled != null) {
      return assembled.patience();
    }
    // An undamped solve tests convergence, so no later one would repay the assembly.
    return lambda <= LEAST_ASSEMBLED_DAMPING ? 10 * PATIENCE : PATIENCE;
  }

  @Override
  public boolean strengthen() {
    if (assembled != null) {
      return assembled.strengthen();
    }
    TwoWayMatrix matrix = jacobian.matrix().orElse(null);
    if (matrix == null || solver != null) {
      return false;
    }
    double work = NormalMatrix.multiplications(matrix);
    double entries = Math.min(work, Math.pow(scales.length, 2));
    boolean affordable =
        (work <= MAX_ROW_LENGTH * matrix.byColumns.nz_length || work < 1e9)
            && entries < Heap.LONGEST_ARRAY
            && Heap.fits(24 * entries);
    if (affordable) {
      assemble();
    } else {
      run.note("Solved for the steps by conjugate gradients because JᵀJ is too dense to assemble.");
    }
    return affordable;
  }

  void assemble() {
    if (assembled == null && jacobian.matrix().isPresent()) {
      assembled = NewtonSystems.ofMatrices(run, (point, gradient) -> normalMatrix(), solver);
      outdated = true;
    }
  }

  private DMatrixSparseCSC normalMatrix() {
    TwoWayMatrix matrix = jacobian.matrix().orElseThrow();
    if (normal == null || !matrix.equals(assembledFrom)) {
      normal = new NormalMatrix(matrix, run::poll);
      assembledFrom = matrix;
    }
    return normal.fill(run::poll);
  }
}
