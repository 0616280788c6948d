package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.step.internal.bounds.ActiveSet;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * An assembled matrix, inverted by sparse Cholesky or by a V-cycle. An expensive inverse serves
 * later points too, until the diagonal has moved or a solve has cost half as much as a new one
 * would.
 */
final class MatrixSystem implements NewtonSystem {
  /** Which inverse to use. */
  enum Kind {
    DIRECT,
    MULTIGRID,
    /** By predicted cost, and direct after all if multigrid converges slowly. */
    CHEAPEST
  }

  static final String KEY = "linearSolver";
  private static final String POINT_KEY = "preconditionedAt";

  /** An inverse is kept only if it has this many unknowns and costs this many iterations. */
  private static final int REUSED_SIZE = 5000;

  private static final int REUSED_COST = 8;

  /** It is dropped once one diagonal entry in a hundred has changed by this factor. */
  private static final double DRIFT = 1.5;

  private final SymmetricMatrices source;
  private final InverseChoice choice;
  private Kind kind;
  private DMatrixSparseCSC matrix = new DMatrixSparseCSC(0, 0);
  private double[] x = {};
  private double[] diagonal = {};
  private @Nullable MatrixInverse builder;
  private @Nullable LinearOperator inverse;
  private @Nullable LinearOperator given;

  /** The point, diagonal and active set for which the inverse was built. */
  private double[] builtAt = {};

  private double[] builtDiagonal = {};
  private double[] builtFree = {};
  private boolean stale;

  /** Whether a solve at a later point has cost half as much as a new inverse. */
  private boolean slow;

  MatrixSystem(SymmetricMatrices source, InverseChoice choice, Kind kind) {
    this.source = source;
    this.choice = choice;
    this.kind = kind;
  }

  /** Makes this operator the inverse at every point. */
  MatrixSystem preconditionedBy(LinearOperator given) {
    this.given = given;
    return this;
  }

  @Override
  public boolean moveTo(double[] point, double[] gradient) {
    matrix = source.at(point, gradient);
    x = point;
    if (diagonal.length == 0) {
      diagonal = new double[matrix.numCols];
    }
    Parallel.blocks(
        diagonal.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            diagonal[i] = SparseMatrices.entry(matrix, i, i);
          }
        });
    stale = true;
    if (!isReusable() || hasDrifted()) {
      inverse = null;
    }
    return true;
  }

  private boolean isReusable() {
    return inverse != null
        && builder != null
        && !slow
        && kind != Kind.MULTIGRID
        && builtFree.length == 0
        && diagonal.length >= REUSED_SIZE
        && builder.costInIterations() >= REUSED_COST;
  }

  private boolean hasDrifted() {
    int drifted = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double ratio = diagonal[i] / builtDiagonal[i];
      drifted += ratio < DRIFT && ratio > 1 / DRIFT ? 0 : 1;
    }
    return drifted > diagonal.length / 100;
  }

  @Override
  public LinearOperator hessian() {
    return SparseMatrices.operator(matrix);
  }

  @Override
  public double diagonal(int index) {
    return diagonal[index];
  }

  @Override
  public LinearOperator inverse(@Nullable ActiveSet active) {
    if (given != null) {
      return given;
    }
    ActiveSet held = active == null || active.isEmpty() ? null : active;
    double[] free = held == null ? new double[0] : held.indicator();
    if (inverse != null && Arrays.equals(free, builtFree)) {
      return inverse;
    }
    if (builder == null) {
      builder =
          switch (kind) {
            case DIRECT -> choice.cholesky(matrix);
            case MULTIGRID -> choice.multigrid(matrix, x);
            case CHEAPEST -> choice.cheapest(matrix, x);
          };
    }
    inverse = null; // An interruption leaves no valid factors.
    LinearOperator built = builder.of(matrix, held);
    builtAt = copy(x, builtAt);
    builtDiagonal = copy(diagonal, builtDiagonal);
    builtFree = copy(free, builtFree);
    stale = false;
    slow = false;
    inverse = built;
    return built;
  }

  private static double[] copy(double[] from, double[] spare) {
    double[] to = spare.length == from.length ? spare : new double[from.length];
    System.arraycopy(from, 0, to, 0, from.length);
    return to;
  }

  @Override
  public int patience() {
    if (stale && builder != null) {
      return builder.costInIterations();
    }
    return mayGoDirect() ? choice.multigridPatience(matrix) : Integer.MAX_VALUE;
  }

  @Override
  public void solvedIn(int iterations) {
    slow |= stale && builder != null && 2 * iterations >= builder.costInIterations();
  }

  private boolean mayGoDirect() {
    return kind == Kind.CHEAPEST && builder instanceof MultigridInverse;
  }

  @Override
  public boolean strengthen() {
    if (stale && inverse != null) {
      inverse = null;
      return true;
    }
    Optional<MatrixInverse> direct =
        mayGoDirect()
            ? choice.affordableCholesky(matrix, "multigrid converged slowly")
            : Optional.empty();
    if (direct.isPresent()) {
      builder = direct.get();
      kind = Kind.DIRECT;
      inverse = null;
    }
    return direct.isPresent();
  }

  @Override
  public boolean setAddedDiagonal(double @Nullable [] added) {
    for (int j = 0; j < diagonal.length; j++) {
      int k = Arrays.binarySearch(matrix.nz_rows, matrix.col_idx[j], matrix.col_idx[j + 1], j);
      matrix.nz_values[k] = diagonal[j] + (added == null ? 0 : added[j]);
    }
    inverse = null;
    return true;
  }

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put(KEY, new double[] {kind == Kind.DIRECT ? 1 : 0});
    if (isReusable()) {
      saved.put(POINT_KEY, builtAt);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved, double[] point, double[] gradient) {
    double[] numbers = saved.get(KEY);
    if (numbers != null && numbers[0] == 1 && kind == Kind.CHEAPEST) {
      kind = Kind.DIRECT;
    }
    double[] earlier = saved.get(POINT_KEY);
    if (earlier != null) {
      moveTo(earlier, gradient);
      inverse(null);
    }
  }
}
