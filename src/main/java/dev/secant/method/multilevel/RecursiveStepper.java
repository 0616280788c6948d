package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.RecursiveTrustRegion.Options;
import dev.secant.method.multilevel.internal.Levels;
import dev.secant.method.multilevel.internal.recursive.SparseHessian;
import dev.secant.method.multilevel.internal.refinement.ForwardingRun;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.method.step.internal.globalization.Tolerance;
import dev.secant.method.step.internal.globalization.TrustRegionDescent;
import dev.secant.method.step.internal.subproblem.GaussSeidel;
import dev.secant.method.step.internal.subproblem.MoreSorensen;
import dev.secant.method.step.internal.subproblem.QuadraticModel;
import dev.secant.method.step.internal.subproblem.SparseMatrices;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/** One run of {@link RecursiveTrustRegion}, with one level of a hierarchy as its top. */
final class RecursiveStepper extends TrustRegionDescent {
  private static final RadiusRule RULE = RadiusRule.CAUTIOUS;
  private static final int MOST_TRIALS = 20;

  /** A level returns once it has used this share of its caller's radius. */
  private static final double NEAR_BOUNDARY = 0.999;

  /** Vectors' worth of memory that the sparse matrices take, roughly. */
  private static final int MATRICES = 80;

  /** A step, its length, and how far the model that led to it fell. */
  private record Move(double[] step, double norm, double decrease) {}

  private final Hierarchy hierarchy;
  private final int top;
  private final Options options;
  private final LevelPath path;
  private final Level[] levels;
  private @Nullable Point here;

  RecursiveStepper(
      Run<Objective> run, Hierarchy hierarchy, int top, Options options, LevelPath path) {
    super(run, RULE, 1, MATRICES);
    this.hierarchy = hierarchy;
    this.top = top;
    this.options = options;
    this.path = path;
    levels = new Level[top + 1];
  }

  @Override
  protected Proposal propose(boolean again) {
    if (here == null || !again) {
      here = new Point(level(top), x, gradient, null);
    }
    Move move = move(here, radius, moves() % 2 == 1);
    Vectors.copy(move.step(), step);
    return new Proposal(move.decrease(), move.norm());
  }

  /** A recursive step where one is due and worth while, and otherwise one on the point's level. */
  private Move move(Point point, double reach, boolean recursionDue) {
    run.poll();
    Level level = point.level;
    if (recursionDue && level.index > 0) {
      double[] restricted = hierarchy.prolongation(level.index).transposed().apply(point.gradient);
      double needed =
          options.kappa * Math.sqrt(Levels.volumes(hierarchy, level.index - 1, level.index));
      if (Vectors.norm(restricted) >= needed * Vectors.norm(point.gradient)
          && !Tolerance.of(run).isMetBy(restricted)) {
        Move below = descend(point, restricted, reach);
        if (below.decrease() > 0) {
          double[] prolonged = hierarchy.prolongation(level.index).apply(below.step());
          return new Move(prolonged, below.norm(), below.decrease());
        }
      }
    }
    QuadraticModel model = new QuadraticModel(point.hessian(), point.gradient, level.metric);
    int sweeps = level.index == 0 ? 0 : options.sweeps;
    run.count(Work.SWEEPS, level.index == top ? sweeps : 0);
    path.visit(level.index, sweeps);
    double[] s =
        level.index == 0 ? MoreSorensen.step(model, reach) : level.smoother().step(model, reach);
    return new Move(s, model.norm(s), model.decrease(s));
  }

  /** Minimises the coarse model of a point within its radius, by one cycle. */
  private Move descend(Point parent, double[] restricted, double outer) {
    Level level = level(parent.level.index - 1);
    CoarseModel model = new CoarseModel(parent, level, restricted);
    Point point = model.origin;
    double[] total = new double[restricted.length];
    double decrease = 0;
    double used = 0;
    double reach = outer;
    int stages = level.index == 0 ? 1 : 2 * options.recursions + 1;
    for (int trial = 0, stage = 0;
        trial < MOST_TRIALS && stage < stages && model.isFinite();
        trial++) {
      reach = Math.min(reach, outer - used);
      Move move = move(point, reach, stage % 2 == 1);
      Point next = model.after(point, move.step());
      double fall = model.fall(point, next, move.step());
      double ratio = move.decrease() > 0 ? fall / move.decrease() : 0;
      reach = RULE.next(reach, move.norm(), ratio);
      if (RULE.accepts(ratio)) {
        point = next;
        decrease += fall;
        stage++;
        Vectors.addScaled(1, move.step(), total);
        used = Math.sqrt(SparseMatrices.form(level.metric, total, total));
        if (used > NEAR_BOUNDARY * outer || Tolerance.of(run).isMetBy(point.gradient)) {
          break;
        }
      }
    }
    return new Move(total, used, decrease);
  }

  /**
   * The run as a lower level's Hessian sees it: with that level's problem, and counting nothing.
   */
  private Run<Objective> uncounted(Objective problem) {
    return new ForwardingRun(run) {
      @Override
      public Objective problem() {
        return problem;
      }

      @Override
      public double evaluate(Objective objective, double[] point, double[] slopes) {
        poll();
        return objective.evaluate(point, slopes);
      }

      @Override
      public void count(Work work, long amount) {
        poll();
      }
    };
  }

  private Level level(int index) {
    if (levels[index] == null) {
      levels[index] = new Level(index);
    }
    return levels[index];
  }

  /** What a level keeps for the whole run. */
  private final class Level {
    final int index;
    final DMatrixSparseCSC metric;

    /** The prolongation to the level above; the identity at the top. */
    final DMatrixSparseCSC up;

    private @Nullable SparseHessian own;
    private @Nullable GaussSeidel smoother;
    private @Nullable DMatrixSparseCSC lastFine;
    private @Nullable DMatrixSparseCSC lastProduct;

    Level(int index) {
      this.index = index;
      up =
          index == top
              ? CommonOps_DSCC.identity(x.length)
              : SparseMatrices.of(hierarchy.prolongation(index + 1), run::poll);
      metric = index == top ? up : SparseMatrices.galerkin(level(index + 1).metric, up);
    }

    Objective problem() {
      return hierarchy.problem(index).orElseThrow();
    }

    DMatrixSparseCSC hessian(double[] point, double[] slopes) {
      if (own == null) {
        Run<Objective> on = index == top ? run : uncounted(problem());
        own = new SparseHessian(on, hierarchy.grid(index).map(Box::of));
      }
      return own.at(point, slopes);
    }

    /** PᵀHP, formed again only when H is another matrix. */
    DMatrixSparseCSC galerkin(DMatrixSparseCSC fine) {
      if (lastProduct == null || fine != lastFine) {
        lastFine = fine;
        lastProduct = SparseMatrices.galerkin(fine, up);
      }
      return lastProduct;
    }

    GaussSeidel smoother() {
      if (smoother == null) {
        smoother = new GaussSeidel(metric.numCols, sweeps());
      }
      return smoother;
    }

    private GaussSeidel.Sweeps sweeps() {
      if (!options.lines) {
        return GaussSeidel.points(options.sweeps);
      }
      Box box = Box.of(hierarchy.grid(index).orElseThrow());
      return GaussSeidel.lines(options.sweeps, box.free(), box.dimension());
    }
  }

  /** A point of a level's model, with the model's derivatives there. */
  private static final class Point {
    final Level level;
    final double[] x;
    final double[] gradient;

    /** The level's own problem at x, for a first-order model; else the model's gradient. */
    double[] ownGradient;

    double ownValue;
    private @Nullable DMatrixSparseCSC hessian;

    Point(Level level, double[] x, double[] gradient, @Nullable DMatrixSparseCSC hessian) {
      this.level = level;
      this.x = x;
      this.gradient = gradient;
      this.hessian = hessian;
      ownGradient = gradient;
    }

    DMatrixSparseCSC hessian() {
      if (hessian == null) {
        hessian = level.hessian(x, ownGradient);
      }
      return hessian;
    }
  }

  /** The Galerkin or the first-order model that stands for a point on the level below it. */
  private final class CoarseModel {
    final Point origin;

    /** The linear term v that makes the coarse problem's gradient the restricted one. */
    private final double[] linear;

    CoarseModel(Point parent, Level level, double[] restricted) {
      linear = new double[restricted.length];
      if (options.firstOrder) {
        origin = evaluated(level, hierarchy.coarsen(level.index + 1, parent.x));
        Vectors.combine(1, restricted, -1, origin.ownGradient, linear);
        Vectors.copy(restricted, origin.gradient);
      } else {
        origin = new Point(level, linear, restricted, level.galerkin(parent.hessian()));
      }
    }

    boolean isFinite() {
      return Double.isFinite(origin.ownValue + Vectors.maxAbs(linear));
    }

    Point after(Point point, double[] s) {
      double[] sum = new double[s.length];
      if (options.firstOrder) {
        Vectors.combine(1, point.x, 1, s, sum);
        return evaluated(point.level, sum);
      }
      SparseMatrices.operator(point.hessian()).apply(s, sum);
      Vectors.addScaled(1, point.gradient, sum);
      return new Point(point.level, point.x, sum, point.hessian());
    }

    /** The slopes give a quadratic's fall exactly, and any other's once rounding hides it. */
    double fall(Point from, Point to, double[] s) {
      double bySlopes = -(Vectors.dot(from.gradient, s) + Vectors.dot(to.gradient, s)) / 2;
      double byValues = from.ownValue - to.ownValue - Vectors.dot(linear, s);
      boolean hidden = Math.abs(byValues) <= 1e-12 * Math.abs(from.ownValue);
      return !options.firstOrder || hidden ? bySlopes : Double.isFinite(bySlopes) ? byValues : 0;
    }

    private Point evaluated(Level level, double[] y) {
      Point point = new Point(level, y, new double[y.length], null);
      point.ownGradient = new double[y.length];
      point.ownValue = level.problem().evaluate(y, point.ownGradient);
      Vectors.combine(1, point.ownGradient, 1, linear, point.gradient);
      return point;
    }
  }
}
