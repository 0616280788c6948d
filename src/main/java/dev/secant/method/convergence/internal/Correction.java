package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.Optional;

/** The Newton correction at a point, which estimates each variable's distance to the solution. */
final class Correction {
  /** A relative correction that is about the rounding error of a well-conditioned problem. */
  static final double ROUNDING = 1e-13;

  /** A start adds this fraction of its size to a floor: with the tolerance, {@link #ROUNDING}. */
  static final double START_FLOOR = ROUNDING / DefaultStops.TOLERANCE;

  /** Where a residual has fallen by 1e-11, a double root at 0 has come this near. */
  private static final double VANISHED = 1e-5;

  private final double[] x;
  private final double[] step;
  private final double[] floors;
  private final double error;

  /**
   * Keeps the arrays, which must not change afterwards.
   *
   * @param floors what is added to each variable's size, since one that is 0 at the solution has no
   *     size of its own and rounding leaves it slightly off
   */
  Correction(double[] x, double[] step, double[] floors) {
    this.x = x;
    this.step = step;
    this.floors = floors;
    error = largest(floors);
  }

  double[] x() {
    return x;
  }

  double[] step() {
    return step;
  }

  double[] floors() {
    return floors;
  }

  /** The largest correction relative to its variable's size, floor included. */
  double error() {
    return error;
  }

  /** The same without the floors. */
  double strictError() {
    return largest(new double[x.length]);
  }

  /** The variable that sets {@link #error()}. */
  int worst() {
    int worst = 0;
    for (int i = 1; i < x.length; i++) {
      worst = ratio(i, floors) > ratio(worst, floors) ? i : worst;
    }
    return worst;
  }

  /** Whether a variable's correction is more than the rounding of its value. */
  boolean moves(int i) {
    return Math.abs(step[i]) > ROUNDING * Math.abs(x[i]);
  }

  /**
   * The corrected point with 0 for each variable that seems to tend to 0, if there is one. Such a
   * variable keeps a large relative correction for ever: 1/m at a zero of multiplicity m.
   */
  Optional<double[]> withZeros() {
    double[] point = new double[x.length];
    boolean any = false;
    for (int i = 0; i < x.length; i++) {
      double fraction = -step[i] / x[i];
      boolean vanishes =
          x[i] != 0
              && ((fraction > 0.04 && fraction < 2)
                  || Math.abs(x[i]) <= DefaultStops.TOLERANCE * floors[i]);
      point[i] = vanishes ? 0 : x[i] + step[i];
      any |= vanishes;
    }
    return any ? Optional.of(point) : Optional.empty();
  }

  /**
   * The point with 0 for each variable that has all but vanished beside the others and the start.
   */
  static double[] withVanished(double[] x, double[] start) {
    double largest = Math.max(Vectors.maxAbs(x), Vectors.maxAbs(start));
    return Arrays.stream(x)
        .map(entry -> Math.abs(entry) <= VANISHED * largest ? 0 : entry)
        .toArray();
  }

  /** The multiple of the step at which a function's response to it stands clear of rounding. */
  double visibleMultiple() {
    return Math.max(100, 100 * ROUNDING / Math.max(error(), Double.MIN_NORMAL));
  }

  private double largest(double[] added) {
    return Parallel.max(
        x.length,
        (from, to) -> {
          double largest = 0;
          for (int i = from; i < to; i++) {
            double ratio = ratio(i, added);
            largest = ratio > largest ? ratio : largest;
          }
          return largest;
        });
  }

  private double ratio(int i, double[] added) {
    if (!Double.isFinite(step[i])) {
      return Double.POSITIVE_INFINITY;
    }
    return step[i] == 0 ? 0 : Math.abs(step[i]) / (Math.abs(x[i]) + added[i]);
  }
}
