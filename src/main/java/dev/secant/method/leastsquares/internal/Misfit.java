package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.fit.LocalFit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** What a fit along time leaves of the data, for the observed quantity that it fits worst. */
enum Misfit {
  /** The residuals are small, and neighbours in time are hardly correlated. */
  NOISE,
  /** They are small but correlated, so a better minimum or a better model may exist. */
  SYSTEMATIC,
  /** They hold more than a quarter of the data's variance. */
  LARGE;

  /** The lag-one correlation of 20 independent residuals exceeds this about once in 30 times. */
  private static final double CORRELATED = 0.35;

  /**
   * Below this fraction of the data's spread, residuals may be the error of a rough integration.
   */
  private static final double UNRESOLVED = 1e-3;

  /** The rows' first column is the time, and with several quantities the second is their index. */
  static Misfit of(LocalFit rows, double[] x) {
    double[][] columns = rows.rows().columns();
    double[] observed = rows.observed(x);
    double[] fitted = rows.fitted(x);
    int quantities = rows.curve().quantities().size();
    Misfit worst = NOISE;
    for (int q = 0; q < quantities; q++) {
      int quantity = q;
      int[] order =
          IntStream.range(0, observed.length)
              .filter(row -> quantities == 1 || columns[1][row] == quantity)
              .boxed()
              .sorted(Comparator.comparingDouble(row -> columns[0][row]))
              .mapToInt(row -> row)
              .toArray();
      Misfit own =
          of(
              Arrays.stream(order).mapToDouble(row -> observed[row]).toArray(),
              Arrays.stream(order).mapToDouble(row -> observed[row] - fitted[row]).toArray());
      worst = own.compareTo(worst) > 0 ? own : worst;
    }
    return worst;
  }

  private static Misfit of(double[] observed, double[] residuals) {
    double mean = Arrays.stream(observed).average().orElse(0);
    double spread = Vectors.norm(Arrays.stream(observed).map(value -> value - mean).toArray());
    double norm = Vectors.norm(residuals);
    double correlation =
        IntStream.range(1, residuals.length)
            .mapToDouble(k -> residuals[k - 1] / norm * (residuals[k] / norm))
            .sum();
    if (!(norm <= spread / 2)) {
      return LARGE;
    }
    return correlation < CORRELATED || norm <= UNRESOLVED * spread ? NOISE : SYSTEMATIC;
  }
}
