package dev.secant.dsl.internal;

import dev.secant.problem.Bounds;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Figures;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Profile intervals (Bates and Watts 1988, chapter 6). With one parameter held at θ and the others
 * minimised again, τ(θ) = √(2(value − minimum)/dispersion), and the interval ends where τ reaches a
 * quantile.
 *
 * @param dispersion the variance of the noise for a sum of squares, and 1 for a likelihood
 * @param refits opens whatever the minimisations of one interval need
 */
public record Profile(
    double minimum, double dispersion, @Nullable Bounds bounds, Supplier<Refit> refits) {
  /** The relative accuracy of τ at an end. */
  private static final double TOLERANCE = 1e-6;

  /** A value of τ² below minus this shows that the estimate is not the minimum. */
  private static final double LOWER = 0.05;

  /** The profile has levelled off if τ gains less than this, far from the estimate. */
  private static final double LEVEL = 1e-5;

  /** Far means this many times the first step. */
  private static final double FAR = 1e5;

  private static final int MAX_STEPS = 100;

  /** Minimises again, in the background. */
  @FunctionalInterface
  public interface Refit extends AutoCloseable {
    /** A run from a start, within bounds that are equal for the parameter that is held. */
    Result run(double[] start, Bounds bounds);

    @Override
    default void close() {}
  }

  /** A point of the profile. Outside the model's domain, τ is infinite. */
  private record Point(double[] x, double tau) {}

  /**
   * The two ends. One is a bound if the profile meets it, and infinite if the profile levels off.
   *
   * @param error the standard error, which sets the first step
   */
  public double[] interval(double[] x, int index, String name, double error, double quantile) {
    if (!(dispersion >= 0 && Double.isFinite(minimum + quantile))) {
      return new double[] {Double.NaN, Double.NaN};
    }
    if (dispersion == 0 && Double.isFinite(error)) {
      return new double[] {x[index], x[index]};
    }
    double size = x[index] == 0 ? 1 : Math.abs(x[index]);
    double step = error > 0 && Double.isFinite(error) ? quantile * error / 2 : size / 10;
    // A weakly determined parameter has a large error, and a first step must stay in its basin.
    double first = x[index] == 0 ? step : Math.max(Math.min(step, size), step / FAR);
    try (Refit refit = refits.get()) {
      return new double[] {
        new Side(this, refit, x, index, name, quantile).end(-first),
        new Side(this, refit, x, index, name, quantile).end(first)
      };
    }
  }

  private static final class Side {
    private final Profile profile;
    private final Refit refit;
    private final Bounds box;
    private final int index;
    private final String name;
    private final double quantile;
    private final double estimate;

    /** The furthest point that is known to lie in the interval, and the one before it. */
    private Point inner;

    private Point before;

    Side(Profile profile, Refit refit, double[] x, int index, String name, double quantile) {
      this.profile = profile;
      this.refit = refit;
      this.index = index;
      this.name = name;
      this.quantile = quantile;
      box = profile.bounds != null ? profile.bounds : unbounded(x.length);
      estimate = x[index];
      inner = new Point(x, 0);
      before = inner;
    }

    private static Bounds unbounded(int size) {
      double[] upper = new double[size];
      Arrays.fill(upper, Double.POSITIVE_INFINITY);
      return Bounds.of(Arrays.stream(upper).map(value -> -value).toArray(), upper);
    }

    double end(double first) {
      double limit = first < 0 ? box.lower(index) : box.upper(index);
      double step = first;
      for (int k = 0; k < MAX_STEPS; k++) {
        double from = inner.x[index];
        if (from == limit || from + step == from) {
          return from;
        }
        double to = from + step;
        if (to * from <= 0 && Math.abs(from) > 1e-4 * Math.abs(estimate)) {
          to = from / 10; // Models often have a pole or a mirror image at 0, so approach it first.
        }
        Point next = at(box.clamp(index, to));
        if (next.tau >= quantile) {
          double end = crossing(next);
          if (!Double.isNaN(end)) {
            return end;
          }
          continue;
        }
        double gain = next.tau - inner.tau;
        double distance = next.x[index] - estimate;
        advance(next);
        if (gain < LEVEL && distance / first > FAR) {
          return limit;
        }
        // Extrapolate to a little beyond the quantile, and at most quadruple the distance.
        double needed = (1.05 * quantile - next.tau) / gain * (next.x[index] - from);
        double most = 3 * Math.max(Math.abs(distance), Math.abs(first));
        step = Math.copySign(gain > 0 ? Math.min(most, Math.abs(needed)) : most, first);
      }
      return limit;
    }

    private void advance(Point next) {
      before = inner;
      inner = next;
    }

    /**
     * Where τ reaches the quantile or the domain ends, by the Illinois method. NaN if the outer
     * point was too high only because its run began too far away.
     */
    private double crossing(Point beyond) {
      double outer = beyond.x[index];
      double above = beyond.tau - quantile;
      double below = inner.tau - quantile;
      int side = 0;
      for (int k = 0; k < MAX_STEPS; k++) {
        double from = inner.x[index];
        double fraction = Double.isFinite(above) && k % 4 != 3 ? below / (below - above) : 0.5;
        double to = from + fraction * (outer - from);
        if (to == from || Math.abs(outer - from) <= 1e-10 * Math.abs(outer - estimate)) {
          break;
        }
        Point next = at(to);
        double excess = next.tau - quantile;
        if (Math.abs(excess) <= TOLERANCE * quantile) {
          return to;
        } else if (excess < 0) {
          advance(next);
          below = excess;
          above /= side < 0 ? 2 : 1;
        } else {
          outer = to;
          above = excess;
          below /= side > 0 ? 2 : 1;
        }
        side = excess < 0 ? -1 : 1;
      }
      Point again = at(outer);
      if (again.tau < (1 - TOLERANCE) * quantile) {
        advance(again);
        return Double.NaN;
      }
      return Math.abs(outer) <= 1e-9 * Math.abs(estimate) ? 0 : inner.x[index];
    }

    /** Runs from the extrapolated profile, and also from its last point if that ends too high. */
    private Point at(double value) {
      Bounds held = box.within(index, value, value);
      double ratio = (value - inner.x[index]) / (inner.x[index] - before.x[index]);
      double[] ahead = new double[box.size()];
      Arrays.setAll(ahead, j -> inner.x[j] + ratio * (inner.x[j] - before.x[j]));
      Point point = Double.isFinite(ratio) ? run(ahead, held) : null;
      if (point != null && point.tau < (1 + 10 * TOLERANCE) * quantile) {
        return point;
      }
      Point other = run(inner.x, held);
      return point != null && point.tau < other.tau ? point : other;
    }

    private Point run(double[] start, Bounds held) {
      Result result = refit.run(held.nearest(start), held);
      if (result.status() == Status.INTERRUPTED) {
        throw new CancellationException("The profile of " + name + " was interrupted.");
      }
      double square = 2 * (result.value() - profile.minimum) / profile.dispersion;
      if (square < -LOWER && result.value() < profile.minimum - 1e-6 * Math.abs(profile.minimum)) {
        throw new IllegalStateException(
            "The profile of %s found a better fit at %s = %s, so the estimate is not the best one. Start again from %s."
                .formatted(
                    name, name, Figures.rounded(result.x()[index], 6), abridged(result.x())));
      }
      boolean same = result.value() == profile.minimum;
      double tau = Double.isNaN(square) ? Double.POSITIVE_INFINITY : Math.sqrt(Math.max(0, square));
      return new Point(result.x(), same ? 0 : tau);
    }

    private static String abridged(double[] x) {
      return x.length <= 20 ? Arrays.toString(x) : "there";
    }
  }
}
