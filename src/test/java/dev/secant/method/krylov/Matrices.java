package dev.secant.method.krylov;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.dense.Dense;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Dense textbook algebra for the tests. */
final class Matrices {
  private Matrices() {}

  static double[] logSpaced(int size, double from, double to) {
    return IntStream.range(0, size)
        .mapToDouble(i -> from * Math.pow(to / from, i / (size - 1.0)))
        .toArray();
  }

  static DMatrixRMaj positive(int size, double from, double to, Random random) {
    return RandomMatrices_DDRM.symmetricWithEigenvalues(size, random, logSpaced(size, from, to));
  }

  static double[] normal(int size, Random random) {
    return IntStream.range(0, size).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  static DMatrixRMaj times(DMatrixRMaj first, DMatrixRMaj... others) {
    DMatrixRMaj product = first;
    for (DMatrixRMaj other : others) {
      product = CommonOps_DDRM.mult(product, other, null);
    }
    return product;
  }

  static DMatrixRMaj transposed(DMatrixRMaj matrix) {
    return CommonOps_DDRM.transpose(matrix, null);
  }

  static DMatrixRMaj pseudoinverse(DMatrixRMaj matrix) {
    DMatrixRMaj inverse = new DMatrixRMaj(matrix.numCols, matrix.numRows);
    CommonOps_DDRM.pinv(matrix, inverse);
    return inverse;
  }

  static double[] solution(DMatrixRMaj matrix, double[] b) {
    return times(pseudoinverse(matrix), new DMatrixRMaj(b)).data;
  }

  static double[] entries(LinearOperator operator) {
    return Dense.of(operator).data;
  }
}
