package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.interior.FilterLineSearch.Reference;
import java.util.Arrays;

/** The restoration phase (3.3): the barrier method itself, on the problem of being feasible. */
final class Restoration {
  /** κ_resto: the phase ends only once the infeasibility has fallen by this factor. */
  private static final double DECREASE = 0.9;

  /** In the 2-norm the phase follows a failure, so it goes much further. */
  private static final double LEAST_SQUARES_DECREASE = 1e-3;

  /** The scaled optimality error at which the infeasibility counts as locally least. */
  private static final double TOLERANCE = 1e-8;

  private static final double LEAST_MU = 1e-20;

  /** The phase is stuck if the infeasibility stays within this fraction for this many steps. */
  private static final double LEVEL = 1e-6;

  private static final int MOST_LEVEL_STEPS = 30;

  /** How a step of the phase ended. */
  enum Outcome {
    UNDER_WAY,
    /** The main method has a new point, and can go on. */
    RESTORED,
    /** The infeasibility is at a stationary point. */
    STATIONARY,
    FAILED
  }

  final BarrierMethod method;
  final FeasibilityProblem form;

  /** The current point as one of the problem itself. */
  final Point projected;

  private final BarrierMethod main;
  private final Reference entry;
  private boolean justFailed;
  private double level;
  private int levelSteps;

  /** Begins at the main method's point, whose residuals must be up to date. */
  Restoration(BarrierMethod main, KktMatrix matrix, boolean leastSquares) {
    this.main = main;
    Point from = main.point;
    ScaledProblem problem = main.form.core();
    entry = new Reference(from.infeasibility, from.merit(main.mu), 0);
    main.search.filter.add(entry.theta(), entry.phi());
    double mu = Math.max(main.mu, Vectors.maxAbs(from.residuals));
    form = new FeasibilityProblem(problem, from, leastSquares);
    method = new BarrierMethod(form, matrix, form.start(from, mu), mu);
    method.leastMu = LEAST_MU;
    method.search.typicalInfeasibility = 1e2 * Math.max(1, from.infeasibility);
    problem.resetApproximation();
    method.setBarrier(mu);
    projected = new Point(problem);
    form.project(method.point, projected);
  }

  Outcome step() {
    boolean moved = method.iterate();
    form.project(method.point, projected);
    if (!moved && !justFailed) {
      justFailed = true;
      form.absorbResiduals(method.point, projected.residuals, method.mu);
      method.setBarrier(method.mu);
      return Outcome.UNDER_WAY;
    }
    justFailed = !moved;
    if (moved && !method.isTentative() && isAcceptable()) {
      handBack();
      return Outcome.RESTORED;
    }
    double error = method.point.error(0, 0);
    if (Math.abs(projected.infeasibility - level) > LEVEL * level) {
      level = projected.infeasibility;
      levelSteps = 0;
    }
    boolean stuck =
        !moved
            || ++levelSteps > MOST_LEVEL_STEPS
            || (method.tinySteps > 1 && method.mu <= LEAST_MU);
    // The pull towards the reference point is √μ, and must be small beside the infeasibility.
    boolean solved =
        error <= TOLERANCE
            && method.mu <= Math.max(LEAST_MU, 1e-10 * Math.min(1, projected.infeasibility));
    if (solved || (stuck && error <= Math.sqrt(TOLERANCE))) {
      return Outcome.STATIONARY;
    }
    return stuck ? Outcome.FAILED : Outcome.UNDER_WAY;
  }

  private boolean isAcceptable() {
    double theta = projected.infeasibility;
    if (form.leastSquares) {
      return theta <= LEAST_SQUARES_DECREASE * entry.theta();
    }
    return theta <= DECREASE * entry.theta()
        && main.search.filter.accepts(theta, projected.merit(main.mu));
  }

  /** The bounds' multipliers move as if the whole phase had been one Newton step. */
  void handBack() {
    Point before = main.point;
    Direction whole = main.step;
    Vectors.combine(1, projected.v, -1, before.v, whole.v);
    Arrays.fill(whole.y, 0);
    whole.findBoundMultipliers(before, main.mu);
    projected.moveMultipliers(before, 0, whole.longestDual(before, main.tau()), whole, main.mu);
    if (Math.max(Vectors.maxAbs(projected.zLower), Vectors.maxAbs(projected.zUpper)) > 1e3) {
      Arrays.setAll(projected.zLower, j -> Math.signum(projected.zLower[j]));
      Arrays.setAll(projected.zUpper, j -> Math.signum(projected.zUpper[j]));
    }
    Arrays.fill(projected.y, 0);
    before.copyState(projected);
    main.form.core().resetApproximation();
    main.refresh();
  }
}
