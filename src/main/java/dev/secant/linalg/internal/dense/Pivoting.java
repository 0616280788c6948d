package dev.secant.linalg.internal.dense;

/** How a symmetric factorisation chooses its pivots. */
public final class Pivoting {
  /** The choice of Cholesky's method: the pivots are taken in order and must be positive. */
  public static final Pivoting POSITIVE = new Pivoting(true, 0, 0, new double[0]);

  /**
   * A tiny pivot that keeps this fraction of its diagonal entry was tiny from the start, as barrier
   * terms and regularisations are, and is not the remainder of a cancellation.
   */
  private static final double RETAINED_FRACTION = 1e-6;

  final boolean definite;
  final double threshold;
  private final double zeroTolerance;
  private final double[] originalDiagonal;

  private Pivoting(
      boolean definite, double threshold, double zeroTolerance, double[] originalDiagonal) {
    this.definite = definite;
    this.threshold = threshold;
    this.zeroTolerance = zeroTolerance;
    this.originalDiagonal = originalDiagonal;
  }

  /**
   * Threshold pivoting for an equilibrated matrix.
   *
   * @param threshold no entry of L exceeds its reciprocal; below 1/2
   * @param zeroTolerance a column that has cancelled to no more than this is a zero pivot
   * @param originalDiagonal the magnitude of each variable's diagonal entry before any elimination
   */
  public static Pivoting threshold(
      double threshold, double zeroTolerance, double[] originalDiagonal) {
    return new Pivoting(false, threshold, zeroTolerance, originalDiagonal);
  }

  boolean isZero(int variable, double diagonal, double largestOffDiagonal) {
    if (diagonal > zeroTolerance || largestOffDiagonal > zeroTolerance) {
      return false;
    }
    double original = originalDiagonal[variable];
    return original == 0 || diagonal <= RETAINED_FRACTION * original;
  }
}
