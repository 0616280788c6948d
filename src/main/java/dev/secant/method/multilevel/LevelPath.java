package dev.secant.method.multilevel;

import java.util.Arrays;

/**
 * The way that a {@link RecursiveTrustRegion} took through the levels, with the start from the
 * coarse levels included. Get it with {@code result.detail(LevelPath.class)}.
 */
public final class LevelPath {
  private static final int LONGEST = 100_000;

  private final int[] sizes;
  private final long[] sweeps;
  private byte[] visits = new byte[64];
  private int length;

  LevelPath(int[] sizes) {
    this.sizes = sizes;
    sweeps = new long[sizes.length];
  }

  /** Notes a smoothing or exact step. */
  void visit(int level, int count) {
    sweeps[level] += count;
    if (length < LONGEST) {
      visits = length < visits.length ? visits : Arrays.copyOf(visits, 2 * length);
      visits[length++] = (byte) level;
    }
  }

  /** The level of each smoothing or exact step, up to the 100,000th, ready for {@code plot}. */
  public double[] levels() {
    double[] levels = new double[length];
    Arrays.setAll(levels, i -> visits[i]);
    return levels;
  }

  /** The number of sweeps on a level; level 0 is the coarsest. */
  public long sweeps(int level) {
    if (level < 0 || level >= sweeps.length) {
      throw new IllegalArgumentException(
          "There is no level " + level + "; they run from 0 to " + (sweeps.length - 1) + ".");
    }
    return sweeps[level];
  }

  /** The sweeps of all levels, each weighted by its size relative to the finest. */
  public double equivalentSweeps() {
    double work = 0;
    for (int level = 0; level < sizes.length; level++) {
      work += (double) sweeps[level] * sizes[level];
    }
    return work / sizes[sizes.length - 1];
  }

  @Override
  public String toString() {
    return "sweeps by level, from the coarsest: " + Arrays.toString(sweeps);
  }
}
