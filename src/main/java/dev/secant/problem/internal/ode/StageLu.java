package dev.secant.problem.internal.ode;

import java.util.Arrays;

/**
 * Gaussian elimination for the small systems of an implicit step. Pivots are chosen in the units of
 * the states. Zeros are skipped, so a chain of compartments costs little more than its band.
 */
final class StageLu {
  private final double[][] rows;
  private final int[] pivots;

  /** One more than the last column of each row that may not be zero. */
  private final int[] ends;

  private final double[] units;

  StageLu(int size) {
    rows = new double[size][size];
    pivots = new int[size];
    ends = new int[size];
    units = new double[size];
  }

  /** Begins a matrix as the identity. Row i belongs to the state i / {@code rowsPerState}. */
  void reset(double[] stateUnits, int rowsPerState) {
    for (int i = 0; i < rows.length; i++) {
      Arrays.fill(rows[i], 0);
      rows[i][i] = 1;
      ends[i] = i + 1;
      units[i] = stateUnits[i / rowsPerState];
    }
  }

  /** Adds factor·weights[k]·values[k] to the entry (row, first + k), for each k. */
  void add(int row, int first, double factor, double[] weights, double[] values) {
    double[] target = rows[row];
    for (int k = 0; k < weights.length; k++) {
      target[first + k] += factor * weights[k] * values[k];
    }
    ends[row] = Math.max(ends[row], first + weights.length);
  }

  /** A singular matrix gives solutions that are not finite. */
  void factor() {
    for (int k = 0; k < rows.length; k++) {
      int best = k;
      for (int i = k + 1; i < rows.length; i++) {
        if (Math.abs(rows[i][k]) * units[best] > Math.abs(rows[best][k]) * units[i]) {
          best = i;
        }
      }
      pivots[k] = best;
      double[] pivot = rows[best];
      int end = ends[best];
      rows[best] = rows[k];
      ends[best] = ends[k];
      units[best] = units[k];
      rows[k] = pivot;
      ends[k] = end;
      double inverse = 1 / pivot[k];
      pivot[k] = inverse;
      for (int i = k + 1; i < rows.length; i++) {
        double[] row = rows[i];
        if (row[k] != 0) {
          double multiplier = row[k] * inverse;
          row[k] = multiplier;
          for (int j = k + 1; j < end; j++) {
            row[j] -= multiplier * pivot[j];
          }
          ends[i] = Math.max(ends[i], end);
        }
      }
    }
  }

  /** Overwrites a right side with the solution. */
  void solve(double[] b) {
    for (int i = 0; i < b.length; i++) {
      double sum = b[pivots[i]];
      b[pivots[i]] = b[i];
      double[] row = rows[i];
      for (int j = 0; j < i; j++) {
        sum -= row[j] * b[j];
      }
      b[i] = sum;
    }
    for (int i = b.length - 1; i >= 0; i--) {
      double[] row = rows[i];
      double sum = b[i];
      for (int j = ends[i] - 1; j > i; j--) {
        sum -= row[j] * b[j];
      }
      b[i] = sum * row[i];
    }
  }
}
