package dev.secant.method.constrained.internal.interior;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.interior.KktMatrix.Outcome;
import java.util.Arrays;

/**
 * The Newton system of a barrier problem (13), with the inertia correction of Algorithm IC (3.1).
 */
final class KktSystem {
  private static final double FIRST_SHIFT = 1e-4;
  private static final double LEAST_SHIFT = 1e-20;
  private static final double LARGEST_SHIFT = 1e40;

  /** δ_c is this times μ^¼. */
  private static final double ROW_SHIFT = 1e-8;

  /** After this many singular matrices in a row, the constraints are taken to be dependent. */
  private static final int DEPENDENT_AFTER = 3;

  /** Multipliers that jump this often without δ_c are believed. */
  private static final int MOST_JUMPS = 10;

  /**
   * An unshifted step that is this many times longer than the point comes from a pivot of noise.
   */
  private static final double ABSURD_STEP = 1e10;

  /** A relative shift is the plain one for scaled variables up to this size. */
  private static final double LARGE = 10;

  /** A first estimate of the multipliers beyond this is discarded (3.6). */
  private static final double LARGEST_FIRST_MULTIPLIER = 1e3;

  private final StandardForm form;
  private final KktMatrix matrix;
  private final int core;
  private final double[] diagonal;
  private final double[] rowDiagonal;
  private final double[] right;

  /** δ_w of the last factorisation, and the last that was not 0. */
  double shift;

  double lastShift;

  /** δ_c of the last factorisation. */
  double rowShift;

  int singularInARow;

  /** Every δ_w is at least this, to stop the steps from wandering among many solutions. */
  double leastShift;

  /** Whether δ_w holds back relative changes, and so lets large variables move faster. */
  boolean relativeShifts;

  private int jumps;

  KktSystem(StandardForm form, KktMatrix matrix) {
    this.form = form;
    this.matrix = matrix;
    core = form.size() - form.slackRows.length;
    diagonal = new double[form.size()];
    right = new double[form.size()];
    rowDiagonal = new double[form.core().rows.length];
  }

  /** Finds the Newton step with the least shifts that make it a descent direction, if any do. */
  boolean findStep(Point at, double mu, Direction step) {
    shift = leastShift;
    rowShift = singularInARow >= DEPENDENT_AFTER ? ROW_SHIFT * Math.pow(mu, 0.25) : 0;
    while (shift <= LARGEST_SHIFT) {
      Outcome outcome = factorize(at);
      if (outcome == Outcome.CORRECT) {
        boolean solved = solve(at, mu, at.residuals, step);
        if (solved && shift == 0 && step.relativeLength(at, core) > ABSURD_STEP) {
          outcome = Outcome.NEGATIVE_CURVATURE;
        } else if (solved) {
          lastShift = shift > 0 ? shift : lastShift;
          singularInARow = rowShift > 0 ? singularInARow + 1 : 0;
          return true;
        } else if (matrix.pivotMoreStrictly()) {
          continue;
        }
      }
      if (outcome != Outcome.NEGATIVE_CURVATURE && rowShift == 0 && form.core().ownRows > 0) {
        rowShift = ROW_SHIFT * Math.pow(mu, 0.25);
      } else if (shift == leastShift) {
        shift = lastShift == 0 ? FIRST_SHIFT : Math.max(LEAST_SHIFT, lastShift / 3);
        shift = Math.max(shift, 8 * leastShift);
      } else {
        shift *= lastShift == 0 || shift > 1e5 * lastShift ? 100 : 8;
      }
    }
    return false;
  }

  /** Factorises the matrix at a point with the current shifts. */
  Outcome factorize(Point at) {
    int own = form.core().ownVariables;
    for (int j = 0; j < diagonal.length; j++) {
      diagonal[j] =
          at.barrierCurvature(j) + form.diagonal[j] + (j < own || j >= core ? shiftOf(at, j) : 0);
    }
    return factorize(1, rowShift);
  }

  /** The shift of one variable. */
  double shiftOf(Point at, int j) {
    return relativeShifts ? shift / Math.max(1, at.v[j] * at.v[j] / (LARGE * LARGE)) : shift;
  }

  private Outcome factorize(double hessianWeight, double ownRowShift) {
    Arrays.fill(rowDiagonal, 0);
    Arrays.fill(rowDiagonal, 0, form.core().ownRows, ownRowShift);
    for (int e = 0; e < form.slackRows.length; e++) {
      rowDiagonal[form.slackRows[e]] += 1 / diagonal[core + e];
    }
    return matrix.factorize(hessianWeight, diagonal, rowDiagonal);
  }

  /** The step that removes the given residuals of the constraints, with the last factors. */
  boolean solve(Point at, double mu, double[] residuals, Direction step) {
    for (int j = 0; j < right.length; j++) {
      right[j] = -(at.lagrangian[j] + mu * at.barrierGradient(j));
    }
    boolean solved = solve(right, residuals, step);
    step.findBoundMultipliers(at, mu);
    return solved;
  }

  /** Solves (H + Σ)Δv - JᵀΔy = force and JΔv = -residuals, by eliminating the slacks. */
  boolean solve(double[] force, double[] residuals, Direction step) {
    System.arraycopy(force, 0, matrix.right, 0, core);
    for (int i = 0; i < residuals.length; i++) {
      matrix.right[core + i] = -residuals[i];
    }
    for (int e = 0; e < form.slackRows.length; e++) {
      matrix.right[core + form.slackRows[e]] -=
          form.slackSigns[e] * force[core + e] / diagonal[core + e];
    }
    boolean solved = matrix.solve();
    System.arraycopy(matrix.solution, 0, step.v, 0, core);
    for (int i = 0; i < residuals.length; i++) {
      step.y[i] = -matrix.solution[core + i];
    }
    for (int e = 0; e < form.slackRows.length; e++) {
      step.v[core + e] =
          (force[core + e] + form.slackSigns[e] * step.y[form.slackRows[e]]) / diagonal[core + e];
    }
    return solved;
  }

  /**
   * Whether the linearised constraints of a step had no solution, or almost none. Its Δy is then
   * their residual over δ_c, which says nothing about the multipliers and would ruin the next
   * Hessian.
   */
  boolean wasInconsistent(Point from, Direction step) {
    double change = Vectors.maxAbs(step.y);
    double before = Math.max(Vectors.maxAbs(from.y), Vectors.maxAbs(from.gradient));
    if (!(change > 1e2 * Math.max(LARGEST_FIRST_MULTIPLIER, before))) {
      return false;
    }
    double residual = Vectors.maxAbs(from.residuals);
    return rowShift * change > 1e-3 * residual
        || (change > 1e6 * Math.max(1, before) && residual > 1e-2 && jumps++ < MOST_JUMPS);
  }

  /** Sets the multipliers y that minimise the dual residual (36), or zeros if they are large. */
  void estimateMultipliers(Point at, Direction work) {
    Arrays.fill(at.y, 0);
    if (form.core().ownRows == 0) {
      return;
    }
    Arrays.fill(diagonal, 1);
    for (int j = 0; j < right.length; j++) {
      right[j] = at.zLower[j] - at.zUpper[j] - at.gradient[j];
    }
    if (Vectors.maxAbs(right) > 0
        && factorize(0, ROW_SHIFT) == Outcome.CORRECT
        && solve(right, at.y, work)
        && Vectors.maxAbs(work.y) <= LARGEST_FIRST_MULTIPLIER) {
      Vectors.copy(work.y, at.y);
    }
  }
}
