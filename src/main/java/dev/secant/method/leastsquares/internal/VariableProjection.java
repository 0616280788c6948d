package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.search.SearchBudget;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.LocalFit;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The local method of the search for a fit's start. The parameters that enter linearly are solved
 * for at every point, and Levenberg-Marquardt moves the others, which widens the basins a great
 * deal (Golub and Pereyra 1973, with the Jacobian of Kaufman 1975). Its values are ‖F‖.
 */
final class VariableProjection {
  private static final int MAX_ITERATIONS = 60;

  /** Damps linear parameters, relative to their columns, so that equal terms share an amplitude. */
  private static final double RIDGE = 1e-12;

  /** A relative reduction of ‖F‖ below this is no progress. */
  private static final double NEGLIGIBLE = 1e-8;

  /** A point is a minimum if the Gauss-Newton step would reduce ‖F‖ by less than this fraction. */
  private static final double STATIONARY = 1e-6;

  private final LocalFit problem;
  private final Bounds bounds;
  private final int[] linear;
  private final boolean[] movable;
  private final int[] allColumns;
  private final SearchBudget budget;
  private final double cost;

  /**
   * A method for one sample of the rows.
   *
   * @param movable false for each nonlinear parameter that is held at its start
   * @param cost the fraction of an evaluation that a pass over the sample counts as
   */
  VariableProjection(
      LocalFit problem,
      int[] linear,
      Bounds bounds,
      boolean[] movable,
      SearchBudget budget,
      double cost) {
    this.problem = problem;
    this.bounds = bounds;
    this.movable = movable;
    this.budget = budget;
    this.cost = cost;
    this.linear = linear;
    allColumns = IntStream.range(0, problem.size()).toArray();
  }

  private IncrementalQr reduce(int[] columns, double[] x) {
    budget.spend(cost);
    return problem.reduce(x, columns);
  }

  /** Overwrites the linear parameters with the best ones within the bounds, and returns ‖F‖. */
  double project(double[] x) {
    for (int j : linear) {
      x[j] = 0;
    }
    IncrementalQr qr = reduce(linear, x);
    double[] solution = new double[linear.length];
    double[] damping = new double[linear.length];
    Arrays.setAll(damping, k -> RIDGE * Vectors.norm(qr.column(k)));
    double[] residual = qr.residual();
    // The worst violation of a bound is fixed there, and the rest are solved again.
    for (int worst = 0; worst >= 0; ) {
      double[] step = solve(qr, damping, residual);
      worst = -1;
      double most = 0;
      for (int k = 0; k < linear.length; k++) {
        double excess = Math.abs(bounds.clamp(linear[k], step[k]) - step[k]) * damping[k];
        worst = excess > most ? k : worst;
        most = Math.max(most, excess);
      }
      for (int k = 0; k < linear.length; k++) {
        if (worst < 0 ? damping[k] > 0 : k == worst) {
          solution[k] = bounds.clamp(linear[k], step[k]);
          damping[k] = 0;
        }
      }
      residual = qr.times(solution);
      Vectors.addScaled(1, qr.residual(), residual);
    }
    for (int k = 0; k < linear.length; k++) {
      x[linear[k]] = bounds.clamp(linear[k], solution[k]);
    }
    return Vectors.firstNonFinite(x) < 0 ? Vectors.norm(residual) : Double.NaN;
  }

  /** Minimises ‖Js + right‖² + ‖damping ∘ s‖² over the variables whose damping is positive. */
  static double[] solve(IncrementalQr qr, double[] damping, double[] right) {
    int[] moving = new int[damping.length];
    int count = 0;
    for (int j = 0; j < damping.length; j++) {
      moving[count] = j;
      count += damping[j] >= Double.MIN_NORMAL ? 1 : 0;
    }
    double[][] columns = new double[count + 1][right.length];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < right.length; i++) {
        columns[k][i] = qr.column(moving[k])[i] / damping[moving[k]];
      }
    }
    columns[count] = right.clone();
    IncrementalQr damped = IncrementalQr.diagonal(count + 1, 1);
    damped.absorb(columns, right.length);
    double[] scaled = damped.solve();
    double[] step = new double[damping.length];
    for (int k = 0; k < count; k++) {
      step[moving[k]] = scaled[k] / damping[moving[k]];
    }
    return step;
  }

  /** Descends from a projected point. The value is NaN if its derivatives are not finite. */
  Minimum refine(double[] start) {
    double[] x = start;
    IncrementalQr qr = reduce(allColumns, x);
    if (!qr.isFinite()) {
      return new Minimum(start, x, Double.NaN, false);
    }
    double norm = Vectors.norm(qr.residual());
    double[] scales = new double[x.length];
    double lambda = 1e-3;
    int idleSteps = 0;
    for (int k = 0; k < MAX_ITERATIONS && idleSteps < 8 && !budget.isSpent(); k++) {
      for (int j = 0; j < x.length; j++) {
        scales[j] = Math.max(scales[j], Vectors.norm(qr.column(j)));
      }
      double[] trial = step(qr, x, scales, lambda);
      for (int j = 0; j < x.length; j++) {
        trial[j] = bounds.clamp(j, x[j] + trial[j]);
      }
      IncrementalQr next = project(trial) < norm ? reduce(allColumns, trial) : qr;
      double trialNorm = next.isFinite() ? Vectors.norm(next.residual()) : norm;
      boolean progress = trialNorm < (1 - NEGLIGIBLE) * norm;
      lambda = trialNorm < norm ? Math.max(RIDGE * RIDGE, lambda / 8) : lambda * (4 << idleSteps);
      idleSteps = progress ? 0 : idleSteps + 1;
      boolean slow = !(trialNorm < (1 - STATIONARY) * norm);
      if (trialNorm < norm) {
        x = trial;
        qr = next;
        norm = trialNorm;
      }
      if (slow && isStationary(qr, x, norm)) {
        return new Minimum(start, x, norm, true);
      }
    }
    return new Minimum(start, x, norm, false);
  }

  /** The step damped by λ times the squared scales in the nonlinear parameters only. */
  private double[] step(IncrementalQr qr, double[] x, double[] scales, double lambda) {
    double[] damping = new double[x.length];
    Arrays.setAll(damping, j -> movable[j] ? Math.sqrt(lambda) * scales[j] : 0);
    for (int j : linear) {
      damping[j] = RIDGE * Vectors.norm(qr.column(j));
    }
    for (int j = 0; j < x.length; j++) {
      if (bounds.blocks(j, x[j], Vectors.dot(qr.column(j), qr.residual()))) {
        damping[j] = 0;
      }
    }
    return solve(qr, damping, qr.residual());
  }

  private boolean isStationary(IncrementalQr qr, double[] x, double norm) {
    double[] norms = new double[x.length];
    Arrays.setAll(norms, j -> Vectors.norm(qr.column(j)));
    double[] residual = qr.times(step(qr, x, norms, RIDGE * RIDGE));
    Vectors.addScaled(1, qr.residual(), residual);
    return Vectors.norm(residual) >= (1 - STATIONARY) * norm;
  }

  /** The number of independent parameters that have a visible effect at a point. */
  int rank(double[] x) {
    IncrementalQr qr = reduce(allColumns, x);
    double least = STATIONARY * Vectors.norm(qr.residual());
    int[] effective =
        IntStream.range(0, x.length)
            .filter(j -> x[j] == 0 || Math.abs(x[j]) * Vectors.norm(qr.column(j)) > least)
            .toArray();
    return qr.isFinite() ? new TangentPlane(qr, effective, NEGLIGIBLE).rank() : 0;
  }

  /** ‖JᵀF‖ at a point. */
  double gradientNorm(double[] x) {
    IncrementalQr qr = reduce(allColumns, x);
    double[] gradient = new double[x.length];
    Arrays.setAll(gradient, j -> Vectors.dot(qr.column(j), qr.residual()));
    return Vectors.norm(gradient);
  }
}
