package dev.secant.papers.griewankschlenkrichwalther.internal;

import dev.secant.problem.VectorFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** F(X) = X³ − tridiag(−1, 2, −1), with X stored by rows. */
public final class CubeRoot implements Equations {
  private final int order;
  private final ThreadLocal<double[][]> scratch;

  private CubeRoot(int order) {
    this.order = order;
    scratch = ThreadLocal.withInitial(() -> new double[3][order * order]);
  }

  public static VectorFunction of(int n) {
    int order = (int) Math.round(Math.sqrt(n));
    if (n < 1 || (long) order * order != n) {
      throw new IllegalArgumentException(
          "The cube root needs a square number of unknowns, such as 100, not " + n + ".");
    }
    return new CubeRoot(order).build("cube root", n, k -> k % (order + 1) == 0 ? 1 : 0);
  }

  @Override
  public void value(double[] x, double[] f) {
    double[] square = scratch.get()[0];
    multiply(x, x, square);
    multiply(square, x, f);
    for (int i = 0; i < order; i++) {
      f[i * (order + 1)] -= 2;
      if (i > 0) {
        f[i * (order + 1) - 1] += 1;
        f[i * (order + 1) - order] += 1;
      }
    }
  }

  /** EX² + XEX + X²E = (EX + XE)X + X(XE). */
  @Override
  public void tangent(double[] x, double[] e, double[] out) {
    double[] sum = scratch.get()[0];
    double[] left = scratch.get()[1];
    multiply(e, x, sum);
    multiply(x, e, left);
    CommonOps_DDRM.addEquals(matrix(sum), matrix(left));
    multiply(sum, x, out);
    multiply(x, left, sum);
    CommonOps_DDRM.addEquals(matrix(out), matrix(sum));
  }

  @Override
  public void adjoint(double[] x, double[] w, double[] out) {
    DMatrixRMaj transposed = matrix(scratch.get()[2]);
    CommonOps_DDRM.transpose(matrix(x), transposed);
    tangent(transposed.data, w, out);
  }

  private void multiply(double[] a, double[] b, double[] product) {
    CommonOps_DDRM.mult(matrix(a), matrix(b), matrix(product));
  }

  private DMatrixRMaj matrix(double[] entries) {
    return DMatrixRMaj.wrap(order, order, entries);
  }
}
