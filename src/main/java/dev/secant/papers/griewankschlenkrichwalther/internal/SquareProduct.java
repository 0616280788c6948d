package dev.secant.papers.griewankschlenkrichwalther.internal;

import dev.secant.linalg.internal.simd.Kernels;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.MatrixMatrixMult_DDRM;

/** The product of two square matrices stored by rows, which is all the cube root's cost. */
public class SquareProduct {
  public static final SquareProduct BEST =
      Kernels.VECTORIZED ? VectorSquareProduct.create() : new SquareProduct();

  /** Sets c = ab, for matrices of the given order. */
  public void multiply(int order, double[] a, double[] b, double[] c) {
    MatrixMatrixMult_DDRM.mult_reorder(
        DMatrixRMaj.wrap(order, order, a),
        DMatrixRMaj.wrap(order, order, b),
        DMatrixRMaj.wrap(order, order, c));
  }
}
