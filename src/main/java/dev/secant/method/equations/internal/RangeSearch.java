package dev.secant.method.equations.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.equations.AdjointBroyden.Search;
import dev.secant.run.Work;
import java.util.function.DoubleUnaryOperator;

/**
 * A derivative-free line search that interpolates the vector F, not its norm, after Griewank
 * (1986). With y = F(x + αs) − F(x) and q = −Fᵀy/yᵀy, the straight line through both values is
 * nearest to 0 at αq, which may be negative or beyond α. The constants are fitted to the trial
 * counts that Griewank, Schlenkrich and Walther print.
 */
final class RangeSearch {
  /** q > ½ says that ‖F‖ has fallen. */
  private static final double ACCEPTED = 0.501;

  /** A trial whose ‖F‖ has grown by this factor is of no use for interpolation. */
  private static final double BLOW_UP = 1000;

  private static final int EXTRA_TRIALS = 10;

  private final Position at;
  private final Search mode;

  /** The least |α| to try, or 0 for no bound. */
  private final double smallest;

  /** The last two y, and F, in units of about ‖F‖ so that their squares stay in range. */
  private double[] change = new double[0];

  private double[] earlierChange = new double[0];
  private double[] base = new double[0];

  /** The multiplier found. Unless it is 0, the position's trial belongs to it. */
  double alpha;

  RangeSearch(Position at, Search mode, double smallest) {
    this.at = at;
    this.smallest = smallest;
    this.mode = mode;
  }

  /** Returns whether it found a multiplier to accept. If not, {@link #takeBestTrial} may follow. */
  boolean search(double[] step) {
    double earlier = Double.NaN;
    double bestNorm = Double.POSITIVE_INFINITY;
    double bestAlpha = 0;
    alpha = 1;
    for (int extra = 0; ; extra++) {
      double norm = at.tryStep(alpha, step);
      if (norm < bestNorm) {
        bestNorm = norm;
        bestAlpha = alpha;
      }
      boolean exact = mode == Search.EXACT && extra == 0 && norm > 0;
      boolean sufficient =
          mode == Search.FULL_STEP
              ? Double.isFinite(norm)
              : norm <= (mode == Search.EXACT && extra == 1 ? 1 + 1e-12 : 0.99) * at.norm;
      if (sufficient && !exact) {
        return true;
      }
      double q = Double.isFinite(norm) ? ratio() : Double.NaN;
      if (exact && Math.abs(q) <= 1e-14 && norm <= BLOW_UP * at.norm) {
        alpha = 0;
        return true;
      }
      if (q >= ACCEPTED && !exact) {
        return true;
      }
      if (extra == EXTRA_TRIALS) {
        alpha = bestAlpha;
        return false;
      }
      boolean diverged =
          !Double.isFinite(q) || (smallest == 0 && Math.abs(q) < 1e-4 && norm > BLOW_UP * at.norm);
      double next =
          diverged ? alpha / 10 : Double.isNaN(earlier) ? alpha * q : quadraticStep(earlier, q);
      next = Math.copySign(Math.max(Math.abs(next), smallest), next);
      at.run.count(Work.EXTRA_TRIALS, 1);
      at.run.count(Work.SIGN_CHANGES, next * alpha < 0 ? 1 : 0);
      if (next == 0) {
        alpha = 0;
        return false;
      }
      earlier = diverged ? Double.NaN : alpha;
      alpha = next;
    }
  }

  /** After a failure, goes back to the trial with the least residual, even if it is a rise. */
  void takeBestTrial(double[] step) {
    if (alpha != 0) {
      at.tryStep(alpha, step);
    }
  }

  private double ratio() {
    double[] spare = earlierChange.length == 0 ? at.vector() : earlierChange;
    earlierChange = change;
    change = spare;
    base = base.length == 0 ? at.vector() : base;
    double unit = Math.scalb(1.0, -Math.getExponent(at.norm));
    Vectors.scale(unit, at.residual, base);
    Vectors.combine(unit, at.trialResidual, -1, base, change);
    return -Vectors.dot(base, change) / Vectors.dot(change, change);
  }

  /** Minimises ‖F + ab + a²c‖, the vector parabola through the last two trials. */
  private double quadraticStep(double earlier, double q) {
    // With t = a/α the parabola is F + t(y − c) + t²c, and the earlier trial lies at t = r.
    double r = earlier / alpha;
    double[] c = earlierChange;
    Vectors.combine(1 / (r * (r - 1)), earlierChange, -1 / (r - 1), change, c);
    double[] b = at.trialResidual;
    Vectors.combine(1, change, -1, c, b);
    double cc = Vectors.dot(c, c);
    double bc = Vectors.dot(b, c);
    double second = Vectors.dot(b, b) + 2 * Vectors.dot(base, c);
    double first = Vectors.dot(base, b);
    double least = leastOfQuartic(cc, 2 * bc, second, 2 * first);
    return alpha * (Double.isFinite(least) ? least : q);
  }

  /** Where at⁴ + bt³ + ct² + dt is least, or NaN if a is not positive. */
  static double leastOfQuartic(double a, double b, double c, double d) {
    DoubleUnaryOperator derivative = t -> ((4 * a * t + 3 * b) * t + 2 * c) * t + d;
    DoubleUnaryOperator value = t -> (((a * t + b) * t + c) * t + d) * t;
    double bound = 1 + (Math.abs(b) + Math.abs(c) + Math.abs(d)) / a;
    if (!(a > 0 && Double.isFinite(bound))) {
      return Double.NaN;
    }
    double discriminant = 9 * b * b - 24 * a * c;
    if (!(discriminant > 0)) {
      return zero(derivative, -bound, bound);
    }
    // The derivative rises outside its two turning points, and each side holds at most one minimum.
    double half = -(3 * b + Math.copySign(Math.sqrt(discriminant), b));
    double left = zero(derivative, -bound, Math.min(half / (12 * a), 2 * c / half));
    double right = zero(derivative, Math.max(half / (12 * a), 2 * c / half), bound);
    return value.applyAsDouble(left) < value.applyAsDouble(right) ? left : right;
  }

  /** Bisects for the zero of a rising function; without one, ends at the nearer end. */
  private static double zero(DoubleUnaryOperator rising, double from, double to) {
    double low = from;
    double high = to;
    for (double middle = low / 2 + high / 2;
        middle > low && middle < high;
        middle = low / 2 + high / 2) {
      if (rising.applyAsDouble(middle) < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
