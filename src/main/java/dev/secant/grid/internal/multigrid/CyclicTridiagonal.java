package dev.secant.grid.internal.multigrid;

/**
 * LDLᵀ for the lines along a periodic axis: tridiagonal matrices with entries in their two far
 * corners. L is bidiagonal but for its last row.
 *
 * @param inverse D⁻¹, for all lines one after another
 * @param lower the subdiagonal of L
 * @param last the last row of L
 */
@SuppressWarnings("ArrayRecordComponent")
record CyclicTridiagonal(int length, double[] inverse, double[] lower, double[] last) {
  /** The last row decays geometrically. It is cut off before it reaches slow subnormal numbers. */
  static final double NEGLIGIBLE = 1e-40;

  /** Adds the last row to the factors of a line's other rows; false if it is not definite. */
  boolean complete(double[] diagonal, double[] upper, int start) {
    int end = start + length - 1;
    double pivot = diagonal[end];
    double entry = upper[end];
    for (int i = start; i < end; i++) {
      entry = (i == start ? entry : -lower[i] * entry) + (i == end - 1 ? upper[i] : 0);
      entry = Math.abs(entry * inverse[i]) < NEGLIGIBLE ? 0 : entry;
      last[i] = entry * inverse[i];
      pivot -= entry * last[i];
    }
    inverse[end] = 1 / pivot;
    return LineFactors.isPositive(pivot, diagonal[end]);
  }

  /** Solves a line for the right side b − row, and overwrites the row. */
  void solve(double[] b, double[] row, double[] x, int start) {
    int end = length - 1;
    double y = 0;
    double rest = b[start + end] - row[end];
    for (int i = 0; i < end; i++) {
      y = (b[start + i] - row[i]) - lower[start + i] * y;
      rest -= last[start + i] * y;
      row[i] = y * inverse[start + i];
    }
    double lastValue = rest * inverse[start + end];
    x[start + end] = lastValue;
    double carried = 0;
    for (int i = end - 1; i >= 0; i--) {
      double value = (row[i] - last[start + i] * lastValue) - carried;
      x[start + i] = value;
      carried = lower[start + i] * value;
    }
  }
}
