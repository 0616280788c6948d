package dev.secant.view.internal;

import java.util.Arrays;

/** Rank statistics of short lists. */
public final class Ranks {
  private Ranks() {}

  /**
   * Spearman's ρ: the correlation of the ranks, where tied values share the mean of their ranks.
   * NaN if all the values on one side are equal.
   */
  public static double correlation(double[] a, double[] b) {
    double product = 0;
    double squaresA = 0;
    double squaresB = 0;
    for (int i = 0; i < a.length; i++) {
      double rankA = centredRank(a, a[i]);
      double rankB = centredRank(b, b[i]);
      product += rankA * rankB;
      squaresA += rankA * rankA;
      squaresB += rankB * rankB;
    }
    return product / Math.sqrt(squaresA * squaresB);
  }

  /** The rank less the mean rank: half of the number of values below less the number above. */
  private static double centredRank(double[] values, double value) {
    return Arrays.stream(values).map(other -> other < value ? 0.5 : other > value ? -0.5 : 0).sum();
  }
}
