package dev.secant.dsl.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseCholesky;
import dev.secant.problem.Bounds;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * A covariance from the sparse Cholesky factor of A = JᵀJ + δI, with J's columns at unit length.
 * Each question takes one solve. With z = A⁻¹g, the variance is gᵀz + δ‖z‖² to first order in δ,
 * and the second term is as large as the first only in directions that J does not determine.
 */
final class SparseCovariance extends Covariance {
  /** δ, far enough above the rounding of JᵀJ to keep A definite. */
  private static final double SHIFT = 1e-13;

  /** The fraction of a variance that may be due to δ. */
  private static final double DETERMINED = 0.1;

  private static final int PROBES = 4;

  private final double[] norms;
  private final SparseCholesky factor;
  private final double shift;
  private final int rank;

  /** Negative until they are asked for. */
  private final double[] deviations;

  private double[] column = new double[0];
  private int columnIndex = -1;

  /** It overwrites the Jacobian. */
  SparseCovariance(DMatrixSparseCSC jacobian, double[] x, @Nullable Bounds bounds) {
    super(x, bounds);
    norms = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      int from = jacobian.col_idx[j];
      int to = jacobian.col_idx[j + 1];
      norms[j] = isOnBound(j) ? 0 : Vectors.norm(Arrays.copyOfRange(jacobian.nz_values, from, to));
      for (int at = from; at < to; at++) {
        jacobian.nz_values[at] = norms[j] > 0 ? jacobian.nz_values[at] / norms[j] : 0;
      }
    }
    DMatrixSparseCSC normal =
        CommonOps_DSCC.mult(CommonOps_DSCC.transpose(jacobian, null, null), jacobian, null);
    double tried = SHIFT;
    factor = SparseCholesky.analyze(shifted(normal, tried), () -> {});
    while (!factor.factorize(shifted(normal, tried), () -> {}) && tried < 1) {
      tried *= 10;
    }
    shift = tried;
    deviations = new double[x.length];
    Arrays.fill(deviations, -1);
    rank = (int) Arrays.stream(norms).filter(norm -> norm > 0).count() - nullity();
  }

  private DMatrixSparseCSC shifted(DMatrixSparseCSC normal, double amount) {
    DMatrixSparseCSC diagonal =
        CommonOps_DSCC.diag(Arrays.stream(norms).map(norm -> norm > 0 ? amount : 1).toArray());
    DMatrixSparseCSC sum = CommonOps_DSCC.add(1, normal, 1, diagonal, null, null, null);
    sum.sortIndices(null);
    return sum;
  }

  /** The trace of δA⁻¹, which is computed only if random vectors show that it is not small. */
  private int nullity() {
    SplittableRandom random = new SplittableRandom(1);
    boolean singular = false;
    for (int k = 0; k < PROBES; k++) {
      double[] probe = random.doubles(norms.length, -1, 1).toArray();
      singular |= shift * Vectors.norm(solve(probe)) > DETERMINED / 10;
    }
    double trace = 0;
    for (int j = 0; singular && j < norms.length; j++) {
      trace += shift * column(j)[j];
    }
    return (int) Math.round(trace);
  }

  private synchronized double[] solve(double[] right) {
    double[] solution = new double[right.length];
    factor.solve(right, solution);
    return solution;
  }

  private synchronized double[] column(int index) {
    if (index != columnIndex) {
      double[] unit = new double[norms.length];
      unit[index] = 1;
      column = solve(unit);
      columnIndex = index;
    }
    return column;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public synchronized double deviation(int parameter) {
    if (deviations[parameter] < 0) {
      deviations[parameter] =
          isOnBound(parameter) ? Double.NaN : deviation(new int[] {parameter}, new double[] {1});
    }
    return deviations[parameter];
  }

  @Override
  public double deviation(int[] parameters, double[] gradient) {
    double[] scaled = new double[norms.length];
    for (int k = 0; k < parameters.length; k++) {
      int j = parameters[k];
      scaled[j] = isOnBound(j) || gradient[k] == 0 ? 0 : gradient[k] / norms[j];
    }
    double length = Vectors.norm(scaled);
    if (!(length > 0 && Double.isFinite(length))) {
      return Vectors.maxAbs(scaled);
    }
    Vectors.scale(1 / length, scaled, scaled);
    double[] solution = solve(scaled);
    double variance = Vectors.dot(scaled, solution);
    double correction = shift * Vectors.dot(solution, solution);
    return correction > DETERMINED * variance
        ? Double.POSITIVE_INFINITY
        : length * Math.sqrt(variance + correction);
  }

  @Override
  double finiteCorrelation(int i, int j) {
    return column(i)[j] / (norms[i] * deviation(i)) / (norms[j] * deviation(j));
  }
}
