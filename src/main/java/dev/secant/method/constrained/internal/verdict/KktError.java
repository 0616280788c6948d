package dev.secant.method.constrained.internal.verdict;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.Scaling;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * How far a point and its multipliers are from the KKT conditions. Each residual is divided by the
 * size of the terms that cancel in it, so the units of variables, objective and constraints do not
 * matter. docs/constraints.md states the test.
 *
 * <p>A variable that tends to 0 has no size of its own. The strict measures give it a millionth of
 * its typical size, and the relaxed ones, for degenerate solutions, all of it.
 */
public final class KktError {
  /** The name of the test, and of its column in the history. */
  public static final String NAME = "kktError";

  public static final double TOLERANCE = 1e-6;

  /** Feasibility is thus held to 1e-9, or to 1e-8 when relaxed. */
  private static final double FEASIBILITY_WEIGHT = 1e3;

  private static final double RELAXED_FEASIBILITY_WEIGHT = 1e2;

  /** Stationarity is thus held to 1e-9, or to 1e-6 when relaxed. */
  private static final double STATIONARITY_WEIGHT = 1e3;

  /** What a residual could still gain is thus held to 1e-12 of the objective's terms. */
  private static final double GAIN_WEIGHT = 1e6;

  private static final double STRICT_FLOOR = 1e-6;

  /**
   * The least relaxed size of a scaled row, for one whose gradient vanishes, as that of xy at 0.
   */
  private static final double ROW_FLOOR = 1e-2;

  /** Multipliers this much larger than the objective's gradient no longer excuse a residual. */
  private static final double HUGE_MULTIPLIERS = 1e4;

  /** With such multipliers, the fraction of the objective's gradient that may be left over. */
  private static final double UNBALANCED = 1e-3;

  /** A variable within this fraction of its size from a bound that it presses on belongs on it. */
  private static final double ON_BOUND = 1e-9;

  /** The measures at the last point. */
  public double strict;

  public double relaxed;

  /** The relaxed measure of the Lagrangian's gradient alone. */
  public double stationarity;

  /** The largest entry of the projected gradient, over that of the objective if it exceeds 1. */
  public double absolute;

  public boolean hasHugeMultipliers;

  /** The relaxed measure of feasibility alone. */
  public double infeasibility;

  /**
   * The largest term of the objective's expansion about the point: with and without the Hessian.
   */
  public double scale;

  public double firstOrderScale;

  private final LiftedModel model;
  final double[] typical;
  private final double[] rowFactors;
  final double objectiveSize;
  private final double[] small;
  private final double[] large;
  private final double[] smallRows;
  private final double[] largeRows;
  private final double[] residuals;
  private final double[] terms;
  private double multiplierScale;

  /** A test with the typical sizes of a scaling. */
  public KktError(LiftedModel model, Scaling scaling) {
    this.model = model;
    typical = scaling.variables();
    rowFactors = scaling.rows();
    objectiveSize = 1 / scaling.objective();
    small = new double[model.size];
    large = new double[model.size];
    residuals = new double[model.size];
    terms = new double[model.size];
    smallRows = new double[model.rows];
    largeRows = new double[model.rows];
  }

  /** Measures feasibility alone, where the model was last evaluated and differentiated. */
  public void measureFeasibility(double[] z) {
    findSizes(z);
    strict = 0;
    infeasibility = 0;
    for (int i = 0; i < model.constraints; i++) {
      strict = Math.max(strict, FEASIBILITY_WEIGHT * ratio(violation(i), smallRows[i]));
      infeasibility = Math.max(infeasibility, relativeViolation(i));
    }
    relaxed = infeasibility;
  }

  /** The weighted violation of one constraint, to be compared with the tolerance. */
  public double relativeViolation(int constraint) {
    return RELAXED_FEASIBILITY_WEIGHT * ratio(violation(constraint), largeRows[constraint]);
  }

  /**
   * Measures everything. The model's Hessian must be that of a point nearby. Where the objective's
   * gradient is 0, as a constant's is, y is set to 0: a method's multipliers only tend to that.
   */
  public void measure(double[] z, double[] y) {
    boolean constant = true;
    for (int j = 0; constant && j < model.size; j++) {
      constant = model.gradient[j] == 0 || model.isFixed(j);
    }
    if (constant) {
      Arrays.fill(y, 0);
    }
    measureFeasibility(z);
    model.lagrangianGradient(y, residuals);
    double gradientSize = findTerms(y);
    double gain = Math.ulp(multiplierScale);
    stationarity = 0;
    absolute = 0;
    double steepest = Math.max(1, Vectors.maxAbs(model.gradient));
    for (int j = 0; j < model.variables; j++) {
      double force = Math.abs(residuals[j]);
      // A tiny start may have made the typical size too small; the variable's Newton step shows
      // that.
      double curvature = large[j] < 1 ? Math.abs(model.hessian().unsafe_get(j, j)) : 0;
      double distance = Math.max(large[j], curvature > 0 ? Math.min(1, force / curvature) : 0);
      double own = model.isFixed(j) ? 0 : force * Math.min(distance, room(z, j));
      double relative = ratio(force, terms[j]);
      absolute = Math.max(absolute, Math.min(force / steepest, room(z, j)));
      strict =
          Math.max(
              strict, Math.min(STATIONARITY_WEIGHT * relative, GAIN_WEIGHT * ratio(own, scale)));
      relaxed = Math.max(relaxed, Math.min(relative, ratio(own, scale)));
      stationarity = Math.max(stationarity, Math.min(relative, ratio(own, scale)));
      gain = Math.max(gain, own);
    }
    for (int i = 0; i < model.constraints; i++) {
      double own = Math.abs(y[i]) * Math.min(largeRows[i], slack(i, y[i]));
      double relative = ratio(slack(i, y[i]), smallRows[i]);
      strict = Math.max(strict, GAIN_WEIGHT * Math.min(relative, ratio(own, scale)));
      relaxed = Math.max(relaxed, Math.min(relative, ratio(own, scale)));
      gain = Math.max(gain, own);
      // What the violation is worth, which is much at a cusp however small the violation.
      double worth = Math.abs(y[i]) * violation(i) / gradientSize;
      strict = Math.max(strict, FEASIBILITY_WEIGHT * worth);
      relaxed = Math.max(relaxed, worth);
    }
    hasHugeMultipliers = multiplierScale > HUGE_MULTIPLIERS * gradientSize;
    if (hasHugeMultipliers) {
      // Such multipliers can cancel each other and leave the objective's gradient unbalanced.
      double unexcused =
          TOLERANCE * Math.max(HUGE_MULTIPLIERS * gain / gradientSize, absolute / UNBALANCED);
      strict = Math.max(strict, unexcused);
      relaxed = Math.max(relaxed, unexcused);
    }
    // Far out along a flat valley, the Hessian's terms would excuse any gradient.
    double unexplained = TOLERANCE * gain / (objectiveSize + 1e-2 * Math.abs(model.value));
    strict = Math.max(strict, unexplained);
    relaxed = Math.max(relaxed, unexplained);
    scale = constant ? 0 : scale;
  }

  /** Whether a variable occurs in a constraint that is active at the point last measured. */
  boolean isInActiveConstraint(int variable) {
    DMatrixSparseCSC jacobian = model.jacobian;
    for (int k = jacobian.col_idx[variable]; k < jacobian.col_idx[variable + 1]; k++) {
      int i = jacobian.nz_rows[k];
      if (Math.min(slack(i, 1), slack(i, -1)) <= TOLERANCE * smallRows[i]) {
        return true;
      }
    }
    return false;
  }

  /** The size of a row is that of its largest term. An intermediate is as large as its row. */
  private void findSizes(double[] z) {
    DMatrixSparseCSC jacobian = model.jacobian;
    for (int i = 0; i < model.rows; i++) {
      smallRows[i] = Math.abs(model.values[i]);
      largeRows[i] =
          i < model.constraints
              ? Math.max(smallRows[i], ROW_FLOOR * Math.min(1, 1 / rowFactors[i]))
              : smallRows[i];
    }
    for (int j = 0; j < model.size; j++) {
      int row = model.constraints + j - model.variables;
      small[j] =
          Math.abs(z[j]) + (j < model.variables ? STRICT_FLOOR * typical[j] : smallRows[row]);
      large[j] = Math.abs(z[j]) + (j < model.variables ? typical[j] : largeRows[row]);
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        int i = jacobian.nz_rows[k];
        double entry = Math.abs(jacobian.nz_values[k]);
        smallRows[i] = Math.max(smallRows[i], entry * small[j]);
        largeRows[i] = Math.max(largeRows[i], entry * large[j]);
      }
    }
  }

  /**
   * Sets |∇f| + |J|ᵀ|y| + |H||x| and the scales, and returns the size of the objective's gradient.
   */
  private double findTerms(double[] y) {
    DMatrixSparseCSC jacobian = model.jacobian;
    DMatrixSparseCSC hessian = model.hessian();
    double gradientSize = objectiveSize;
    scale = 0;
    firstOrderScale = 0;
    multiplierScale = 0;
    for (int j = model.size - 1; j >= 0; j--) {
      double first = Math.abs(model.gradient[j]);
      double second = 0;
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        int i = jacobian.nz_rows[k];
        int intermediate = model.variables + i - model.constraints;
        first += Math.abs(jacobian.nz_values[k] * y[i]);
        second +=
            i >= model.constraints && intermediate > j
                ? Math.abs(jacobian.nz_values[k]) * terms[intermediate]
                : 0;
      }
      for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
        second += Math.abs(hessian.nz_values[k]) * small[hessian.nz_rows[k]];
      }
      terms[j] = first + second;
      if (!model.isFixed(j)) {
        firstOrderScale = Math.max(firstOrderScale, first * small[j]);
        scale = Math.max(scale, terms[j] * small[j]);
        multiplierScale = Math.max(multiplierScale, first * large[j]);
        gradientSize = Math.max(gradientSize, Math.abs(model.gradient[j]) * large[j]);
      }
    }
    return gradientSize;
  }

  private double violation(int i) {
    return Math.max(
        0, Math.max(model.lowerSides[i] - model.values[i], model.values[i] - model.upperSides[i]));
  }

  /** The distance to the bound that the Lagrangian's gradient presses a variable towards. */
  private double room(double[] z, int j) {
    return residuals[j] > 0 ? z[j] - model.lower[j] : model.upper[j] - z[j];
  }

  /** The distance to the side that a multiplier belongs to; 0 for an equation. */
  private double slack(int i, double multiplier) {
    if (model.lowerSides[i] == model.upperSides[i]) {
      return 0;
    }
    return Math.max(
        0,
        multiplier > 0
            ? model.values[i] - model.lowerSides[i]
            : model.upperSides[i] - model.values[i]);
  }

  /** Puts the variables of the point last measured on the bounds that they all but touch. */
  public boolean moveOntoBounds(double[] z) {
    boolean moved = false;
    for (int j = 0; j < model.variables; j++) {
      double room = room(z, j);
      if (room > 0
          && room <= ON_BOUND * large[j]
          && room / large[j] < ratio(Math.abs(residuals[j]), terms[j])) {
        z[j] = residuals[j] > 0 ? model.lower[j] : model.upper[j];
        moved = true;
      }
    }
    return moved;
  }

  /** Sets to 0 the multipliers of the inequalities that are inactive at the point last measured. */
  public void clearInactive(double[] y) {
    for (int i = 0; i < model.constraints; i++) {
      if (ratio(slack(i, y[i]), largeRows[i])
          > Math.max(TOLERANCE, ratio(Math.abs(y[i]) * largeRows[i], scale))) {
        y[i] = 0;
      }
    }
  }

  private static double ratio(double residual, double size) {
    return residual == 0 ? 0 : residual / size;
  }
}
