package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.Scaling;
import dev.secant.method.constrained.internal.verdict.KktError;
import dev.secant.method.internal.Saved;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The barrier method from one start in one scaling, with its measures of convergence in the user's
 * units. A run makes another attempt when this one fails, or after leaving a saddle point.
 */
final class Attempt {
  /** μ₀, and the margin κ₁ by which a start is moved inside its bounds (3.6). */
  static final double FIRST_MU = 0.1;

  static final double FIRST_MARGIN = 1e-2;

  /** No point counts as converged at a larger μ, and μ may always fall to a thousandth of it. */
  private static final double LAST_MU = 1e-8;

  /** A step that changes the objective by this fraction of its terms follows a set of solutions. */
  private static final double NEGLIGIBLE_GAIN = 1e-12;

  /**
   * A step that gains more than this fraction of the objective must be a thousand times shorter.
   */
  static final double SMALL_GAIN = 1e-9;

  /**
   * Where the test holds but the gradient or μ still looks large in the user's units, a few more
   * steps often bring it down to its rounding error. That changes no verdict.
   */
  private static final double SMALL_RESIDUAL = 1e-4;

  private static final int MOST_EXTRA_STEPS = 4;

  /** The range of the least δ_w, for iterates that wander among many solutions. */
  private static final double FIRST_DAMPING = 1e-6;

  private static final double LARGEST_DAMPING = 1e-2;

  /** Multipliers this many times the gradient suggest that the feasible set has no interior. */
  private static final double EXPLODING = 1e7;

  /** The relaxed test applies after this many iterations that do not improve the strict one. */
  private static final int PATIENCE = 12;

  final ScaledProblem problem;
  final KktMatrix matrix;
  final BarrierMethod method;
  final KktError test;

  /** The multipliers in the user's units. */
  final double[] y;

  /** The strict measure together with the length of the last Newton step. */
  double error = Double.POSITIVE_INFINITY;

  private final boolean hasBounds;
  private double lastLength = Double.POSITIVE_INFINITY;
  private double leastError = Double.POSITIVE_INFINITY;
  private double leastValue = Double.POSITIVE_INFINITY;
  private int sinceProgress;
  private int extraSteps;

  /** The factor by which μ may fall further than usual, to shrink a relaxation. */
  private double deepening = 1;

  private int lingered;
  private double lingeringError = Double.POSITIVE_INFINITY;
  private double lingeringValue = Double.POSITIVE_INFINITY;
  private int multiplierResets;

  private Attempt(ScaledProblem problem, Point start, double mu, Runnable poll) {
    this.problem = problem;
    matrix = new KktMatrix(problem, poll);
    method = new BarrierMethod(problem, matrix, start, mu);
    test = new KktError(problem.model, problem.scaling);
    y = new double[problem.model.rows];
    hasBounds = Vectors.maxAbs(start.zLower) + Vectors.maxAbs(start.zUpper) > 0;
    problem.resetApproximation();
  }

  /**
   * Begins just inside the bounds near x; null if the functions are not smooth there.
   *
   * @param leastSizes those at the first start, since a later point's tiny entries may be zeros
   */
  static @Nullable Attempt at(
      LiftedModel model, double[] x, double[] leastSizes, double mu, Runnable poll) {
    double margin = FIRST_MARGIN * Math.min(1, mu / FIRST_MU);
    double[] z = Arrays.copyOf(x, model.size);
    double[] sizes = Scaling.ofVariables(model, z);
    for (int j = 0; j < model.variables; j++) {
      sizes[j] = Math.max(sizes[j], Math.min(1, leastSizes[j]));
      z[j] =
          model.isFixed(j)
              ? z[j]
              : Point.pushInside(z[j], model.lower[j], model.upper[j], margin, sizes[j]);
    }
    if (!Double.isFinite(model.evaluate(z))
        || Vectors.firstNonFinite(model.values) >= 0
        || !model.differentiate()) {
      return null;
    }
    ScaledProblem problem = ScaledProblem.of(model, Scaling.of(model, sizes), z);
    Attempt attempt = new Attempt(problem, place(problem, z, margin, mu), mu, poll);
    return attempt.method.begin() ? attempt : null;
  }

  /**
   * Begins at another method's solution, where the model was last evaluated, with its multipliers.
   */
  static @Nullable Attempt beside(
      LiftedModel model, Scaling scaling, double[] z, double[] y, double mu, Runnable poll) {
    ScaledProblem problem = ScaledProblem.of(model, scaling, z);
    Point start = place(problem, z, mu, mu);
    Arrays.setAll(start.y, i -> y[problem.rows[i]] * scaling.objective() / problem.rowFactor(i));
    Attempt attempt = new Attempt(problem, start, mu, poll);
    if (!attempt.method.refresh()) {
      return null;
    }
    for (int j = 0; j < problem.size(); j++) {
      // A bound holds a variable as firmly as the gradient presses on it.
      start.zLower[j] =
          start.toLower[j] < Math.sqrt(mu) ? Math.max(mu, start.lagrangian[j]) : start.zLower[j];
      start.zUpper[j] =
          start.toUpper[j] < Math.sqrt(mu) ? Math.max(mu, -start.lagrangian[j]) : start.zUpper[j];
    }
    return attempt;
  }

  /** The multipliers of the bounds are 1 at the first μ, and central at a smaller one. */
  private static Point place(ScaledProblem problem, double[] z, double margin, double mu) {
    Point start = new Point(problem);
    int core = problem.columns.length;
    for (int j = 0; j < core; j++) {
      start.place(j, z[problem.columns[j]] / problem.unit(j), margin);
    }
    problem.findResiduals(start);
    for (int e = 0; e < problem.slackRows.length; e++) {
      start.place(core + e, start.residuals[problem.slackRows[e]], margin);
    }
    problem.addSlacks(start);
    for (int j = 0; mu < FIRST_MU && j < problem.size(); j++) {
      start.zLower[j] = mu / start.toLower[j];
      start.zUpper[j] = mu / start.toUpper[j];
    }
    return start;
  }

  /** Measures the main method's point, after a step to it. */
  void measure() {
    measureFirstOrder();
    Point point = method.point;
    double factor = problem.scaling.objective();
    double length = method.step.relativeLength(point, problem.ownVariables);
    double energy = method.stepEnergy();
    double size = factor * test.firstOrderScale;
    boolean gainless = energy <= NEGLIGIBLE_GAIN * size + 10 * Math.ulp(point.value);
    boolean gainsLittle = energy <= SMALL_GAIN * (size + Math.abs(point.value));
    boolean settled =
        test.scale == 0 || (gainless && (length > 0.9 * lastLength || problem.size() > 1000));
    error = Math.max(test.strict, settled ? 0 : gainsLittle ? length : 1e3 * length);
    if (method.system.shift > 0 && !gainless) {
      // A shifted step is shorter than Newton's, so the gradient must be at its rounding error.
      error = Math.max(error, 1e8 * test.stationarity);
    }
    lastLength = length;
    if (hasBounds && method.mu > LAST_MU && test.scale > 0) {
      error = Math.max(error, method.mu * KktError.TOLERANCE / LAST_MU);
    }
    double wantedMu = factor * Math.max(LAST_MU, NEGLIGIBLE_GAIN * test.firstOrderScale);
    boolean looksLarge =
        test.absolute > SMALL_RESIDUAL || (hasBounds && test.scale > 0 && method.mu > wantedMu);
    if (error <= KktError.TOLERANCE && looksLarge && extraSteps++ < MOST_EXTRA_STEPS) {
      error = 2 * KktError.TOLERANCE;
    }
    method.leastMu =
        Math.max(
            1e-40,
            deepening
                * Math.min(
                    (problem.relaxation > 0 ? 1e-5 : 1e-3) * LAST_MU,
                    0.1 * NEGLIGIBLE_GAIN * factor * test.scale));
    method.leastMu = Math.min(method.leastMu, wantedMu);
    boolean falls = point.value < leastValue - SMALL_GAIN * (size + Math.abs(point.value));
    if (error < 0.9 * leastError || falls || !holdsRelaxed()) {
      sinceProgress = 0;
      leastError = error;
      leastValue = point.value;
    } else {
      sinceProgress++;
    }
  }

  void measureFirstOrder() {
    Vectors.copy(problem.multipliers, y);
    test.measure(problem.z, y);
  }

  /**
   * Applies a remedy if the multipliers explode, or if the iterates have lingered near a solution,
   * at a small μ.
   */
  void unstick() {
    Point point = method.point;
    if (problem.relaxation == 0
        && hasBounds
        && Vectors.maxAbs(point.y) > EXPLODING * Math.max(1, Vectors.maxAbs(point.gradient))) {
      problem.relax(method.mu);
      method.setBarrier(method.mu);
    }
    double lagrangian = point.value - Vectors.dot(point.y, point.residuals);
    double size = problem.scaling.objective() * test.firstOrderScale + Math.abs(point.value);
    if (method.mu > LAST_MU
        || error < 0.5 * lingeringError
        || lagrangian < lingeringValue - 1e3 * SMALL_GAIN * size) {
      lingered = 0;
      lingeringError = error;
      lingeringValue = lagrangian;
    } else if (++lingered >= 2 * PATIENCE && !method.isTentative()) {
      lingered = 0;
      if (problem.relaxation > 0 && deepening > 1e-12) {
        deepening *= 1e-4;
      } else if (!resetsMultipliers()) {
        method.system.leastShift =
            Math.min(LARGEST_DAMPING, Math.max(FIRST_DAMPING, 100 * method.system.leastShift));
      }
    }
  }

  /** Resets huge multipliers at a feasible point, unless that has been tried. */
  boolean resetsMultipliers() {
    boolean resets =
        test.hasHugeMultipliers
            && test.infeasibility <= KktError.TOLERANCE
            && method.mu <= LAST_MU
            && multiplierResets++ < 2;
    if (resets) {
      method.resetMultipliers();
    }
    return resets;
  }

  /** Whether the relaxed test holds, at a μ that is small enough to trust it. */
  boolean holdsRelaxed() {
    return test.relaxed <= KktError.TOLERANCE
        && (method.mu <= LAST_MU || !hasBounds || test.scale == 0);
  }

  /** Whether the relaxed test holds, and the strict one has stopped improving. */
  boolean isDegenerate() {
    return sinceProgress >= PATIENCE;
  }

  void save(Map<String, double[]> saved) {
    List<double[]> state = method.point.state();
    Saved.putRows(saved, "point", state.toArray(double[][]::new), state.size());
    saved.put("filter", method.search.filter.save());
    saved.put("variableScales", problem.scaling.variables());
    saved.put("rowScales", problem.scaling.rows());
    saved.put(
        "barrier",
        new double[] {
          method.mu,
          problem.scaling.objective(),
          method.leastMu,
          method.system.lastShift,
          method.system.singularInARow,
          method.search.typicalInfeasibility,
          lastLength,
          fingerprint(problem.model),
          method.iterations,
          problem.relaxation
        });
    problem.model.approximation().save(saved);
  }

  /** Null if the state is that of other bounds or sides. */
  static @Nullable Attempt restored(
      LiftedModel model, double[] x, Map<String, double[]> saved, Runnable poll) {
    double[] numbers = saved.get("barrier");
    if (numbers == null || numbers[7] != fingerprint(model)) {
      return null;
    }
    Scaling scaling =
        new Scaling(
            Saved.require(saved, "variableScales"), Saved.require(saved, "rowScales"), numbers[1]);
    ScaledProblem problem = ScaledProblem.of(model, scaling, x);
    Point point = new Point(problem);
    double[][] state = Saved.rows(saved, "point");
    for (int k = 0; k < state.length; k++) {
      Vectors.copy(state[k], point.state().get(k));
    }
    Attempt attempt = new Attempt(problem, point, numbers[0], poll);
    BarrierMethod method = attempt.method;
    method.leastMu = numbers[2];
    method.system.lastShift = numbers[3];
    method.system.singularInARow = (int) numbers[4];
    method.search.typicalInfeasibility = numbers[5];
    method.search.filter.restore(Saved.require(saved, "filter"));
    attempt.lastLength = numbers[6];
    problem.relaxation = numbers[9];
    method.iterations = (int) numbers[8];
    model.approximation().restore(saved);
    return method.refresh() ? attempt : null;
  }

  private static int fingerprint(LiftedModel model) {
    return Arrays.deepHashCode(
        new double[][] {model.lower, model.upper, model.lowerSides, model.upperSides});
  }
}
