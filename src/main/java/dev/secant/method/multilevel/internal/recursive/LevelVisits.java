package dev.secant.method.multilevel.internal.recursive;

import java.util.Arrays;

/** The levels on which a recursive trust-region run has taken steps, and its sweeps on each. */
public final class LevelVisits {
  private static final int MAX_RECORDED = 100_000;

  private final long[] sweeps;
  private byte[] visits = new byte[64];
  private int length;

  public LevelVisits(int levels) {
    sweeps = new long[levels];
  }

  /** Records a smoothing or exact step. */
  void visit(int level, int count) {
    sweeps[level] += count;
    if (length < MAX_RECORDED) {
      visits = length < visits.length ? visits : Arrays.copyOf(visits, 2 * length);
      visits[length++] = (byte) level;
    }
  }

  /** The level of each recorded step. */
  public double[] levels() {
    double[] levels = new double[length];
    Arrays.setAll(levels, i -> visits[i]);
    return levels;
  }

  /** The number of sweeps by level, from the coarsest on. */
  public long[] sweeps() {
    return sweeps.clone();
  }
}
