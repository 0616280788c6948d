package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The searches along lines by which the default test checks, and improves on, a point. */
record Searches(LocalModels function, @Nullable Bounds bounds) {
  /** Each search changes its step by this factor, at most this many times. */
  private static final double FACTOR = 4;

  private static final int MOST_TRIALS = 40;

  /** A number below this is about to underflow. */
  static final double UNDERFLOW = 1e-280;

  /**
   * What a search from a stationary point found on one side.
   *
   * @param rises whether the value rises in the end, or a bound is in the way
   * @param last the step at which the search ended
   */
  record Side(double @Nullable [] lower, boolean rises, double last) {}

  /** The point x + t·direction, inside the bounds. */
  double[] along(double[] x, double t, double[] direction) {
    double[] point = new double[x.length];
    Vectors.combine(1, x, t, direction, point);
    return inside(point);
  }

  private double[] inside(double[] point) {
    return bounds == null ? point : bounds.nearest(point);
  }

  /** A point along a descent step that is lower, or level to rounding and less steep. */
  Optional<double[]> damped(Point from, double[] step, double noise) {
    double slope = Vectors.dot(from.gradient(), step);
    double t = 1;
    for (int trials = 0; slope < 0 && trials < MOST_TRIALS; trials++, t /= FACTOR) {
      double[] x = along(from.x(), t, step);
      if (Arrays.equals(x, from.x())) {
        break;
      }
      Point trial = Vectors.firstNonFinite(x) < 0 ? function.at(x) : null;
      // A wrong gradient promises a decrease along any step that is too short to show otherwise.
      boolean telling =
          trial != null
              && (trials == 0
                  || trial.value() < from.value() - noise
                  || Vectors.dot(trial.gradient(), step) > 0.99 * slope);
      if (trial != null && telling && improves(trial, from, noise)) {
        return Optional.of(trials == 0 ? extended(trial, from, step, noise) : x);
      }
      if (-t * slope < 1e-6 * noise && trials > 8) {
        break;
      }
    }
    return Optional.empty();
  }

  private static boolean improves(Point trial, Point from, double noise) {
    if (!trial.isFinite() || trial.value() > from.value() + noise) {
      return false;
    }
    double[] step = new double[from.x().length];
    Vectors.combine(1, trial.x(), -1, from.x(), step);
    // Where rounding hides the decrease, the trapezoidal rule on the slopes still shows it.
    double before = Vectors.dot(from.gradient(), step);
    double after = Vectors.dot(trial.gradient(), step);
    return trial.value() < from.value() - noise
        || (after < -0.9 * before && -(before + after) / 2 <= 100 * noise);
  }

  /** Doubles a step that leaves much of the slope, as Newton's does at a singular minimum. */
  private double[] extended(Point reached, Point from, double[] step, double noise) {
    double first = Vectors.dot(from.gradient(), step);
    Point best = reached;
    for (double t = 2; t <= 1024 && Vectors.dot(best.gradient(), step) < 0.2 * first; t *= 2) {
      Point trial = function.at(along(from.x(), t, step));
      if (!improves(trial, best, noise)) {
        break;
      }
      best = trial;
    }
    return best.x();
  }

  /** The point with zeros, if the value is no higher there and their derivatives all but vanish. */
  Optional<double[]> withZeros(Point from, LocalModel model, double[] start) {
    return Stream.concat(
            model.correction().withZeros().stream(),
            Stream.of(Correction.withVanished(from.x(), start)))
        .filter(
            x ->
                IntStream.range(0, x.length)
                    .allMatch(i -> x[i] != 0 || hasShrunk(from.x()[i], start[i])))
        .map(this::inside)
        .filter(x -> isStationary(from, model, x))
        .findFirst();
  }

  private static boolean hasShrunk(double entry, double start) {
    return start == 0 || Math.abs(entry) <= 0.1 * Math.abs(start);
  }

  /** A clearly lower point between the start and x: a long step may have crossed the valley. */
  Optional<double[]> backTowards(double[] start, Point at) {
    double[] way = new double[start.length];
    Vectors.combine(1, at.x(), -1, start, way);
    double[] best = null;
    double lowest = at.value() - 1e-6 * Math.abs(at.value());
    for (double t = 0.9; t > 1e-3 && Vectors.maxAbs(way) > 0; t *= 0.8) {
      double[] x = along(start, t, way);
      double value = function.value(x);
      if (value < lowest) {
        best = x;
        lowest = value;
      }
    }
    return Optional.ofNullable(best);
  }

  private boolean isStationary(Point from, LocalModel model, double[] x) {
    if (Vectors.firstNonFinite(x) >= 0 || Arrays.equals(x, from.x())) {
      return false;
    }
    Point trial = function.at(x);
    boolean better = trial.isFinite() && trial.value() <= from.value() + model.noise(from.value());
    for (int i = 0; better && i < x.length; i++) {
      double derivative = trial.gradient()[i];
      better =
          x[i] != 0
              || from.x()[i] == 0
              || Math.abs(derivative) <= 1e-9 * Math.abs(from.gradient()[i])
              || (bounds != null && bounds.blocks(i, 0, derivative));
    }
    return better;
  }

  /**
   * Whether the slope turns upwards beyond the correction, by about as much as the model predicts.
   * It does not at a kink, where differences mistake the jump of the gradient for curvature.
   */
  boolean confirms(Point at, Correction correction) {
    double slope = Vectors.dot(at.gradient(), correction.step());
    if (slope == 0) {
      return true;
    }
    double multiple = correction.visibleMultiple();
    double[] x = new double[at.x().length];
    Vectors.combine(1, at.x(), multiple, correction.step(), x);
    if (!Arrays.equals(x, inside(x))) {
      multiple = -multiple;
      Vectors.combine(1, at.x(), multiple, correction.step(), x);
    }
    if (!Arrays.equals(x, inside(x))) {
      return true;
    }
    double beyond = Vectors.dot(function.at(x).gradient(), correction.step());
    return (slope - beyond) / (multiple * slope) >= 0.1;
  }

  /**
   * Whether the derivative of each of some variables grows with it as the model says. One that runs
   * off to infinity fails: its curvature fades within a few corrections. One point beyond the
   * correction usually clears them all, and the rest are moved one by one.
   */
  boolean areCurved(Point at, LocalModel model, int[] variables) {
    if (variables.length == 0) {
      return true;
    }
    double[] step = model.correction().step();
    double multiple = model.correction().visibleMultiple();
    double[] beyond = function.at(along(at.x(), multiple, step)).gradient();
    double[] gradient = at.gradient();
    return Arrays.stream(variables)
        .filter(i -> !((gradient[i] - beyond[i]) / (multiple * gradient[i]) >= 0.1))
        .allMatch(i -> isCurvedAlong(at, model, i, 1) && isCurvedAlong(at, model, i, -1));
  }

  private boolean isCurvedAlong(Point at, LocalModel model, int variable, int side) {
    Correction correction = model.correction();
    double size = Math.abs(at.x()[variable]) + correction.floors()[variable];
    double curvature = model.scales()[variable] * model.scales()[variable];
    // The correction may be far below the rounding errors of the derivative, so moves grow.
    for (double move = 100 * Math.abs(correction.step()[variable]);
        move <= 0.01 * size;
        move *= 100) {
      double[] x = at.x().clone();
      x[variable] += side * move;
      if (!Arrays.equals(x, inside(x))) {
        return true;
      }
      double change = function.at(x).gradient()[variable] - at.gradient()[variable];
      // The edge of the domain is as good as a bound.
      if (!(change / (x[variable] - at.x()[variable]) < 0.1 * curvature)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a function of one variable rises on both sides within a relative distance, and goes on
   * rising as it does beside a kink, and not beside a pole.
   */
  boolean bracketsKink(Point at, double distance) {
    double[] axis = {at.x()[0] == 0 ? distance : at.x()[0]};
    return DoubleStream.of(distance, -distance)
        .allMatch(
            t -> {
              double near = function.value(along(at.x(), t, axis)) - at.value();
              double far = function.value(along(at.x(), 2 * t, axis)) - at.value();
              return near > Correction.ROUNDING * Math.abs(at.value()) && far >= 1.4 * near;
            });
  }

  /**
   * Looks for a lower value on one side of a stationary point, at all distances.
   *
   * @param first the first step, whose sign is the side
   * @param slopeNoise the slope that rounding may explain, which is not followed far
   * @param longest the step beyond which a function that stays level is taken as constant
   */
  Side side(
      Point from,
      double[] direction,
      double first,
      double longest,
      double noise,
      double slopeNoise) {
    double t = first;
    double change = function.value(along(from.x(), t, direction)) - from.value();
    boolean rises = !(change <= noise);
    for (int trials = 0; !(change <= noise) && trials < MOST_TRIALS / 2; trials++) {
      t /= 64;
      change = function.value(along(from.x(), t, direction)) - from.value();
    }
    double[] best = null;
    double lowest = -noise;
    int gains = 0;
    while (change <= (best == null ? noise : lowest) && gains < MOST_TRIALS) {
      double[] x = along(from.x(), t, direction);
      boolean beyondNoise =
          change < lowest
              && (Math.abs(t) <= 1e4 * Math.abs(first) || change < -slopeNoise * Math.abs(t));
      if (beyondNoise && (best != null || isDownhill(from, x, change))) {
        best = x;
        lowest = change;
        gains++;
      }
      t *= 2;
      double[] next = along(from.x(), t, direction);
      boolean blocked = bounds != null && isAtBound(bounds, x, direction, t);
      if (blocked || (Math.abs(t) > longest && best == null) || !Double.isFinite(t)) {
        return new Side(best, blocked || rises, t);
      }
      change = function.value(next) - from.value();
    }
    return new Side(best, true, t);
  }

  /**
   * Whether a slope of 0 ends by underflow before the given step, and not as that of max(0, x)².
   */
  boolean underflows(double[] x, double[] direction, double step) {
    double level = 0;
    double risen = step;
    double slope = Double.POSITIVE_INFINITY;
    for (int halvings = 0; halvings < MOST_TRIALS && slope > UNDERFLOW; halvings++) {
      double middle = (level + risen) / 2;
      double there =
          Math.abs(Vectors.dot(function.at(along(x, middle, direction)).gradient(), direction));
      level = there == 0 ? middle : level;
      risen = there == 0 ? risen : middle;
      slope = there == 0 || Double.isNaN(there) ? slope : there;
    }
    return slope <= UNDERFLOW;
  }

  private static boolean isAtBound(Bounds bounds, double[] x, double[] direction, double t) {
    return IntStream.range(0, x.length)
        .allMatch(i -> direction[i] == 0 || bounds.blocks(i, x[i], -t * direction[i]));
  }

  /** Cancellation can lower a value by chance, but then the slope halfway does not explain it. */
  private boolean isDownhill(Point from, double[] x, double change) {
    double[] step = new double[x.length];
    Vectors.combine(1, x, -1, from.x(), step);
    double halfway = Vectors.dot(function.at(along(from.x(), 0.5, step)).gradient(), step);
    return change < -1e-9 * Math.abs(from.value()) && from.value() != 0
        || (halfway < 0.01 * change && halfway > 100 * change);
  }

  /**
   * Whether a direction has a slope at the start, and none anywhere near x. That is underflow,
   * where a factor that happens to be 0 would leave a slope beside x.
   */
  boolean hasLostSlope(double[] start, double[] x, double[] direction) {
    double[] beside = new double[x.length];
    Arrays.setAll(
        beside, i -> x[i] + 1e-3 * ProbeWeights.weight(i) * (x[i] != 0 ? x[i] : start[i]));
    return Math.abs(Vectors.dot(function.at(inside(beside)).gradient(), direction)) <= UNDERFLOW
        && Vectors.dot(function.at(start).gradient(), direction) != 0;
  }

  /** Whether the value goes on falling in proportion, far along the ray from the start past x. */
  boolean fallsWithoutLimit(double[] start, Point at) {
    double[] ray = new double[start.length];
    Vectors.combine(1, at.x(), -1, start, ray);
    double last = at.value();
    double lastFall = 0;
    for (double t = 1; t <= 1e6; t *= 100) {
      double value = function.value(along(at.x(), t, ray));
      double fall = last - value;
      if (!(fall > 10 * lastFall + Correction.ROUNDING * Math.abs(last))) {
        return false;
      }
      last = value;
      lastFall = fall;
    }
    return true;
  }
}
