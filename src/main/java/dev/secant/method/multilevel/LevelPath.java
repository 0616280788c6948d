package dev.secant.method.multilevel;

import dev.secant.method.multilevel.internal.recursive.LevelVisits;
import java.util.Arrays;

/**
 * The sequence of levels that a {@link RecursiveTrustRegion} visited, its full multigrid start
 * included. Get it with {@code result.detail(LevelPath.class)}.
 */
public final class LevelPath {
  private final int[] sizes;
  private final LevelVisits visits;

  LevelPath(int[] sizes, LevelVisits visits) {
    this.sizes = sizes;
    this.visits = visits;
  }

  /** The level of each smoothing or exact step, up to the 100,000th, ready for {@code plot}. */
  public double[] levels() {
    return visits.levels();
  }

  /** The number of sweeps on a level; level 0 is the coarsest. */
  public long sweeps(int level) {
    if (level < 0 || level >= sizes.length) {
      throw new IllegalArgumentException(
          "There is no level " + level + "; they run from 0 to " + (sizes.length - 1) + ".");
    }
    return visits.sweeps()[level];
  }

  /** The sweeps of all levels, each weighted by its size relative to the finest. */
  public double equivalentSweeps() {
    double work = 0;
    for (int level = 0; level < sizes.length; level++) {
      work += (double) visits.sweeps()[level] * sizes[level];
    }
    return work / sizes[sizes.length - 1];
  }

  @Override
  public String toString() {
    return "sweeps by level, from the coarsest: " + Arrays.toString(visits.sweeps());
  }
}
