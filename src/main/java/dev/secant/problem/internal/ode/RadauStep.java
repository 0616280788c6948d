package dev.secant.problem.internal.ode;

import java.util.Arrays;

/**
 * One step of the Radau IIA collocation method with five stages, which is L-stable and of order 9
 * (Hairer and Wanner, Solving Ordinary Differential Equations II, sections IV.5 and IV.8). The
 * sensitivity equations are linear, and their stages have the matrix of the last Newton iteration,
 * so each parameter costs one more solve.
 *
 * <p>A solution is an array of the states, followed by their derivatives by each parameter in turn.
 */
final class RadauStep {
  static final int STAGES = 5;

  /** The zeros of d⁴/dx⁴ [x⁴(x − 1)⁵]. */
  static final double[] NODES = {
    0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1
  };

  private static final double[] INVERSE_NODES = Arrays.stream(NODES).map(c -> 1 / c).toArray();

  /** The real eigenvalue of the method's matrix, which weights the error estimate. */
  private static final double[] GAMMA = {0.1590658444274691};

  private static final int MAX_ITERATIONS = 8;

  /**
   * Newton's method converges quadratically, so a correction this far below the tolerance ends it.
   */
  private static final double NEWTON_TOLERANCE = 0.1;

  /** A state is not resolved below this fraction of the terms of its rate. */
  private static final double ROUNDING = 1e-13;

  private static final double[][] MATRIX = new double[STAGES][STAGES];

  /** The weights of the stage increments in h·u′ at each end, for the collocation polynomial u. */
  private static final double[] START_SLOPE = new double[STAGES];

  private static final double[] END_SLOPE = new double[STAGES];

  static {
    for (int j = 0; j < STAGES; j++) {
      START_SLOPE[j] = lagrange(j, 0) / NODES[j];
      END_SLOPE[j] = j < STAGES - 1 ? 1 / (NODES[j] * (NODES[j] - 1)) : 1;
      for (int k = 0; k < STAGES - 1; k++) {
        if (j == STAGES - 1) {
          END_SLOPE[j] += 1 / (1 - NODES[k]);
        } else if (k != j) {
          END_SLOPE[j] *= (1 - NODES[k]) / (NODES[j] - NODES[k]);
        }
      }
      // Gauss's rule with three points integrates the Lagrange polynomials exactly.
      for (int i = 0; i < STAGES; i++) {
        double half = NODES[i] / 2;
        double offset = half * Math.sqrt(0.6);
        double sides = lagrange(j, half - offset) + lagrange(j, half + offset);
        MATRIX[i][j] = half * (5 * sides + 8 * lagrange(j, half)) / 9;
      }
    }
  }

  private final Differentiated rates;
  private final double[] uniforms;
  private final double tolerance;
  private final int size;
  private final StageLu stageMatrix;
  private final StageLu filter;
  private final double[][] points;
  private final double[][] values;

  /**
   * The stage values less the start, by state and then stage: for the states, then each parameter.
   */
  private final double[][] increments;

  private final double[] correction;
  private final double[] accepted;
  private final double[] slope;
  private final double[] peaks;
  private final double[] units;
  private final double[] work;
  private final double[] weights = new double[STAGES];

  /** The length of the last accepted step, or 0 if it is not to be extrapolated. */
  private double acceptedLength;

  RadauStep(Differentiated rates, double[] uniforms, int parameters, double tolerance) {
    this.rates = rates;
    this.uniforms = uniforms;
    this.tolerance = tolerance;
    size = rates.states;
    stageMatrix = new StageLu(size * STAGES);
    filter = new StageLu(size);
    points = new double[size + 1][STAGES];
    values = rates.outputs(STAGES);
    increments = new double[parameters + 1][size * STAGES];
    correction = new double[size * STAGES];
    accepted = new double[size * STAGES];
    slope = new double[size];
    peaks = new double[size];
    units = new double[size];
    work = new double[size];
  }

  private static double lagrange(int j, double x) {
    double product = 1;
    for (int k = 0; k < STAGES; k++) {
      product *= k == j ? 1 : (x - NODES[k]) / (NODES[j] - NODES[k]);
    }
    return product;
  }

  /** Forgets the last step, and returns the rates at a point, in an array that it keeps. */
  double[] restart(double time, double[] solution) {
    for (int i = 0; i <= size; i++) {
      points[i][0] = i < size ? solution[i] : time;
    }
    rates.evaluate(points, uniforms, values, 1);
    Arrays.setAll(slope, i -> values[i][0]);
    acceptedLength = 0;
    return slope;
  }

  /** Solves for the stages, and returns the error over the tolerance; NaN if that fails. */
  double attempt(double time, double[] solution, double h) {
    double[] z = increments[0];
    Arrays.fill(z, 0);
    for (int s = 0; s < STAGES; s++) {
      points[size][s] = time + NODES[s] * h;
      if (acceptedLength > 0 && h <= 10 * acceptedLength) {
        weigh(1 + NODES[s] * h / acceptedLength);
        weights[STAGES - 1] -= 1;
        for (int i = 0; i < size; i++) {
          z[i * STAGES + s] = dot(weights, accepted, i * STAGES);
        }
      }
    }
    double last = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double change = iterate(solution, h);
      if (change <= NEWTON_TOLERANCE) {
        return error(solution, h);
      }
      if (Double.isNaN(change) || (iteration > 2 && change > last)) {
        break;
      }
      last = change;
    }
    acceptedLength = 0;
    return Double.NaN;
  }

  /** One Newton iteration on Z = h(A ⊗ I)f(y + Z). Returns the correction over the tolerance. */
  private double iterate(double[] solution, double h) {
    double[] z = increments[0];
    for (int i = 0; i < size; i++) {
      for (int s = 0; s < STAGES; s++) {
        points[i][s] = solution[i] + z[i * STAGES + s];
      }
    }
    rates.evaluate(points, uniforms, values, STAGES);
    for (int e = size; e < values.length; e++) {
      for (int s = 0; s < STAGES; s++) {
        // As for sqrt(y) at y = 0. The error estimate still judges the step.
        values[e][s] = Double.isFinite(values[e][s]) ? values[e][s] : 0;
      }
    }
    measure(solution, h);
    stageMatrix.reset(units, STAGES);
    for (int e = 0; e < rates.function.length; e++) {
      for (int s = 0; s < STAGES && rates.variable[e] < size; s++) {
        int row = rates.function[e] * STAGES + s;
        stageMatrix.add(row, rates.variable[e] * STAGES, -h, MATRIX[s], values[size + e]);
      }
    }
    stageMatrix.factor();
    for (int i = 0; i < size; i++) {
      for (int s = 0; s < STAGES; s++) {
        correction[i * STAGES + s] = h * dot(MATRIX[s], values[i], 0) - z[i * STAGES + s];
      }
    }
    stageMatrix.solve(correction);
    double change = 0;
    for (int i = 0; i < size; i++) {
      double largest = 0;
      for (int at = i * STAGES; at < (i + 1) * STAGES; at++) {
        z[at] += correction[at];
        largest = Math.max(largest, Math.abs(correction[at]));
      }
      change = Math.max(change, largest / units[i]);
    }
    return change;
  }

  /**
   * Sets the error allowed in each state. It is relative to the state's own size, down to the
   * tolerance times the largest that the state has been, so no unit is assumed.
   */
  private void measure(double[] solution, double h) {
    Arrays.fill(units, 0);
    Arrays.fill(work, 1);
    for (int e = 0; e < rates.function.length; e++) {
      int j = rates.variable[e];
      double entry = h * Math.abs(values[size + e][0]);
      if (j == rates.function[e]) {
        work[j] += entry;
      } else if (j < size) {
        units[rates.function[e]] += entry * Math.abs(solution[j]);
      }
    }
    for (int i = 0; i < size; i++) {
      double magnitude = Math.max(Math.abs(solution[i]), Math.abs(points[i][STAGES - 1]));
      units[i] =
          tolerance * (magnitude + tolerance * peaks[i]) + ROUNDING * units[i] / work[i] + 1e-150;
    }
  }

  /** The defect at the start, times γh(I − γhJ)⁻¹. It is of order h⁶, as is that of u. */
  private double error(double[] solution, double h) {
    filter.reset(units, 1);
    for (int e = 0; e < rates.function.length; e++) {
      if (rates.variable[e] < size) {
        filter.add(rates.function[e], rates.variable[e], -h, GAMMA, values[size + e]);
      }
    }
    filter.factor();
    for (int i = 0; i < size; i++) {
      work[i] = GAMMA[0] * (h * slope[i] - dot(START_SLOPE, increments[0], i * STAGES));
    }
    filter.solve(work);
    double error = 0;
    for (int i = 0; i < size; i++) {
      // A state that leaves 0 like a high power of t has the same relative error for every h.
      boolean leavesZero = peaks[i] == 0 && solution[i] == 0 && slope[i] == 0;
      error = Math.max(error, leavesZero ? 0 : Math.abs(work[i]) / units[i]);
    }
    return error;
  }

  /**
   * Whether the attempted step moves a state that was at rest at 0, whose error is not estimated.
   */
  boolean movesStateAtRest(double[] solution) {
    for (int i = 0; i < size; i++) {
      if (peaks[i] == 0
          && solution[i] == 0
          && slope[i] == 0
          && increments[0][i * STAGES + STAGES - 1] != 0) {
        return true;
      }
    }
    return false;
  }

  /** Writes the states at a fraction of the attempted step into the first column of a matrix. */
  void interpolate(double[] solution, double fraction, double[][] point) {
    weigh(fraction);
    for (int i = 0; i < size; i++) {
      point[i][0] = solution[i] + dot(weights, increments[0], i * STAGES);
    }
  }

  /** Moves the solution, with its sensitivities, by a fraction of the attempted step. */
  void accept(double[] solution, double h, double fraction) {
    for (int k = 1; k < increments.length; k++) {
      Arrays.fill(increments[k], 0);
    }
    for (int e = 0; e < rates.function.length && increments.length > 1; e++) {
      int j = rates.variable[e];
      for (int s = 0; s < STAGES && j != size; s++) {
        int row = rates.function[e] * STAGES + s;
        double integral = h * dot(MATRIX[s], values[size + e], 0);
        if (j > size) {
          increments[j - size][row] += integral;
        }
        for (int k = 1; k < increments.length && j < size; k++) {
          increments[k][row] += integral * solution[k * size + j];
        }
      }
    }
    weigh(fraction);
    for (int k = 0; k < increments.length; k++) {
      if (k > 0) {
        stageMatrix.solve(increments[k]);
      }
      for (int i = 0; i < size; i++) {
        solution[k * size + i] += dot(weights, increments[k], i * STAGES);
      }
    }
    for (int i = 0; i < size; i++) {
      slope[i] = dot(END_SLOPE, increments[0], i * STAGES) / h;
      peaks[i] = Math.max(peaks[i], Math.abs(solution[i]));
    }
    System.arraycopy(increments[0], 0, accepted, 0, accepted.length);
    acceptedLength = h;
  }

  /** Writes the solution at a fraction of the step just accepted, which began at {@code start}. */
  void interpolateAccepted(double[] start, double fraction, double[] result) {
    weigh(fraction);
    for (int k = 0; k < increments.length; k++) {
      for (int i = 0; i < size; i++) {
        result[k * size + i] = start[k * size + i] + dot(weights, increments[k], i * STAGES);
      }
    }
  }

  /** Sets the weights of the stage increments in u(fraction) − u(0). */
  private void weigh(double fraction) {
    for (int j = 0; j < STAGES; j++) {
      double product = fraction * START_SLOPE[j];
      for (int k = 0; k < STAGES; k++) {
        product *= k == j ? 1 : 1 - fraction * INVERSE_NODES[k];
      }
      weights[j] = fraction != 1 ? product : j == STAGES - 1 ? 1 : 0;
    }
  }

  private static double dot(double[] a, double[] b, int from) {
    return a[0] * b[from]
        + a[1] * b[from + 1]
        + a[2] * b[from + 2]
        + a[3] * b[from + 3]
        + a[4] * b[from + 4];
  }
}
