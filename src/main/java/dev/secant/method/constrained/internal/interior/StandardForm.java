package dev.secant.method.constrained.internal.interior;

import org.ejml.data.DMatrixSparseCSC;

/**
 * The problem min f(v) subject to c(v) = 0 and lower ≤ v ≤ upper (1), with the Lagrangian f - yᵀc.
 *
 * <p>The first variables are the core. Each of the others, such as a slack, occurs in one row with
 * the coefficient ±1 and is separable in f, so the KKT system can eliminate it.
 */
abstract class StandardForm {
  final double[] lower;
  final double[] upper;

  /** The row and the coefficient of each variable after the core. */
  final int[] slackRows;

  final double[] slackSigns;

  /** A diagonal term of the Hessian, beside that of the core. */
  final double[] diagonal;

  StandardForm(int size, int slacks) {
    lower = new double[size];
    upper = new double[size];
    slackRows = new int[slacks];
    slackSigns = new double[slacks];
    diagonal = new double[size];
  }

  /** The scaled problem, which holds the derivatives by the core variables. */
  abstract ScaledProblem core();

  final int size() {
    return lower.length;
  }

  /** Sets the point's value and residuals. Returns whether they are finite. */
  abstract boolean evaluate(Point point);

  /**
   * Sets the gradient and the Jacobian at the point last evaluated. Returns whether they are
   * finite.
   */
  abstract boolean differentiate(Point point);

  /** Sets the Hessian of the Lagrangian at the point last differentiated. */
  abstract void assembleHessian(Point point);

  /** Says that the barrier parameter has changed. Returns whether f has changed with it. */
  boolean setBarrier(double mu) {
    return false;
  }

  /** Sets the point's gradient of the Lagrangian, without the terms of the bounds. */
  final void findLagrangianGradient(Point point) {
    DMatrixSparseCSC jacobian = core().jacobian;
    int core = jacobian.numCols;
    for (int j = 0; j < core; j++) {
      double sum = point.gradient[j];
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        sum -= jacobian.nz_values[k] * point.y[jacobian.nz_rows[k]];
      }
      point.lagrangian[j] = sum;
    }
    for (int e = 0; e < slackRows.length; e++) {
      point.lagrangian[core + e] = point.gradient[core + e] - slackSigns[e] * point.y[slackRows[e]];
    }
  }

  /**
   * Adds the terms of the variables after the core to the residuals, and sets the infeasibility.
   */
  final boolean addSlacks(Point point) {
    int core = size() - slackRows.length;
    for (int e = 0; e < slackRows.length; e++) {
      point.residuals[slackRows[e]] += slackSigns[e] * point.v[core + e];
    }
    point.infeasibility = 0;
    for (double residual : point.residuals) {
      point.infeasibility += Math.abs(residual);
    }
    return Double.isFinite(point.infeasibility) && Double.isFinite(point.value);
  }
}
