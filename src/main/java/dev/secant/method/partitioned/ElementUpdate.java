package dev.secant.method.partitioned;

import dev.secant.method.partitioned.internal.SingleUpdate;

/** How an element's matrix B learns from its step s and the change y of its gradient. */
public enum ElementUpdate {
  /** B - BssᵀB/sᵀBs + yyᵀ/yᵀs, skipped unless yᵀs &gt; 0. For convex elements. */
  BFGS,

  /** (I - ysᵀ/yᵀs) B (I - syᵀ/yᵀs) + yyᵀ/yᵀs, skipped unless yᵀs &gt; 0. */
  DFP,

  /**
   * BFGS, but where yᵀs ≤ 0, and then until the matrix is positive definite again, the symmetric
   * rank-one update B + rrᵀ/rᵀs with r = y - Bs. Where r is nearly orthogonal to s, Powell's
   * symmetric Broyden update stands in.
   */
  BFGS_OR_SR1;

  /** One update of a symmetric positive semi-definite matrix, made in factored form as in a run. */
  public double[][] apply(double[][] matrix, double[] s, double[] y) {
    return SingleUpdate.apply(this, matrix, s, y);
  }
}
