package dev.secant.method.multilevel.internal.recursive;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.RecursiveTrustRegion;
import dev.secant.method.multilevel.internal.Levels;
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
public final class RecursiveStepper extends TrustRegionDescent {
  private static final RadiusRule RULE = RadiusRule.CAUTIOUS;
  private static final int MAX_TRIALS = 20;

  /** A level returns once it has used this fraction of its caller's radius. */
  private static final double NEAR_BOUNDARY = 0.999;

  /** An estimate of the sparse matrices' memory, in vectors. */
  private static final int MATRIX_VECTORS = 80;

  /** A difference of values below this fraction of their size is taken for rounding error. */
  private static final double VALUE_NOISE = 1e-12;

  /** A step, its length, and the reduction that its model predicts. */
  private record Move(double[] step, double norm, double decrease) {}

  private final Hierarchy hierarchy;
  private final int top;
  private final RecursiveOptions options;
  private final LevelVisits visits;
  private final Level[] levels;
  private final @Nullable CoarsestStep coarsest;
  private @Nullable Point current;

  public RecursiveStepper(
      Run<Objective> run,
      Hierarchy hierarchy,
      int top,
      RecursiveOptions options,
      LevelVisits visits) {
    super(run, RULE, 1, MATRIX_VECTORS);
    this.hierarchy = hierarchy;
    this.top = top;
    this.options = options;
    this.visits = visits;
    levels = new Level[top + 1];
    coarsest = CoarsestStep.appliesTo(hierarchy) ? new CoarsestStep(hierarchy, run::poll) : null;
  }

  @Override
  protected Proposal propose(boolean again) {
    if (current == null || !again) {
      current = new Point(level(top), x, gradient, null);
    }
    Move move = move(current, radius, moves() % 2 == 1);
    Vectors.copy(move.step(), step);
    return new Proposal(move.decrease(), move.norm());
  }

  /** A recursive step if one is due and passes the recursion test; otherwise a smoothing step. */
  private Move move(Point point, double levelRadius, boolean recursionDue) {
    run.poll();
    Level level = point.level;
    if (recursionDue && level.index > 0) {
      double[] restricted = hierarchy.prolongation(level.index).transposed().apply(point.gradient);
      double needed =
          options.kappa * Math.sqrt(Levels.volumes(hierarchy, level.index - 1, level.index));
      if (Vectors.norm(restricted) >= needed * Vectors.norm(point.gradient)
          && !Tolerance.of(run).isMetBy(restricted)) {
        Move coarse = minimizeCoarseModel(point, restricted, levelRadius);
        if (coarse.decrease() > 0) {
          double[] prolonged = hierarchy.prolongation(level.index).apply(coarse.step());
          return new Move(prolonged, coarse.norm(), coarse.decrease());
        }
      }
    }
    QuadraticModel model = new QuadraticModel(point.hessian(), point.gradient, level.metric);
    int sweeps = level.index == 0 ? 0 : options.sweeps;
    run.count(Work.SWEEPS, level.index == top ? sweeps : 0);
    visits.visit(level.index, sweeps);
    double[] s =
        level.index == 0 && coarsest == null
            ? MoreSorensen.step(model, levelRadius)
            : level.smoother().step(model, levelRadius);
    if (level.index == 0 && coarsest != null) {
      s = coarsest.step(model, levelRadius, s);
    }
    return new Move(s, model.norm(s), model.decrease(s));
  }

  /** Minimises the coarse model of a point within its radius, by one cycle. */
  private Move minimizeCoarseModel(Point parent, double[] restricted, double parentRadius) {
    Level level = level(parent.level.index - 1);
    CoarseModel model = new CoarseModel(parent, level, restricted);
    Point point = model.origin;
    double[] total = new double[restricted.length];
    double decrease = 0;
    double totalNorm = 0;
    double levelRadius = parentRadius;
    int stages = level.index == 0 ? 1 : 2 * options.recursions + 1;
    for (int trial = 0, stage = 0;
        trial < MAX_TRIALS && stage < stages && model.isFinite();
        trial++) {
      levelRadius = Math.min(levelRadius, parentRadius - totalNorm);
      Move move = move(point, levelRadius, stage % 2 == 1);
      Point next = model.after(point, move.step());
      double reduction = model.reduction(point, next, move.step());
      double ratio = move.decrease() > 0 ? reduction / move.decrease() : 0;
      levelRadius = RULE.next(levelRadius, move.norm(), ratio);
      if (RULE.accepts(ratio)) {
        point = next;
        decrease += reduction;
        stage++;
        Vectors.addScaled(1, move.step(), total);
        totalNorm = Math.sqrt(SparseMatrices.form(level.metric, total, total));
        if (totalNorm > NEAR_BOUNDARY * parentRadius || Tolerance.of(run).isMetBy(point.gradient)) {
          break;
        }
      }
    }
    return new Move(total, totalNorm, decrease);
  }

  /**
   * A view of the run for a coarser level's Hessian: it has that level's problem, and counts no
   * work.
   */
  private Run<Objective> uncounted(Objective problem) {
    return new ForwardingRun(run) {
      @Override
      public Objective problem() {
        return problem;
      }

      @Override
      public double evaluate(Objective objective, double[] point, double[] gradientAt) {
        poll();
        return objective.evaluate(point, gradientAt);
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

  /** The matrices and the smoother of one level, kept for the whole run. */
  private final class Level {
    final int index;
    final DMatrixSparseCSC metric;

    /** The prolongation to the level above; the identity at the top. */
    final DMatrixSparseCSC toFiner;

    private @Nullable SparseHessian problemHessian;
    private @Nullable GaussSeidel smoother;
    private @Nullable DMatrixSparseCSC lastFine;
    private @Nullable DMatrixSparseCSC lastProduct;

    Level(int index) {
      this.index = index;
      toFiner =
          index == top
              ? CommonOps_DSCC.identity(x.length)
              : SparseMatrices.of(hierarchy.prolongation(index + 1), run::poll);
      metric = index == top ? toFiner : SparseMatrices.galerkin(level(index + 1).metric, toFiner);
    }

    Objective problem() {
      return hierarchy.problem(index).orElseThrow();
    }

    DMatrixSparseCSC hessian(double[] point, double[] gradientAt) {
      if (problemHessian == null) {
        Run<Objective> on = index == top ? run : uncounted(problem());
        problemHessian =
            new SparseHessian(on, hierarchy.grid(index).map(Box::of).filter(Box::isUniform));
      }
      return problemHessian.at(point, gradientAt);
    }

    /** PᵀHP, formed again only when H is another matrix. */
    DMatrixSparseCSC galerkin(DMatrixSparseCSC fine) {
      if (lastProduct == null || fine != lastFine) {
        lastFine = fine;
        lastProduct = SparseMatrices.galerkin(fine, toFiner);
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
      return GaussSeidel.lines(options.sweeps, box);
    }
  }

  /** A point of a level's model, with the model's derivatives there. */
  private static final class Point {
    final Level level;
    final double[] x;
    final double[] gradient;

    /**
     * The gradient of the level's problem at x, for a first-order model; else that of the model.
     */
    double[] problemGradient;

    double problemValue;
    private @Nullable DMatrixSparseCSC hessian;

    Point(Level level, double[] x, double[] gradient, @Nullable DMatrixSparseCSC hessian) {
      this.level = level;
      this.x = x;
      this.gradient = gradient;
      this.hessian = hessian;
      problemGradient = gradient;
    }

    DMatrixSparseCSC hessian() {
      if (hessian == null) {
        hessian = level.hessian(x, problemGradient);
      }
      return hessian;
    }
  }

  /** The Galerkin or the first-order model of a point on the next coarser level. */
  private final class CoarseModel {
    final Point origin;

    /** The linear term v that makes the coarse problem's gradient the restricted one. */
    private final double[] linear;

    CoarseModel(Point parent, Level level, double[] restricted) {
      linear = new double[restricted.length];
      if (options.firstOrder) {
        origin = evaluated(level, hierarchy.coarsen(level.index + 1, parent.x));
        Vectors.combine(1, restricted, -1, origin.problemGradient, linear);
        Vectors.copy(restricted, origin.gradient);
      } else {
        origin = new Point(level, linear, restricted, level.galerkin(parent.hessian()));
      }
    }

    boolean isFinite() {
      return Double.isFinite(origin.problemValue + Vectors.maxAbs(linear));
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

    /**
     * The actual reduction. The trapezoidal rule on the gradients is exact for a quadratic, and
     * replaces the difference of values where that is lost to rounding.
     */
    double reduction(Point from, Point to, double[] s) {
      double byGradients = -(Vectors.dot(from.gradient, s) + Vectors.dot(to.gradient, s)) / 2;
      double byValues = from.problemValue - to.problemValue - Vectors.dot(linear, s);
      boolean lostToRounding = Math.abs(byValues) <= VALUE_NOISE * Math.abs(from.problemValue);
      return !options.firstOrder || lostToRounding
          ? byGradients
          : Double.isFinite(byGradients) ? byValues : 0;
    }

    private Point evaluated(Level level, double[] y) {
      Point point = new Point(level, y, new double[y.length], null);
      point.problemGradient = new double[y.length];
      point.problemValue = level.problem().evaluate(y, point.problemGradient);
      Vectors.combine(1, point.problemGradient, 1, linear, point.gradient);
      return point;
    }
  }
}
