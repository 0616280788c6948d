package dev.secant.method.leastsquares;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * The best linear unbiased estimate (BLUE) of x from a background x_b with error covariance B and
 * observations y = Hx + e with error covariance R: x_b + K(y − Hx_b), where K = BHᵀ(HBHᵀ + R)⁻¹. It
 * uses dense algebra; {@code assimilate} finds the same estimate for large problems.
 */
public final class LinearEstimate {
  private final double[] x;
  private final DMatrixRMaj gain;
  private final DMatrixRMaj covariance;

  private LinearEstimate(double[] x, DMatrixRMaj gain, DMatrixRMaj covariance) {
    this.x = x;
    this.gain = gain;
    this.covariance = covariance;
  }

  /** The estimate from x_b, B, H, y and R. Either covariance may be singular if HBHᵀ + R is not. */
  public static LinearEstimate of(
      double[] background,
      DMatrix backgroundCovariance,
      DMatrix observationMatrix,
      double[] observations,
      DMatrix observationCovariance) {
    int n = background.length;
    int m = observations.length;
    DMatrixRMaj b = covariance("B", backgroundCovariance, n);
    DMatrixRMaj r = covariance("R", observationCovariance, m);
    DMatrixRMaj h = checked("H", observationMatrix, m, n);
    DMatrixRMaj state = checked("The background", new DMatrixRMaj(background), n, 1);
    DMatrixRMaj innovation = checked("y", new DMatrixRMaj(observations), m, 1);
    CommonOps_DDRM.multAdd(-1, h, state, innovation);

    DMatrixRMaj hb = CommonOps_DDRM.mult(h, b, null);
    DMatrixRMaj total = r.copy();
    CommonOps_DDRM.multAddTransB(hb, h, total);
    var cholesky = LinearSolverFactory_DDRM.chol(m);
    if (!cholesky.setA(total)) {
      throw new IllegalArgumentException(
          "HBHᵀ + R is not positive definite. Give covariances, with some error in every"
              + " observation that repeats another.");
    }
    DMatrixRMaj gain = new DMatrixRMaj(m, n);
    cholesky.solve(hb, gain);
    CommonOps_DDRM.transpose(gain);
    CommonOps_DDRM.multAdd(gain, innovation, state);

    // Joseph's form (I − KH)B(I − KH)ᵀ + KRKᵀ does not cancel when the observations are sharp.
    DMatrixRMaj rest = CommonOps_DDRM.identity(n);
    CommonOps_DDRM.multAdd(-1, gain, h, rest);
    DMatrixRMaj covariance =
        CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(rest, b, null), rest, null);
    CommonOps_DDRM.multAddTransB(CommonOps_DDRM.mult(gain, r, null), gain, covariance);
    return new LinearEstimate(state.data, gain, covariance);
  }

  private static DMatrixRMaj covariance(String name, DMatrix given, int size) {
    DMatrixRMaj matrix = checked(name, given, size, size);
    boolean zero = CommonOps_DDRM.elementMaxAbs(matrix) == 0;
    for (int i = 0; i < size; i++) {
      if (matrix.get(i, i) < 0) {
        throw new IllegalArgumentException(name + " has a negative variance in row " + i + ".");
      }
    }
    if (!zero && !MatrixFeatures_DDRM.isSymmetric(matrix, 1e-10)) {
      throw new IllegalArgumentException(name + " is not symmetric, so it is no covariance.");
    }
    return matrix;
  }

  private static DMatrixRMaj checked(String name, DMatrix given, int rows, int columns) {
    if (given.getNumRows() != rows || given.getNumCols() != columns) {
      throw new IllegalArgumentException(
          name
              + " is "
              + given.getNumRows()
              + " × "
              + given.getNumCols()
              + ", but the background and the observations call for "
              + rows
              + " × "
              + columns
              + ".");
    }
    if (rows < 1 || columns < 1 || (long) rows * columns > 100_000_000) {
      throw new IllegalArgumentException(
          name + " must have from 1 to 1e8 entries. For a large problem, use assimilate(...).");
    }
    DMatrixRMaj matrix = new DMatrixRMaj(given);
    if (Vectors.firstNonFinite(matrix.data) >= 0) {
      throw new IllegalArgumentException(name + " has an entry that is NaN or infinite.");
    }
    return matrix;
  }

  /** A copy of the estimate. */
  public double[] x() {
    return x.clone();
  }

  /** A copy of the gain K. */
  public DMatrixRMaj gain() {
    return gain.copy();
  }

  /** A copy of the covariance of the estimate's error, (B⁻¹ + HᵀR⁻¹H)⁻¹. */
  public DMatrixRMaj covariance() {
    return covariance.copy();
  }

  /** The standard deviation of each entry's error. */
  public double[] standardErrors() {
    double[] errors = new double[x.length];
    Arrays.setAll(errors, i -> Math.sqrt(Math.max(0, covariance.get(i, i))));
    return errors;
  }

  @Override
  public String toString() {
    return "Best linear unbiased estimate of "
        + x.length
        + " unknowns from "
        + gain.numCols
        + " observations";
  }
}
