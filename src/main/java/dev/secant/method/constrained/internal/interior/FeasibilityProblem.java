package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;

/**
 * The problem of the restoration phase: to make the residuals small, near a reference point.
 *
 * <p>In the 1-norm it is (30), min ρΣ(p + n) + ζ/2 ‖D(v - v_R)‖² subject to c(v) - p + n = 0 and p,
 * n ≥ 0. In the 2-norm it is min ρ/2 ‖r‖²/‖r₀‖∞ + ζ/2 ‖D(v - v_R)‖² subject to c(v) - r = 0.
 */
final class FeasibilityProblem extends StandardForm {
  /** ρ. */
  private static final double PENALTY = 1000;

  final boolean leastSquares;

  private final ScaledProblem problem;
  private final double[] reference;

  /** The number of the problem's own variables, slacks included. */
  private final int inner;

  FeasibilityProblem(ScaledProblem problem, Point from, boolean leastSquares) {
    super(
        problem.size() + (leastSquares ? 1 : 2) * problem.ownRows,
        problem.slackRows.length + (leastSquares ? 1 : 2) * problem.ownRows);
    this.problem = problem;
    this.leastSquares = leastSquares;
    inner = problem.size();
    reference = from.v.clone();
    int slacks = problem.slackRows.length;
    System.arraycopy(problem.lower, 0, lower, 0, inner);
    System.arraycopy(problem.upper, 0, upper, 0, inner);
    System.arraycopy(problem.slackRows, 0, slackRows, 0, slacks);
    System.arraycopy(problem.slackSigns, 0, slackSigns, 0, slacks);
    double largest = Math.max(Vectors.maxAbs(from.residuals), Double.MIN_NORMAL);
    for (int k = 0; k < size() - inner; k++) {
      slackRows[slacks + k] = k % problem.ownRows;
      slackSigns[slacks + k] = k < problem.ownRows ? -1 : 1;
      lower[inner + k] = leastSquares ? Double.NEGATIVE_INFINITY : 0;
      upper[inner + k] = Double.POSITIVE_INFINITY;
      diagonal[inner + k] = leastSquares ? PENALTY / largest : 0;
    }
  }

  /** The first point, at the variables of a point of the problem. */
  Point start(Point from, double mu) {
    Point start = new Point(this);
    start.copyState(from);
    Arrays.fill(start.y, 0);
    for (int j = 0; j < inner; j++) {
      start.zLower[j] = Math.min(PENALTY, start.zLower[j]);
      start.zUpper[j] = Math.min(PENALTY, start.zUpper[j]);
    }
    absorbResiduals(start, from.residuals, mu);
    return start;
  }

  /** Gives p and n, or r, their best values for these residuals of the problem (33, 34). */
  void absorbResiduals(Point point, double[] residuals, double mu) {
    for (int k = 0; k < size() - inner; k++) {
      int j = inner + k;
      double residual = (k < problem.ownRows ? 1 : -1) * residuals[k % problem.ownRows];
      double half = mu / (2 * PENALTY);
      double root = Math.hypot(half, residual / 2);
      double positivePart =
          half + (residual > 0 ? residual / 2 + root : half * half / (root - residual / 2));
      point.v[j] = leastSquares ? residual : positivePart;
      point.toLower[j] = point.v[j] - lower[j];
      point.toUpper[j] = Double.POSITIVE_INFINITY;
      point.zLower[j] = mu / point.toLower[j];
    }
  }

  @Override
  ScaledProblem core() {
    return problem;
  }

  @Override
  boolean setBarrier(double mu) {
    for (int j = 0; j < inner; j++) {
      boolean intermediate = j >= problem.ownVariables && j < problem.columns.length;
      diagonal[j] = intermediate ? 0 : Math.sqrt(mu) / Math.max(1, reference[j] * reference[j]);
    }
    return true;
  }

  @Override
  boolean evaluate(Point point) {
    problem.evaluateCore(point);
    boolean defined = Double.isFinite(point.value);
    point.value = 0;
    for (int j = 0; j < size(); j++) {
      double distance = point.v[j] - (j < inner ? reference[j] : 0);
      point.value += 0.5 * diagonal[j] * distance * distance + linearCost(j) * distance;
    }
    return addSlacks(point) && defined;
  }

  private double linearCost(int j) {
    return j < inner || leastSquares ? 0 : PENALTY;
  }

  @Override
  boolean differentiate(Point point) {
    boolean finite = problem.differentiate(point);
    for (int j = 0; j < size(); j++) {
      point.gradient[j] =
          diagonal[j] * (point.v[j] - (j < inner ? reference[j] : 0)) + linearCost(j);
    }
    return finite;
  }

  @Override
  void assembleHessian(Point point) {
    problem.assembleHessian(0, point.y);
  }

  /** Sets a point of the problem from one of this form, which must be the last evaluated. */
  void project(Point from, Point to) {
    to.copyState(from);
    to.value = problem.scaling.objective() * problem.userValue;
    problem.findResiduals(to);
    problem.addSlacks(to);
  }
}
