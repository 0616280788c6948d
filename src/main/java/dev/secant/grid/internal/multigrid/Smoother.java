package dev.secant.grid.internal.multigrid;

/** Gauss-Seidel sweeps on Ax = b for a stencil whose coefficients change between updates. */
interface Smoother {
  /** Factorises the current coefficients, and returns false if they show A to be indefinite. */
  boolean update();

  /** One sweep. A backward sweep is the transpose of a forward one. */
  void sweep(double[] b, double[] x, boolean backward);
}
