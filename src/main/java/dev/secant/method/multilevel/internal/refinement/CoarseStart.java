package dev.secant.method.multilevel.internal.refinement;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.MeshTransfer;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A run's start and bounds on every level of a hierarchy. */
public final class CoarseStart {
  /**
   * A level resolves the start if its interpolation error, relative to the start's standard
   * deviation, is below this.
   */
  private static final double RESOLVED = 0.1;

  /** A start with this relative error on the first coarse level is treated as noise. */
  private static final double NOISE = 0.4;

  /** Stands for an infinite bound while bounds are interpolated. */
  private static final double HUGE_BOUND = 1e200;

  private final Hierarchy hierarchy;
  private final int top;
  private final double[][] starts;
  private final @Nullable Bounds[] bounds;
  private final boolean informative;

  public CoarseStart(Hierarchy hierarchy, double[] start, @Nullable Bounds box) {
    this.hierarchy = hierarchy;
    top = hierarchy.levels() - 1;
    starts = new double[top + 1][];
    bounds = new Bounds[top + 1];
    starts[top] = start;
    bounds[top] = box;
    for (int level = top; level > 0; level--) {
      Bounds fine = bounds[level];
      bounds[level - 1] = fine == null ? null : coarsen(level, fine);
      starts[level - 1] = project(level - 1, hierarchy.coarsen(level, starts[level]));
    }
    informative = deviation(start) != 0 && !isDefaultStart();
  }

  public double[] point(int level) {
    return starts[level];
  }

  public Optional<Bounds> bounds(int level) {
    return Optional.ofNullable(bounds[level]);
  }

  /**
   * Whether the start is the user's own guess at the solution, rather than a constant or the
   * default.
   */
  public boolean isInformative() {
    return informative;
  }

  /** The nearest point within a level's bounds. */
  public double[] project(int level, double[] x) {
    Bounds box = bounds[level];
    return box == null ? x : box.nearest(x);
  }

  /**
   * The user's guess may select a local minimum, so the nested iteration begins on the coarsest
   * level that still resolves it.
   */
  public int lowestLevel() {
    if (!informative) {
      return 0;
    }
    double deviation = deviation(starts[top]);
    for (int level = top; level > 0; level--) {
      double[] error = project(level, hierarchy.refine(level, starts[level - 1]));
      Vectors.addScaled(-1, starts[level], error);
      double relativeError = Vectors.norm(error) / Math.sqrt(error.length) / deviation;
      if (relativeError > RESOLVED) {
        return level == top && relativeError > NOISE ? 0 : level;
      }
    }
    return 0;
  }

  private boolean isDefaultStart() {
    if (top > 0
        && hierarchy.grid(top).isEmpty()
        && hierarchy.prolongation(top) instanceof MeshTransfer transfer) {
      return Arrays.equals(project(top, transfer.fineStart()), starts[top]);
    }
    return hierarchy
        .grid(top)
        .filter(grid -> Arrays.equals(project(top, grid.start()), starts[top]))
        .isPresent();
  }

  /** The standard deviation of the entries. */
  private static double deviation(double[] x) {
    double sum = 0;
    double squares = 0;
    for (double entry : x) {
      sum += entry - x[0];
      squares += (entry - x[0]) * (entry - x[0]);
    }
    return Math.sqrt(Math.max(0, squares - sum * sum / x.length) / x.length);
  }

  /** A coarse node takes the interpolated bounds, and is unbounded where a fine neighbour is. */
  private Bounds coarsen(int level, Bounds box) {
    double[] lower = coarsen(level, box::lower, Double.NEGATIVE_INFINITY);
    double[] upper = coarsen(level, box::upper, Double.POSITIVE_INFINITY);
    Arrays.setAll(upper, i -> Math.max(lower[i], upper[i]));
    return Bounds.of(lower, upper);
  }

  private double[] coarsen(int level, IntToDoubleFunction side, double infinity) {
    double[] fine = new double[hierarchy.size(level)];
    Arrays.setAll(fine, i -> Math.max(-HUGE_BOUND, Math.min(HUGE_BOUND, side.applyAsDouble(i))));
    double[] coarse = hierarchy.coarsen(level, fine);
    Arrays.setAll(coarse, i -> Math.abs(coarse[i]) > Math.sqrt(HUGE_BOUND) ? infinity : coarse[i]);
    return coarse;
  }
}
