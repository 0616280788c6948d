package dev.secant.method.multilevel.internal.refinement;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A run's start and bounds on every level of a hierarchy. */
public final class CoarseStart {
  /** A level shows a start's shape if it loses less than this share of it. */
  private static final double SHOWN = 0.1;

  /** A start that loses this share on the first level down is noise, with no shape to keep. */
  private static final double NOISE = 0.4;

  /** Stands for an infinite bound while bounds are interpolated. */
  private static final double OPEN = 1e200;

  private final Hierarchy hierarchy;
  private final int top;
  private final double[][] starts;
  private final @Nullable Bounds[] bounds;
  private final boolean shaped;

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
      starts[level - 1] = inside(level - 1, hierarchy.coarsen(level, starts[level]));
    }
    shaped = spread(start) != 0 && !isDefaultStart();
  }

  public double[] point(int level) {
    return starts[level];
  }

  public Optional<Bounds> bounds(int level) {
    return Optional.ofNullable(bounds[level]);
  }

  /** Whether the start is the user's own guess at the solution, and no mere constant. */
  public boolean isShaped() {
    return shaped;
  }

  /** The nearest point within a level's bounds. */
  public double[] inside(int level, double[] x) {
    Bounds box = bounds[level];
    return box == null ? x : box.nearest(x);
  }

  /**
   * A start with a shape of its own chooses among local minima, so the climb begins on the lowest
   * level that still shows that shape.
   */
  public int lowestLevel() {
    if (!shaped) {
      return 0;
    }
    double spread = spread(starts[top]);
    for (int level = top; level > 0; level--) {
      double[] lost = inside(level, hierarchy.refine(level, starts[level - 1]));
      Vectors.addScaled(-1, starts[level], lost);
      double share = Vectors.norm(lost) / Math.sqrt(lost.length) / spread;
      if (share > SHOWN) {
        return level == top && share > NOISE ? 0 : level;
      }
    }
    return 0;
  }

  private boolean isDefaultStart() {
    return hierarchy
        .grid(top)
        .filter(grid -> Arrays.equals(inside(top, grid.start()), starts[top]))
        .isPresent();
  }

  /** The root mean square of the entries' distances from their mean. */
  private static double spread(double[] x) {
    double sum = 0;
    double squares = 0;
    for (double entry : x) {
      sum += entry - x[0];
      squares += (entry - x[0]) * (entry - x[0]);
    }
    return Math.sqrt(Math.max(0, squares - sum * sum / x.length) / x.length);
  }

  /** A coarse node takes the bounds at its place, and is open where a neighbour there is. */
  private Bounds coarsen(int level, Bounds box) {
    double[] lower = coarsen(level, box::lower, Double.NEGATIVE_INFINITY);
    double[] upper = coarsen(level, box::upper, Double.POSITIVE_INFINITY);
    Arrays.setAll(upper, i -> Math.max(lower[i], upper[i]));
    return Bounds.of(lower, upper);
  }

  private double[] coarsen(int level, IntToDoubleFunction side, double open) {
    double[] fine = new double[hierarchy.size(level)];
    Arrays.setAll(fine, i -> Math.max(-OPEN, Math.min(OPEN, side.applyAsDouble(i))));
    double[] coarse = hierarchy.coarsen(level, fine);
    Arrays.setAll(coarse, i -> Math.abs(coarse[i]) > Math.sqrt(OPEN) ? open : coarse[i]);
    return coarse;
  }
}
