package dev.secant.method.constrained.internal.model;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Units in which a problem is moderately scaled. They are powers of two, so scaling causes no
 * rounding, and they are 1 unless the evidence is far from it.
 *
 * @param variables the typical size of each variable
 * @param rows the factor of each row
 * @param objective the factor of the objective
 */
public record Scaling(double[] variables, double[] rows, double objective) {
  /** Larger gradients are scaled down to this (Wächter and Biegler, 3.8). */
  private static final double LARGEST_GRADIENT = 100;

  /** Smaller gradients are scaled up to 1. */
  private static final double SMALLEST_GRADIENT = 1e-2;

  /** A variable between this and its reciprocal keeps its unit. */
  private static final double SMALLEST_VARIABLE = 1e-4;

  /** A smaller start is taken for a rounded zero, such as sin π. */
  private static final double ROUNDED_ZERO = 1e-12;

  /**
   * The sizes of the variables that a point and the bounds suggest. A start on a bound says little.
   */
  public static double[] ofVariables(LiftedModel model, double[] z) {
    double[] sizes = new double[model.size];
    Arrays.fill(sizes, 1);
    for (int j = 0; j < model.variables; j++) {
      double size = Math.abs(z[j]);
      boolean inside = z[j] > model.lower[j] && z[j] < model.upper[j];
      double width = model.upper[j] - model.lower[j];
      if (size > 1 / SMALLEST_VARIABLE
          || (inside && size > ROUNDED_ZERO && size < SMALLEST_VARIABLE)) {
        sizes[j] = powerOfTwo(size);
      } else if (width > 0 && width < 100 * SMALLEST_VARIABLE) {
        sizes[j] = powerOfTwo(Math.max(size, width));
      }
    }
    return sizes;
  }

  /** The scaling for given sizes of the variables, where the model was last differentiated. */
  public static Scaling of(LiftedModel model, double[] sizes) {
    return of(model, sizes, true);
  }

  /**
   * The same. Without curvature, a nearly stationary point makes the objective's factor too large.
   */
  public static Scaling of(LiftedModel model, double[] sizes, boolean withCurvature) {
    double[] variables = sizes.clone();
    double[] rows = new double[model.rows];
    DMatrixSparseCSC jacobian = model.jacobian;
    for (int j = 0; j < model.size; j++) {
      if (j >= model.variables) {
        double norm = rows[model.constraints + j - model.variables];
        variables[j] = norm > 0 ? powerOfTwo(norm) : 1;
      }
      for (int k = jacobian.col_idx[j]; !model.isFixed(j) && k < jacobian.col_idx[j + 1]; k++) {
        int i = jacobian.nz_rows[k];
        rows[i] = Math.max(rows[i], Math.abs(jacobian.nz_values[k]) * variables[j]);
      }
    }
    for (int i = 0; i < model.rows; i++) {
      double side =
          Math.abs(model.lowerSides[i]) < Math.abs(model.upperSides[i])
              ? model.lowerSides[i]
              : model.upperSides[i];
      rows[i] =
          i < model.constraints
              ? factor(rows[i], Double.isFinite(side) ? Math.abs(model.values[i] - side) : 1)
              : 1 / variables[model.variables + i - model.constraints];
    }
    return new Scaling(variables, rows, objectiveFactor(model, variables, withCurvature));
  }

  private static double objectiveFactor(
      LiftedModel model, double[] variables, boolean withCurvature) {
    double[] y = new double[model.rows];
    double[] gradient = new double[model.variables];
    model.completeMultipliers(1, y);
    model.lagrangianGradient(y, gradient);
    double norm = 0;
    for (int j = 0; j < gradient.length; j++) {
      norm = Math.max(norm, model.isFixed(j) ? 0 : Math.abs(gradient[j]) * variables[j]);
    }
    double curvature = 0;
    if (withCurvature && norm < SMALLEST_GRADIENT) {
      // The start may be nearly stationary.
      model.approximation().reset(variables, 0);
      model.assembleHessian(1, y);
      DMatrixSparseCSC hessian = model.hessian();
      for (int j = 0; j < model.size; j++) {
        for (int k = hessian.col_idx[j]; !model.isFixed(j) && k < hessian.col_idx[j + 1]; k++) {
          double entry = hessian.nz_values[k] * variables[j] * variables[hessian.nz_rows[k]];
          curvature = Math.max(curvature, Math.abs(entry));
        }
      }
    }
    return factor(norm, curvature);
  }

  /** The factor of a function with this gradient. Where that is small, another size has a say. */
  private static double factor(double gradient, double other) {
    double size =
        gradient < SMALLEST_GRADIENT
            ? Math.max(gradient, Math.min(other, gradient == 0 ? other : 1))
            : gradient;
    if (size > LARGEST_GRADIENT) {
      return powerOfTwo(LARGEST_GRADIENT / size);
    }
    return size > 0 && size < SMALLEST_GRADIENT ? powerOfTwo(1 / size) : 1;
  }

  /** The nearest one, within a range that leaves room for products. */
  public static double powerOfTwo(double number) {
    return Math.scalb(1.0, Math.max(-200, Math.min(200, Math.getExponent(number * Math.sqrt(2)))));
  }
}
