package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The operator I + UCVᵀ, for few columns U and V. A product may overwrite its own input. */
record LowRank(int rows, double[][] left, DMatrixRMaj core, double[][] right)
    implements LinearOperator {
  @Override
  public int columns() {
    return rows;
  }

  @Override
  public void apply(double[] vector, double[] product) {
    double[] coefficients = Vectors.dots(right, right.length, vector);
    double[] weights = new double[left.length];
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < coefficients.length; j++) {
        weights[i] += core.get(i, j) * coefficients[j];
      }
    }
    Vectors.combine(1, vector, weights, left, left.length, product);
  }

  @Override
  public LowRank transposed() {
    return new LowRank(rows, right, CommonOps_DDRM.transpose(core, null), left);
  }
}
