package dev.secant.method.quasinewton;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.internal.Vectors;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The least-change secant updates of a dense matrix, in any inner product (Gilbert and Lemaréchal,
 * 1989, Appendix). Each returns a new B₊ with B₊s = y. With ⟨u,v⟩ = uᵀWv, the product u⊗v is the
 * matrix u(Wv)ᵀ, y is a change of the gradient W⁻¹g, and self-adjoint means that WB is symmetric.
 * Changes are measured in the Hilbert-Schmidt norm of the inner product.
 */
public final class SecantUpdates {
  private final UnaryOperator<double[]> weight;

  private SecantUpdates(UnaryOperator<double[]> weight) {
    this.weight = weight;
  }

  /** The updates in the dot product. */
  public static SecantUpdates euclidean() {
    return new SecantUpdates(UnaryOperator.identity());
  }

  /** The updates in an inner product. */
  public static SecantUpdates in(InnerProduct product) {
    return new SecantUpdates(product.weight()::apply);
  }

  /** Broyden's update: the least change of all. */
  public DMatrixRMaj broyden(DMatrixRMaj b, double[] s, double[] y) {
    return rankOne(b, s, y, s);
  }

  /** Powell's symmetric Broyden update: the least self-adjoint change. */
  public DMatrixRMaj psb(DMatrixRMaj b, double[] s, double[] y) {
    return rankTwo(b, s, y, s);
  }

  /** The DFP update (A.9), which keeps B positive definite. It needs ⟨y,s⟩ > 0. */
  public DMatrixRMaj dfp(DMatrixRMaj b, double[] s, double[] y) {
    requireSizes(b, s, y);
    positive("⟨y,s⟩", dot(y, s));
    return rankTwo(b, s, y, y);
  }

  /** The BFGS update (2.4) of an inverse H, with H₊y = s: DFP with s and y exchanged. */
  public DMatrixRMaj inverseBfgs(DMatrixRMaj h, double[] s, double[] y) {
    return dfp(h, y, s);
  }

  /** The BFGS update (2.3) of a positive definite B: the inverse of {@link #inverseBfgs} of B⁻¹. */
  public DMatrixRMaj bfgs(DMatrixRMaj b, double[] s, double[] y) {
    requireSizes(b, s, y);
    double[] bs = times(b, s);
    DMatrixRMaj updated = b.copy();
    addTensor(updated, 1 / positive("⟨y,s⟩", dot(y, s)), y, y);
    addTensor(updated, -1 / positive("⟨s,Bs⟩", dot(s, bs)), bs, bs);
    return updated;
  }

  /** B + (y - Bs)⊗c/⟨c,s⟩: the change P with the least ‖PR‖, for any R with RR*c = s. */
  public DMatrixRMaj rankOne(DMatrixRMaj b, double[] s, double[] y, double[] c) {
    requireSizes(b, s, y, c);
    DMatrixRMaj updated = b.copy();
    addTensor(updated, 1 / divisor(c, s), residual(b, s, y), c);
    return updated;
  }

  /** Formula (A.8): the self-adjoint change P with the least ‖R*PR‖, for any R with RR*c = s. */
  public DMatrixRMaj rankTwo(DMatrixRMaj b, double[] s, double[] y, double[] c) {
    DMatrixRMaj updated = rankOne(b, s, y, c);
    double[] r = residual(b, s, y);
    double cs = divisor(c, s);
    addTensor(updated, 1 / cs, c, r);
    addTensor(updated, -dot(r, s) / cs / cs, c, c);
    return updated;
  }

  private double dot(double[] u, double[] v) {
    return Vectors.dot(u, weight.apply(v));
  }

  private double divisor(double[] c, double[] s) {
    double cs = dot(c, s);
    if (!Double.isFinite(cs) || !Double.isFinite(1 / cs)) {
      throw new IllegalArgumentException(
          "The update divides by ⟨c,s⟩ = "
              + cs
              + "; give a finite step s that is not 0 or orthogonal to c.");
    }
    return cs;
  }

  private void addTensor(DMatrixRMaj matrix, double factor, double[] u, double[] v) {
    CommonOps_DDRM.multAddTransB(factor, column(u), column(weight.apply(v)), matrix);
  }

  private static double[] residual(DMatrixRMaj b, double[] s, double[] y) {
    double[] r = times(b, s);
    Vectors.combine(1, y, -1, r, r);
    return r;
  }

  private static double[] times(DMatrixRMaj b, double[] v) {
    double[] product = new double[v.length];
    CommonOps_DDRM.mult(b, column(v), column(product));
    return product;
  }

  private static DMatrixRMaj column(double[] v) {
    return DMatrixRMaj.wrap(v.length, 1, v);
  }

  private static double positive(String name, double product) {
    if (!(product > 0 && Double.isFinite(product))) {
      throw new IllegalArgumentException(
          name
              + " is "
              + product
              + ", and this update needs it positive. Skip the pair, or use psb.");
    }
    return product;
  }

  private static void requireSizes(DMatrixRMaj b, double[]... vectors) {
    for (double[] vector : vectors) {
      if (b.numRows != vector.length || b.numCols != vector.length) {
        throw new IllegalArgumentException(
            "The matrix is "
                + b.numRows
                + " × "
                + b.numCols
                + " and a vector has "
                + vector.length
                + " entries; give a square matrix and vectors of its size.");
      }
    }
  }

  @Override
  public String toString() {
    return "Dense secant updates: Broyden, PSB, DFP, BFGS, and any of rank one or two";
  }
}
