package dev.secant.linalg.internal.multigrid;

/** The multigrid V-cycle, for levels of stencils and of sparse matrices alike. */
public final class VCycle {
  private VCycle() {}

  /** Overwrites x with the approximate solution of Ax = b that one cycle gives from zero. */
  public static void apply(Level level, double[] b, double[] x) {
    level.presmooth(b, x);
    Level.CoarseCorrection coarse = level.coarse();
    if (coarse != null) {
      apply(coarse.level(), coarse.restrictResidual(b, x), coarse.solution());
      coarse.correct(x);
      coarse.postsmooth(b, x);
    }
  }
}
