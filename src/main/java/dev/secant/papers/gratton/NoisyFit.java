package dev.secant.papers.gratton;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import java.util.Random;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The two linear fits on which the slides try the energy norm: ten functions at 100 even points of
 * [1, 2], with the coefficients 1 to 10 and noise of unit variance.
 */
public enum NoisyFit {
  /** The functions sin(it) for i from 1 to 10: the slides' well-conditioned case. */
  SINES,
  /**
   * The powers tⁱ for i from 0 to 9, the range that gives the printed values: the ill-conditioned
   * case.
   */
  POWERS;

  /** The 100 × 10 matrix A. */
  public DMatrixRMaj matrix() {
    DMatrixRMaj matrix = new DMatrixRMaj(100, 10);
    for (int row = 0; row < 100; row++) {
      double t = 1 + row / 99.0;
      for (int i = 0; i < 10; i++) {
        matrix.set(row, i, this == SINES ? Math.sin((i + 1) * t) : Math.pow(t, i));
      }
    }
    return matrix;
  }

  /** The data without noise. */
  public double[] exactData() {
    return LinearOperator.of(matrix()).apply(new double[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
  }

  /** The data with one draw of the noise. */
  public double[] data(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    double[] data = exactData();
    for (int row = 0; row < data.length; row++) {
      data[row] += random.nextGaussian();
    }
    return data;
  }

  /** The exact δ² = ‖A(x − x_LS)‖² = ‖Qᵀ(b − Ax)‖² of a point, which the slides call EN. */
  public double squaredError(double[] data, double[] x) {
    double[] residual = LinearOperator.of(matrix()).apply(x);
    Vectors.addScaled(-1, data, residual);
    var qr = DecompositionFactory_DDRM.qr();
    qr.decompose(matrix());
    double[] part = LinearOperator.of(qr.getQ(null, true)).transposed().apply(residual);
    return Vectors.dot(part, part);
  }
}
