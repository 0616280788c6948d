package dev.secant.method.quasinewton;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Random dense matrices, and the little algebra that the tests here do with them. */
final class Samples {
  private Samples() {}

  /** Neither symmetric nor near to singular. */
  static DMatrixRMaj regular(int size, Random random) {
    DMatrixRMaj matrix = RandomMatrices_DDRM.rectangle(size, size, -1.0 / size, 1.0 / size, random);
    for (int i = 0; i < size; i++) {
      matrix.add(i, i, 1.5 + 2 * random.nextDouble());
    }
    return matrix;
  }

  static DMatrixRMaj positiveDefinite(int size, Random random) {
    DMatrixRMaj root = regular(size, random);
    return times(root, transposed(root));
  }

  static double[] vector(int size, Random random) {
    return random.doubles(size, -1, 1).toArray();
  }

  /** The inner product in which the columns of the basis are orthonormal. */
  static InnerProduct productWithBasis(DMatrixRMaj basis) {
    DMatrixRMaj inverse = times(basis, transposed(basis));
    return InnerProduct.of("skew", LinearOperator.of(inverse(inverse)), LinearOperator.of(inverse))
        .withBasis(LinearOperator.of(basis));
  }

  static DMatrixRMaj times(DMatrixRMaj first, DMatrixRMaj... others) {
    DMatrixRMaj product = first;
    for (DMatrixRMaj other : others) {
      product = CommonOps_DDRM.mult(product, other, null);
    }
    return product;
  }

  static double[] times(DMatrixRMaj matrix, double[] v) {
    return times(matrix, new DMatrixRMaj(v)).getData();
  }

  static DMatrixRMaj transposed(DMatrixRMaj matrix) {
    return CommonOps_DDRM.transpose(matrix, null);
  }

  static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj inverse = matrix.copy();
    CommonOps_DDRM.invert(inverse);
    return inverse;
  }
}
