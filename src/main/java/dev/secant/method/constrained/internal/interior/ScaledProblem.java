package dev.secant.method.constrained.internal.interior;

import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.Scaling;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The user's problem in standard form: scaled, without fixed variables or free rows, and with a
 * slack for each inequality (3.4 and 3.8).
 */
final class ScaledProblem extends StandardForm {
  private static final double LARGEST_RELAXATION = 1e-6;

  /** Its reciprocal bounds the multipliers that a missing interior causes. */
  private static final double RELAXATION_PER_MU = 1e-3;

  final LiftedModel model;
  final Scaling scaling;

  /** The model's index of each core variable, and of each row. */
  final int[] columns;

  final int[] rows;

  /** The core variables and the rows that come before those of the intermediates. */
  final int ownVariables;

  final int ownRows;

  final DMatrixSparseCSC jacobian;
  final DMatrixSparseCSC hessian;

  /** As {@link QuasiNewtonHessian#columns()}. */
  final double[][] lowRank;

  /** The point last evaluated, and the multipliers of the last Hessian, in the user's units. */
  final double[] z;

  final double[] multipliers;
  double userValue;

  /** 0 until {@link #relax} is called. */
  double relaxation;

  /** The right side of each equation, and 0 for a row with a slack. */
  private final double[] sides;

  private final int[] jacobianSources;
  private final int[] hessianSources;

  /** The fixed variables take their values from {@code start}. */
  static ScaledProblem of(LiftedModel model, Scaling scaling, double[] start) {
    int[] columns = IntStream.range(0, model.size).filter(j -> !model.isFixed(j)).toArray();
    int[] rows =
        IntStream.range(0, model.rows)
            .filter(
                i -> Double.isFinite(model.lowerSides[i]) || Double.isFinite(model.upperSides[i]))
            .toArray();
    int[] inequalities =
        IntStream.range(0, rows.length)
            .filter(i -> Math.nextUp(model.lowerSides[rows[i]]) < model.upperSides[rows[i]])
            .toArray();
    return new ScaledProblem(model, scaling, start, columns, rows, inequalities);
  }

  private ScaledProblem(
      LiftedModel model,
      Scaling scaling,
      double[] start,
      int[] columns,
      int[] rows,
      int[] inequalities) {
    super(columns.length + inequalities.length, inequalities.length);
    this.model = model;
    this.scaling = scaling;
    this.columns = columns;
    this.rows = rows;
    ownVariables = columns.length - (model.size - model.variables);
    ownRows = rows.length - (model.size - model.variables);
    z = Arrays.copyOf(start, model.size);
    multipliers = new double[model.rows];
    sides = new double[rows.length];
    for (int j = 0; j < columns.length; j++) {
      lower[j] = model.lower[columns[j]] / unit(j);
      upper[j] = model.upper[columns[j]] / unit(j);
    }
    Arrays.setAll(sides, i -> model.lowerSides[rows[i]]);
    for (int e = 0; e < inequalities.length; e++) {
      int i = inequalities[e];
      slackRows[e] = i;
      slackSigns[e] = -1;
      sides[i] = 0;
      lower[columns.length + e] = model.lowerSides[rows[i]] * rowFactor(i);
      upper[columns.length + e] = model.upperSides[rows[i]] * rowFactor(i);
    }
    jacobianSources = new int[model.jacobian.nz_length];
    jacobian = submatrix(model.jacobian, rows, jacobianSources);
    hessianSources = new int[model.hessian().nz_length];
    hessian = submatrix(model.hessian(), columns, hessianSources);
    lowRank = new double[model.approximation().columns().length][ownVariables];
  }

  private DMatrixSparseCSC submatrix(DMatrixSparseCSC whole, int[] keptRows, int[] sources) {
    int[] renumbered = new int[whole.numRows];
    Arrays.fill(renumbered, -1);
    for (int i = 0; i < keptRows.length; i++) {
      renumbered[keptRows[i]] = i;
    }
    DMatrixSparseCSC part = new DMatrixSparseCSC(keptRows.length, columns.length, whole.nz_length);
    for (int j = 0; j < columns.length; j++) {
      for (int k = whole.col_idx[columns[j]]; k < whole.col_idx[columns[j] + 1]; k++) {
        if (renumbered[whole.nz_rows[k]] >= 0) {
          sources[part.nz_length] = k;
          part.nz_rows[part.nz_length++] = renumbered[whole.nz_rows[k]];
        }
      }
      part.col_idx[j + 1] = part.nz_length;
    }
    return part;
  }

  double unit(int variable) {
    return scaling.variables()[columns[variable]];
  }

  double rowFactor(int row) {
    return scaling.rows()[rows[row]];
  }

  @Override
  ScaledProblem core() {
    return this;
  }

  @Override
  boolean evaluate(Point point) {
    evaluateCore(point);
    return addSlacks(point);
  }

  /** The value, and the residuals without slacks. It brings the intermediates up to date. */
  void evaluateCore(Point point) {
    for (int j = 0; j < ownVariables; j++) {
      z[columns[j]] = point.v[j] * unit(j);
    }
    userValue = model.evaluate(z);
    point.value = scaling.objective() * userValue;
    for (int j = ownVariables; j < columns.length; j++) {
      point.v[j] = z[columns[j]] / unit(j);
    }
    findResiduals(point);
  }

  /** The residuals without slacks, from the model's last evaluation. */
  void findResiduals(Point point) {
    for (int i = 0; i < rows.length; i++) {
      point.residuals[i] = (model.values[rows[i]] - sides[i]) * rowFactor(i);
    }
    for (int j = 0; relaxation > 0 && j < size(); j++) {
      double outwards = outwards(point, j);
      if (j >= columns.length) {
        point.residuals[slackRows[j - columns.length]] -= outwards;
        continue;
      }
      for (int k = jacobian.col_idx[j]; outwards != 0 && k < jacobian.col_idx[j + 1]; k++) {
        point.residuals[jacobian.nz_rows[k]] += jacobian.nz_values[k] * outwards;
      }
    }
  }

  /** How far a variable would move if its box were stretched by the relaxation. */
  private double outwards(Point point, int j) {
    double width = upper[j] - lower[j];
    if (Double.isFinite(width)) {
      return relaxation * Math.min(1, width) * (point.toLower[j] - point.toUpper[j]) / width;
    }
    return Double.isFinite(lower[j]) ? -relaxation : Double.isFinite(upper[j]) ? relaxation : 0;
  }

  /**
   * Gives an interior to a feasible set that has none, where the barrier's multipliers would grow
   * without limit. Relaxing the bounds (3.5) would evaluate outside them. Instead the constraints
   * see, to first order, the point that a slightly larger box would hold. The change vanishes with
   * μ.
   */
  void relax(double mu) {
    relaxation = Math.min(LARGEST_RELAXATION, RELAXATION_PER_MU * mu);
  }

  @Override
  boolean setBarrier(double mu) {
    if (relaxation > 0) {
      relax(mu);
    }
    return relaxation > 0;
  }

  @Override
  boolean differentiate(Point point) {
    if (!model.differentiate()) {
      return false;
    }
    double[] entries = model.jacobian.nz_values;
    for (int j = 0; j < columns.length; j++) {
      double unit = unit(j);
      point.gradient[j] = scaling.objective() * unit * model.gradient[columns[j]];
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        jacobian.nz_values[k] = entries[jacobianSources[k]] * unit * rowFactor(jacobian.nz_rows[k]);
      }
    }
    return true;
  }

  @Override
  void assembleHessian(Point point) {
    assembleHessian(1, point.y);
  }

  /** Also completes y by the multipliers of the intermediates' rows. */
  void assembleHessian(double objectiveWeight, double[] y) {
    double factor = scaling.objective();
    for (int i = 0; i < ownRows; i++) {
      multipliers[rows[i]] = y[i] * rowFactor(i) / factor;
    }
    model.completeMultipliers(objectiveWeight, multipliers);
    for (int i = ownRows; i < rows.length; i++) {
      y[i] = multipliers[rows[i]] * factor / rowFactor(i);
    }
    model.assembleHessian(objectiveWeight, multipliers);
    double[] entries = model.hessian().nz_values;
    for (int j = 0; j < columns.length; j++) {
      double scale = factor * unit(j);
      for (int k = hessian.col_idx[j]; k < hessian.col_idx[j + 1]; k++) {
        hessian.nz_values[k] = entries[hessianSources[k]] * scale * unit(hessian.nz_rows[k]);
      }
    }
    for (int c = 0; c < lowRank.length; c++) {
      double[] column = model.approximation().columns()[c];
      for (int j = 0; j < ownVariables; j++) {
        lowRank[c][j] = Math.sqrt(factor) * unit(j) * column[columns[j]];
      }
    }
  }

  /** Starts the quasi-Newton matrix afresh, for another Lagrangian. */
  void resetApproximation() {
    model.approximation().reset(scaling.variables(), 1 / scaling.objective());
  }
}
