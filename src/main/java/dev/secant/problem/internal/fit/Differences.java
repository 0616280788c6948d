package dev.secant.problem.internal.fit;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Columns of a Jacobian by differences of second order, inside the bounds. A step begins relative
 * to its variable, grows if rounding hides its effect, and shrinks if the function is far from
 * linear over it, as for the position of a narrow peak. So units do not matter.
 */
public final class Differences {
  /** The cube root of the rounding unit, which balances rounding against truncation. */
  private static final double STEP = 6e-6;

  /** The relative error of a column that ends the search for a better step. */
  private static final double GOOD = 1e-8;

  private static final int MAX_TRIALS = 8;

  /** An estimate, with its relative errors from rounding and from truncation. */
  private record Trial(double[] column, double rounding, double truncation) {
    double error() {
      return rounding + truncation;
    }
  }

  private final UnaryOperator<double[]> function;
  private final double[] x;
  private final @Nullable Bounds bounds;
  private final double[] values;

  /** Differences at x of a function that returns new arrays. */
  public Differences(UnaryOperator<double[]> function, double[] x, @Nullable Bounds bounds) {
    this.function = function;
    this.x = x;
    this.bounds = bounds;
    values = function.apply(x);
  }

  /** The function at x, not copied. */
  public double[] values() {
    return values;
  }

  /** The derivatives by one variable; 0 if its bounds are equal. */
  public double[] column(int j) {
    if ((bounds != null && bounds.lower(j) == bounds.upper(j))
        || Vectors.firstNonFinite(values) >= 0) {
      return new double[values.length];
    }
    double step = STEP * (x[j] == 0 ? 1 : Math.abs(x[j]));
    Trial last = trial(j, step);
    Trial best = last;
    boolean grow = last.rounding > last.truncation;
    for (int k = 1; k < MAX_TRIALS && !(best.error() <= GOOD); k++) {
      if (grow != last.rounding > last.truncation) {
        break;
      }
      step *=
          grow
              ? Math.min(1e4, 100 * last.rounding / GOOD)
              : Math.max(1e-3, Math.sqrt(GOOD / last.truncation) / 10);
      last = trial(j, step);
      best = last.error() < best.error() ? last : best;
    }
    return best.column;
  }

  /** The derivative of the parabola through x and two more points. */
  private Trial trial(int j, double step) {
    double roomAbove = bounds == null ? Double.POSITIVE_INFINITY : bounds.upper(j) - x[j];
    double roomBelow = bounds == null ? Double.POSITIVE_INFINITY : x[j] - bounds.lower(j);
    boolean central = Math.min(roomAbove, roomBelow) >= step;
    double inward =
        roomAbove >= roomBelow ? Math.min(step, roomAbove / 2) : -Math.min(step, roomBelow / 2);
    double[] first = moved(j, central ? step : inward);
    double[] second = moved(j, central ? -step : 2 * inward);
    double a = first[j] - x[j];
    double b = second[j] - x[j];
    double[] atFirst = function.apply(first);
    double[] atSecond = function.apply(second);
    double[] column = new double[values.length];
    double[] disagreement = new double[values.length];
    double[] affected = new double[values.length];
    for (int i = 0; i < column.length; i++) {
      double one = (atFirst[i] - values[i]) / a;
      double other = (atSecond[i] - values[i]) / b;
      column[i] = (b * one - a * other) / (b - a);
      disagreement[i] = one - other;
      affected[i] = one == 0 && other == 0 ? 0 : values[i];
    }
    double size = Vectors.norm(column);
    double change = Vectors.norm(disagreement);
    if (size == 0 && change == 0) {
      return new Trial(column, 1, 0);
    }
    if (!(size > 0 && Double.isFinite(size))) {
      return new Trial(column, 0, size == 0 ? 1 : Double.POSITIVE_INFINITY);
    }
    double rounding = Math.ulp(1.0) * Vectors.norm(affected) / Math.abs(a) / size;
    double nonlinearity = Math.max(0, change / size - 4 * rounding);
    return new Trial(column, Math.min(1, rounding), nonlinearity * nonlinearity);
  }

  private double[] moved(int j, double step) {
    double[] point = x.clone();
    point[j] = bounds == null ? x[j] + step : bounds.clamp(j, x[j] + step);
    return point;
  }
}
