package dev.secant.method.leastsquares.internal.sparse;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.sparse.SparsePattern;
import dev.secant.method.internal.Jacobians;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** The Jacobian at a run's current point, as a sparse matrix or else by its products. */
final class LargeJacobian {
  /** The products that estimate the column norms, to within about 15%, where there is no matrix. */
  private static final int PROBES = 8;

  private final Run<VectorFunction> run;
  private final VectorFunction function;
  private final @Nullable JacobianAssembly assembly;

  /** Null if only products are used. */
  private final @Nullable Jacobians source;

  private @Nullable TwoWayMatrix matrix;
  private LinearOperator operator;

  /** The diagonal of JᵀJ, or an estimate. */
  final double[] columnSquares;

  /** With {@code needsEntries}, a Jacobian that has only products is written out. */
  LargeJacobian(Run<VectorFunction> run, boolean needsEntries) {
    this.run = run;
    function = run.problem();
    assembly = JacobianAssembly.of(function).orElse(null);
    boolean hasMatrix = function.structure(SparseJacobian.class).isPresent();
    boolean hasProducts = function.hasTangent() && function.hasAdjoint();
    if (!hasMatrix && (needsEntries || !hasProducts)) {
      run.note(
          "There is no sparse Jacobian, so it is written out line by line at each step. rows(...) is much faster.");
    }
    source =
        hasMatrix || needsEntries || !hasProducts
            ? new Jacobians(run, Jacobians.Differences.CENTRAL)
            : null;
    columnSquares = new double[function.size()];
    // Zero until moveTo gives it a point.
    operator =
        LinearOperator.of(function.outputs(), function.size(), (v, out) -> Arrays.fill(out, 0));
  }

  void moveTo(double[] x, double[] residuals) {
    if (source == null) {
      operator = function.jacobian(x);
      estimateColumnSquares();
      return;
    }
    run.count(Work.MATRICES, 1);
    TwoWayMatrix current = matrix;
    if (assembly != null) {
      current = current == null ? twoWay(assembly.pattern()) : current;
      assembly.fill(x, null, current.byColumns);
    } else {
      DMatrixSparseCSC fresh = source.sparse(x, residuals);
      if (current != null && SparsePattern.of(fresh).matches(current.byColumns)) {
        System.arraycopy(fresh.nz_values, 0, current.byColumns.nz_values, 0, fresh.nz_length);
      } else {
        current = twoWay(fresh);
      }
    }
    current.refresh();
    current.columnSquares(columnSquares);
    matrix = current;
    operator =
        LinearOperator.of(
            residuals.length, x.length, current::multiply, current::multiplyTransposed);
  }

  private TwoWayMatrix twoWay(DMatrixSparseCSC columns) {
    run.reserve(2L * columns.nz_length + columns.numRows);
    return new TwoWayMatrix(columns);
  }

  /** For z with independent entries of variance 1, the mean of (Jᵀz)ⱼ² is ‖Jⱼ‖². */
  private void estimateColumnSquares() {
    SplittableRandom random = new SplittableRandom(1);
    double[] probe = new double[function.outputs()];
    double[] product = new double[columnSquares.length];
    Arrays.fill(columnSquares, 0);
    for (int k = 0; k < PROBES; k++) {
      Arrays.setAll(probe, i -> random.nextDouble(-Math.sqrt(3), Math.sqrt(3)));
      multiplyTransposed(probe, product);
      Arrays.setAll(columnSquares, j -> columnSquares[j] + product[j] * product[j] / PROBES);
    }
  }

  /** The matrix, which is the same object for as long as its pattern stays. */
  Optional<TwoWayMatrix> matrix() {
    return Optional.ofNullable(matrix);
  }

  void multiply(double[] vector, double[] product) {
    run.count(Work.PRODUCTS, 1);
    operator.apply(vector, product);
  }

  void multiplyTransposed(double[] vector, double[] product) {
    run.count(Work.PRODUCTS, 1);
    operator.transposed().apply(vector, product);
  }
}
