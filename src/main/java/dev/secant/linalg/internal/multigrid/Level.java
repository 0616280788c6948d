package dev.secant.linalg.internal.multigrid;

import org.jspecify.annotations.Nullable;

/**
 * One level of a {@link VCycle} on Ax = b, with its work vectors. The cycle is symmetric if the
 * post-smoother is the transpose of the pre-smoother and the restriction that of the prolongation.
 */
public interface Level {
  /** Overwrites x with the result of smoothing from zero. The coarsest level solves instead. */
  void presmooth(double[] b, double[] x);

  /** The way to the next coarser level, or null on the coarsest. */
  @Nullable CoarseCorrection coarse();

  /** The steps of a level that has a coarser one below it. */
  interface CoarseCorrection {
    /** The coarser level. */
    Level level();

    /** Returns Pᵀ(b − Ax) in a work vector, for the x that pre-smoothing has just given. */
    double[] restrictResidual(double[] b, double[] x);

    /** The work vector that takes the coarser level's solution. */
    double[] solution();

    /** Adds P times that solution to x. */
    void correct(double[] x);

    /** Smooths the corrected x. */
    void postsmooth(double[] b, double[] x);
  }
}
