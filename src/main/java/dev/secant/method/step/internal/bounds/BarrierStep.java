package dev.secant.method.step.internal.bounds;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.step.internal.subproblem.NewtonSolver;
import dev.secant.problem.Bounds;
import java.util.Arrays;

/**
 * Predicts the active set of a convex model within a box, by primal-dual path following (Nocedal
 * and Wright, section 16.6). Active-set rounds free one layer of an obstacle's contact region each;
 * the number of solves here hardly depends on the mesh.
 */
final class BarrierStep {
  private static final int MOST_ITERATIONS = 40;

  /** The fall of the mean complementarity at which the active set is read off. */
  private static final double REDUCTION = 1e-12;

  /** The fraction of the way to the boundary that a step may go. */
  private static final double TO_BOUNDARY = 0.995;

  /** The relative accuracy of each solve. */
  private static final double TOLERANCE = 1e-3;

  private final Bounds bounds;
  private final NewtonSolver solver;
  private final ActiveSet fixed;
  private final int size;

  /**
   * For the lower and the upper side: slacks, which are infinite without a bound, and multipliers.
   */
  private final double[][] slack;

  private final double[][] multiplier;

  /** The product of the predictor's changes in a slack and its multiplier. */
  private final double[][] secondOrder;

  private final double[] step;
  private final double[] move;
  private final double[] gradient;
  private final double[] work;
  private int pairs;

  BarrierStep(Bounds bounds, NewtonSolver solver) {
    this.bounds = bounds;
    this.solver = solver;
    size = bounds.size();
    fixed = new ActiveSet(size);
    slack = new double[2][size];
    multiplier = new double[2][size];
    secondOrder = new double[2][size];
    step = new double[size];
    move = new double[size];
    gradient = new double[size];
    work = new double[size];
  }

  /**
   * Fills a point near the minimiser of the model at x, exactly on the bounds that seem active.
   * Returns false if the system cannot take a barrier term or the model is not convex.
   */
  boolean solve(double[] x, double[] gradientAtX, double[] point) {
    if (!solver.system().setAddedDiagonal(null)) {
      return false;
    }
    try {
      if (!start(x, gradientAtX)) {
        return false;
      }
      double enough = REDUCTION * complementarity(0, 0, 0);
      for (int k = 0; k < MOST_ITERATIONS && complementarity(0, 0, 0) > enough; k++) {
        if (!iterate(x, gradientAtX, point)) {
          return false;
        }
      }
      return true;
    } finally {
      solver.system().setAddedDiagonal(null);
    }
  }

  /** The Newton step without bounds gives the scales of the slacks and the multipliers. */
  private boolean start(double[] x, double[] gradientAtX) {
    for (int i = 0; i < size; i++) {
      fixed.setHeld(i, bounds.lower(i) == bounds.upper(i));
      work[i] = fixed.isHeld(i) ? 0 : -gradientAtX[i];
    }
    if (!solver.solve(work, fixed, TOLERANCE, move)) {
      return false;
    }
    double energy = Vectors.dot(work, move) / size;
    double length = 0;
    for (int i = 0; i < size; i++) {
      length += Math.abs(solver.system().diagonal(i)) * move[i] * move[i] / size;
    }
    pairs = 0;
    for (int i = 0; i < size; i++) {
      double below = x[i] - bounds.lower(i);
      double above = bounds.upper(i) - x[i];
      double margin =
          Math.min(Math.sqrt(length / Math.abs(solver.system().diagonal(i))), (below + above) / 2);
      step[i] = below < margin ? margin - below : above < margin ? above - margin : 0;
      slack[0][i] = fixed.isHeld(i) ? Double.POSITIVE_INFINITY : below + step[i];
      slack[1][i] = fixed.isHeld(i) ? Double.POSITIVE_INFINITY : above - step[i];
      for (int side = 0; side < 2; side++) {
        multiplier[side][i] = energy / slack[side][i];
        pairs += isBounded(side, i) ? 1 : 0;
      }
    }
    return pairs > 0 && energy > 0 && Vectors.firstNonFinite(step) < 0;
  }

  /** One of Mehrotra's predictor-corrector steps, with two solves of one matrix. */
  private boolean iterate(double[] x, double[] gradientAtX, double[] point) {
    solver.system().setAddedDiagonal(null);
    solver.multiply(step, gradient);
    Vectors.addScaled(1, gradientAtX, gradient);
    Arrays.setAll(work, i -> multiplier[0][i] / slack[0][i] + multiplier[1][i] / slack[1][i]);
    solver.system().setAddedDiagonal(work);
    Arrays.fill(secondOrder[0], 0);
    Arrays.fill(secondOrder[1], 0);
    if (!findMove(0)) {
      return false;
    }
    double mean = complementarity(0, 0, 0);
    double reached = complementarity(longest(0, false), longest(0, true), 0);
    double barrier = mean * Math.pow(Math.min(1, reached / mean), 3);
    for (int side = 0; side < 2; side++) {
      for (int i = 0; i < size; i++) {
        secondOrder[side][i] = slackChange(side, i) * multiplierChange(side, i, 0);
      }
    }
    if (!findMove(barrier)) {
      return false;
    }
    advance(x, barrier, point);
    return true;
  }

  private boolean findMove(double barrier) {
    for (int i = 0; i < size; i++) {
      double push =
          (barrier - secondOrder[0][i]) / slack[0][i] - (barrier - secondOrder[1][i]) / slack[1][i];
      work[i] = fixed.isHeld(i) ? 0 : push - gradient[i];
    }
    return solver.solve(work, fixed, TOLERANCE, move);
  }

  /** A bound seems active if its slack falls faster than its multiplier (Tapia's indicator). */
  private void advance(double[] x, double barrier, double[] point) {
    double primal = TO_BOUNDARY * longest(barrier, false);
    double dual = TO_BOUNDARY * longest(barrier, true);
    for (int i = 0; i < size; i++) {
      step[i] += primal * move[i];
      point[i] = bounds.clamp(i, x[i] + step[i]);
      for (int side = 0; side < 2; side++) {
        double change = multiplierChange(side, i, barrier);
        if (isBounded(side, i)
            && slackChange(side, i) / slack[side][i] < change / multiplier[side][i]) {
          point[i] = side == 0 ? bounds.lower(i) : bounds.upper(i);
        }
        multiplier[side][i] += dual * change;
        slack[side][i] += primal * slackChange(side, i);
      }
    }
  }

  private boolean isBounded(int side, int i) {
    return slack[side][i] < Double.POSITIVE_INFINITY;
  }

  private double slackChange(int side, int i) {
    return side == 0 ? move[i] : -move[i];
  }

  private double multiplierChange(int side, int i, double barrier) {
    double z = multiplier[side][i];
    return (barrier - secondOrder[side][i] - z * slackChange(side, i)) / slack[side][i] - z;
  }

  /** The longest step up to 1 that keeps the slacks, or the multipliers, positive. */
  private double longest(double barrier, boolean dual) {
    double length = 1;
    for (int side = 0; side < 2; side++) {
      for (int i = 0; i < size; i++) {
        double change = dual ? multiplierChange(side, i, barrier) : slackChange(side, i);
        double room = dual ? multiplier[side][i] : slack[side][i];
        length = room + length * change < 0 ? -room / change : length;
      }
    }
    return length;
  }

  /** The mean product of a slack and its multiplier after steps of these lengths. */
  private double complementarity(double primal, double dual, double barrier) {
    double sum = 0;
    for (int side = 0; side < 2; side++) {
      for (int i = 0; i < size; i++) {
        if (isBounded(side, i)) {
          sum +=
              (slack[side][i] + primal * slackChange(side, i))
                  * (multiplier[side][i] + dual * multiplierChange(side, i, barrier));
        }
      }
    }
    return sum / pairs;
  }
}
