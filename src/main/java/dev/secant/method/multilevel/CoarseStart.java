package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The full multigrid start: each level is solved in turn, from the solution of the one below. */
final class CoarseStart {
  /** A level shows a start's shape if it loses less than this share of it. */
  private static final double SHOWN = 0.1;

  /** A start that loses this share on the first level down is noise, with no shape to keep. */
  private static final double NOISE = 0.4;

  /** Stands for an infinite bound while bounds are interpolated. */
  private static final double OPEN = 1e300;

  /** How a method solves one level. */
  interface Solver {
    Stepper start(LevelRun run, int level);

    /** Whether a level is solved well enough, or has had steps enough. */
    boolean done(Stepper stepper, LevelRun run, int steps);
  }

  private final Run<Objective> run;
  private final Hierarchy hierarchy;
  private final int top;
  private final double[][] starts;
  private final @Nullable Bounds[] bounds;

  private CoarseStart(Run<Objective> run, Hierarchy hierarchy, double[] start) {
    this.run = run;
    this.hierarchy = hierarchy;
    top = hierarchy.levels() - 1;
    starts = new double[top + 1][];
    bounds = new Bounds[top + 1];
    starts[top] = start;
    bounds[top] = run.bounds().orElse(null);
    for (int level = top; level > 0; level--) {
      Bounds box = bounds[level];
      if (box != null) {
        bounds[level - 1] = Bounds.of(coarsen(level, box::lower), coarsen(level, box::upper));
      }
      starts[level - 1] = inside(level - 1, hierarchy.coarsen(level, starts[level]));
    }
  }

  /** The run's hierarchy; a problem that has none is refused. */
  static Hierarchy hierarchyOf(Run<Objective> run, String method) {
    Objective problem = run.problem();
    Hierarchy hierarchy =
        problem
            .structure(Hierarchy.class)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        method
                            + " needs levels, and "
                            + problem.name()
                            + " has none. Build it on a grid, or add .with(grid(...).hierarchy())."));
    int size = hierarchy.size(hierarchy.levels() - 1);
    if (size != problem.size()) {
      throw new IllegalArgumentException(
          "The hierarchy's finest level has %s unknowns, but %s has %s. A grid counts its edges too."
              .formatted(size, problem.name(), problem.size()));
    }
    return hierarchy;
  }

  /** The point that the coarse levels lead to from x, if there are problems on them. */
  static Optional<double[]> find(Run<Objective> run, Hierarchy levels, double[] x, Solver solver) {
    boolean boundsCarry = run.bounds().isEmpty() || levels.grid(0).isPresent();
    return levels.levels() > 1 && boundsCarry && levels.problem(0).isPresent()
        ? new CoarseStart(run, levels, x).climb(solver)
        : Optional.empty();
  }

  private Optional<double[]> climb(Solver solver) {
    double[] point = null;
    for (int level = lowestLevel(); level < top; level++) {
      Objective problem = hierarchy.problem(level).orElseThrow();
      boolean useful = point != null && !(problem.value(starts[level]) < problem.value(point));
      double[] from = point != null && useful ? point : starts[level];
      double[] solution = solve(solver, new LevelRun(run, problem, from, bounds[level]), level);
      point = solution == null ? null : inside(level + 1, hierarchy.refine(level + 1, solution));
    }
    return Optional.ofNullable(point);
  }

  /** A coarse level may have no minimum although the finest has one; it is then passed over. */
  private static double @Nullable [] solve(Solver solver, LevelRun run, int level) {
    Stepper stepper = solver.start(run, level);
    if (!Double.isFinite(stepper.value() + Vectors.maxAbs(stepper.gradient().orElseThrow()))) {
      return null;
    }
    try {
      for (int steps = 0; !solver.done(stepper, run, steps); steps++) {
        stepper.step();
      }
    } catch (Halt halt) {
      if (halt.status() == Status.INTERRUPTED || halt.status() == Status.TIME_LIMIT) {
        throw halt;
      }
      return halt.status() == Status.UNBOUNDED ? null : stepper.x();
    }
    return stepper.x();
  }

  /**
   * A start with a shape of its own chooses among local minima, so the climb begins on the lowest
   * level that still shows that shape.
   */
  private int lowestLevel() {
    double spread = spread(starts[top]);
    if (spread == 0 || isDefaultStart()) {
      return 0;
    }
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

  private double[] inside(int level, double[] x) {
    Bounds box = bounds[level];
    return box == null ? x : box.nearest(x);
  }

  private double[] coarsen(int level, IntToDoubleFunction side) {
    double[] fine = new double[hierarchy.size(level)];
    Arrays.setAll(fine, i -> Math.max(-OPEN, Math.min(OPEN, side.applyAsDouble(i))));
    return hierarchy.coarsen(level, fine);
  }
}
