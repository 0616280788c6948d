package dev.secant.method.krylov;

import dev.secant.method.krylov.internal.RecyclingPlan;

/**
 * How each linear solve in a sequence preconditions the next, as in Gratton, "Optimization methods
 * for variational data assimilation" (2006). The pairs accumulate until the memory is full. This
 * interface is not for implementing.
 */
public interface Recycling {
  /** Each solve starts afresh. */
  static Recycling none() {
    return RecyclingPlan.of(RecyclingPlan.Kind.NONE);
  }

  /** BFGS updates by the earlier steps. They cost no products, but suffer if the matrix changes. */
  static Recycling lbfgs() {
    return RecyclingPlan.of(RecyclingPlan.Kind.LBFGS);
  }

  /** Treats the earlier Ritz pairs as exact eigenpairs. */
  static Recycling spectral() {
    return RecyclingPlan.of(RecyclingPlan.Kind.SPECTRAL);
  }

  /** Deflates the earlier Ritz vectors. Each costs one product with every new matrix. */
  static Recycling deflation() {
    return RecyclingPlan.of(RecyclingPlan.Kind.DEFLATION);
  }

  /**
   * Sets the largest total number of pairs to keep, 100 by default. Each takes up to three vectors.
   */
  Recycling memory(int pairs);

  /** Keeps only the Ritz pairs whose residual is at most this fraction of their value. */
  Recycling converged(double tolerance);

  /** A short name for tables and plots. */
  String name();
}
