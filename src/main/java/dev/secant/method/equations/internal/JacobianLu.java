package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.internal.Points;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.DecompositionFactory_DSCC;

/** EJML's dense or sparse factors LU = PDJ of a Jacobian J, where D equilibrates the rows. */
final class JacobianLu {
  /** Multiplications below which a factorisation is too short to need interrupting. */
  private static final double UNINTERRUPTED = 1e8;

  private final DMatrixSparseCSC lower;
  private final DMatrixSparseCSC upper;
  private final int[] pivots;
  private final double[] rowScales;
  private final double[] diagonal;
  private final double[] work;

  private JacobianLu(
      DMatrixSparseCSC lower, DMatrixSparseCSC upper, int[] pivots, double[] scales) {
    this.lower = lower;
    this.upper = upper;
    this.pivots = pivots;
    rowScales = scales;
    work = new double[scales.length];
    diagonal = new double[scales.length];
    for (int j = 0; j < diagonal.length; j++) {
      for (int k = upper.col_idx[j]; k < upper.col_idx[j + 1]; k++) {
        diagonal[j] += upper.nz_rows[k] == j ? upper.nz_values[k] : 0;
      }
    }
  }

  /** The Jacobian at a point, counted. An entry that is not finite halts, and is named. */
  static DMatrixSparseCSC jacobian(Position at, double[] x, double[] outputs) {
    if (at.tooCostly) {
      throw tooCostly();
    }
    if (at.run.problem().structure(SparseJacobian.class).isEmpty()) {
      at.run.reserve(4L * at.size * Math.min(at.size, 500));
    }
    at.run.count(Work.MATRICES, 1);
    DMatrixSparseCSC matrix = at.jacobians.sparse(x, outputs);
    for (int j = 0; j < at.size; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (!Double.isFinite(matrix.nz_values[k])) {
          throw at.notFinite(
              "The derivative of equation "
                  + (matrix.nz_rows[k] + 1)
                  + " by "
                  + Points.label(at.run.problem(), j));
        }
      }
    }
    return matrix;
  }

  /** The inverse of the Jacobian at a point, with its transpose. */
  static LinearOperator inverseAt(
      Position at, double[] x, double[] outputs, double maxMultiplications) {
    JacobianLu factors =
        of(at, jacobian(at, x, outputs), maxMultiplications)
            .orElseThrow(
                () ->
                    new Halt(
                        Status.BREAKDOWN,
                        "The first Jacobian is singular, so it cannot precondition."));
    return LinearOperator.of(at.size, at.size, factors::solve, factors::solveTransposed);
  }

  /**
   * Empty if the matrix is singular; halts if that would take more than {@code maxMultiplications}
   * to find.
   */
  static Optional<JacobianLu> of(Position at, DMatrixSparseCSC matrix, double maxMultiplications) {
    double entries = 0;
    double multiplications = 0;
    for (int width : envelope(matrix)) {
      entries += 2.0 * width + 1;
      multiplications += (double) width * width;
    }
    long doubles = (long) (6 * entries);
    at.tooCostly =
        Double.isFinite(maxMultiplications)
            && (multiplications > maxMultiplications || !Heap.fits(8 * doubles));
    if (at.tooCostly) {
      throw tooCostly();
    }
    at.run.reserve(doubles);
    if (multiplications < UNINTERRUPTED) {
      return factorise(matrix);
    }
    // EJML cannot be interrupted, so it works on a thread that an interrupted run abandons.
    FutureTask<Optional<JacobianLu>> task = new FutureTask<>(() -> factorise(matrix));
    Thread worker = new Thread(task, "secant-factorisation");
    worker.setDaemon(true);
    worker.start();
    while (true) {
      try {
        return task.get(50, TimeUnit.MILLISECONDS);
      } catch (TimeoutException running) {
        at.run.poll();
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        at.run.poll();
      } catch (ExecutionException failed) {
        throw new IllegalStateException("The Jacobian could not be factorised.", failed.getCause());
      }
    }
  }

  private static Halt tooCostly() {
    return new Halt(Status.STALLED, "The Jacobian takes too much time or memory to factorise.");
  }

  /** How far before the diagonal each row or column begins, which estimates its fill. */
  private static int[] envelope(DMatrixSparseCSC matrix) {
    int[] widths = new int[matrix.numCols];
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int later = Math.max(j, matrix.nz_rows[k]);
        widths[later] = Math.max(widths[later], Math.abs(j - matrix.nz_rows[k]));
      }
    }
    return widths;
  }

  private static Optional<JacobianLu> factorise(DMatrixSparseCSC matrix) {
    int size = matrix.numCols;
    double[] scales = new double[size];
    for (int k = 0; k < matrix.nz_length; k++) {
      int row = matrix.nz_rows[k];
      scales[row] = Math.max(scales[row], Math.abs(matrix.nz_values[k]));
    }
    Arrays.setAll(scales, i -> Math.scalb(1.0, -Math.getExponent(scales[i])));
    DMatrixSparseCSC scaled = matrix.copy();
    for (int k = 0; k < scaled.nz_length; k++) {
      scaled.nz_values[k] *= scales[scaled.nz_rows[k]];
    }
    boolean dense = matrix.nz_length > 0.1 * size * size;
    return (dense ? dense(scaled, scales) : sparse(scaled, scales))
        .filter(factors -> Arrays.stream(factors.diagonal).allMatch(pivot -> pivot != 0));
  }

  private static Optional<JacobianLu> dense(DMatrixSparseCSC matrix, double[] scales) {
    var lu = DecompositionFactory_DDRM.lu(matrix.numRows, matrix.numCols);
    if (!lu.decompose(DConvertMatrixStruct.convert(matrix, (DMatrixRMaj) null))) {
      return Optional.empty();
    }
    return Optional.of(
        new JacobianLu(
            DConvertMatrixStruct.convert(lu.getLower(null), (DMatrixSparseCSC) null, 0),
            DConvertMatrixStruct.convert(lu.getUpper(null), (DMatrixSparseCSC) null, 0),
            lu.getRowPivotV(null),
            scales));
  }

  private static Optional<JacobianLu> sparse(DMatrixSparseCSC matrix, double[] scales) {
    var lu = DecompositionFactory_DSCC.lu(FillReducing.NONE);
    if (!lu.decompose(matrix)) {
      return Optional.empty();
    }
    int[] pivots = new int[scales.length];
    DMatrixSparseCSC permutation = lu.getRowPivot(null);
    for (int j = 0; j < pivots.length; j++) {
      pivots[permutation.nz_rows[j]] = j;
    }
    return Optional.of(new JacobianLu(lu.getLower(null), lu.getUpper(null), pivots, scales));
  }

  /** Sets {@code solution} to J⁻¹·right. */
  void solve(double[] right, double[] solution) {
    Arrays.setAll(solution, i -> rowScales[pivots[i]] * right[pivots[i]]);
    for (int j = 0; j < solution.length; j++) {
      eliminate(lower, j, solution);
    }
    for (int j = solution.length - 1; j >= 0; j--) {
      solution[j] /= diagonal[j];
      eliminate(upper, j, solution);
    }
  }

  /** EJML's solvers have no transposed form. */
  private void solveTransposed(double[] right, double[] solution) {
    Vectors.copy(right, work);
    for (int j = 0; j < work.length; j++) {
      work[j] = (work[j] - gather(upper, j, work)) / diagonal[j];
    }
    for (int j = work.length - 1; j >= 0; j--) {
      work[j] -= gather(lower, j, work);
      solution[pivots[j]] = rowScales[pivots[j]] * work[j];
    }
  }

  private static void eliminate(DMatrixSparseCSC factor, int column, double[] vector) {
    double known = vector[column];
    for (int k = factor.col_idx[column]; k < factor.col_idx[column + 1]; k++) {
      vector[factor.nz_rows[k]] -= factor.nz_values[k] * known;
    }
    vector[column] = known;
  }

  private static double gather(DMatrixSparseCSC factor, int column, double[] vector) {
    double sum = 0;
    for (int k = factor.col_idx[column]; k < factor.col_idx[column + 1]; k++) {
      sum += factor.nz_rows[k] == column ? 0 : factor.nz_values[k] * vector[factor.nz_rows[k]];
    }
    return sum;
  }
}
