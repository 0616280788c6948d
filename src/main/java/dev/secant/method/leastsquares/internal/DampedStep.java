package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.IncrementalQr;
import java.util.Arrays;

/** Lowers ‖F + Js‖ within ‖Ds‖ ≤ radius and within the bounds. */
final class DampedStep {
  /** The relative error allowed in the length of a step on the boundary: σ in Moré (1978). */
  private static final double TOLERANCE = 0.1;

  private final Bounds bounds;
  private final double[] scales;
  private final Runnable poll;

  /** The λ of the last step, in (JᵀJ + λD²)s = −JᵀF. The next search starts from it. */
  double damping;

  /** The scales are the diagonal of D, which the caller keeps up to date. */
  DampedStep(Bounds bounds, double[] scales, Runnable poll) {
    this.bounds = bounds;
    this.scales = scales;
    this.poll = poll;
  }

  /** ‖Ds‖. */
  double length(double[] step) {
    double[] scaled = new double[step.length];
    Vectors.multiply(scales, step, scaled);
    return Vectors.norm(scaled);
  }

  /** A new trial point. Variables that meet a bound stay on it, and the rest are solved again. */
  double[] trial(LinearModel model, double radius) {
    double[] point = model.x.clone();
    int[] moving = Arrays.stream(model.free).filter(j -> model.columnNorms[j] > 0).toArray();
    TangentPlane plane = model.plane;
    while (true) {
      double[] held = model.stepTo(point);
      Arrays.stream(moving).forEach(j -> held[j] = 0);
      double[] right = model.qr.times(held);
      Vectors.addScaled(1, model.qr.residual(), right);
      double[] step = plane.solve(right);
      if (length(step) <= (1 + TOLERANCE) * radius) {
        damping = 0;
      } else {
        step = damped(model, moving, right, radius / model.norm);
      }
      double[] target = point.clone();
      for (int j : moving) {
        target[j] = model.x[j] + step[j];
      }
      if (Vectors.firstNonFinite(target) >= 0) {
        return point;
      }
      if (Arrays.stream(moving).allMatch(j -> bounds.clamp(j, target[j]) == target[j])) {
        return target;
      }
      double[] next = projectedSearch(model, point, target);
      moving = Arrays.stream(moving).filter(j -> !stopped(j, next[j], target[j])).toArray();
      point = next;
      plane = plane.of(moving);
    }
  }

  private boolean stopped(int variable, double at, double target) {
    return target != at && bounds.clamp(variable, target) == at;
  }

  /** A point on the projected path to the target, no worse than its first breakpoint. */
  private double[] projectedSearch(LinearModel model, double[] from, double[] target) {
    double[] breakpoints = new double[target.length];
    Arrays.setAll(
        breakpoints,
        j -> {
          double end = bounds.clamp(j, target[j]);
          return end == target[j] ? 1 : (end - from[j]) / (target[j] - from[j]);
        });
    double first = Arrays.stream(breakpoints).min().orElseThrow();
    double[] firstPoint = along(from, target, breakpoints, first);
    double decrease = model.decrease(firstPoint);
    for (double fraction = 1; fraction > Math.max(first, 1e-12); fraction /= 4) {
      double[] further = along(from, target, breakpoints, fraction);
      if (model.decrease(further) > decrease) {
        return further;
      }
    }
    return firstPoint;
  }

  private double[] along(double[] from, double[] target, double[] breakpoints, double fraction) {
    double[] point = new double[target.length];
    Arrays.setAll(
        point,
        j ->
            bounds.clamp(
                j,
                fraction >= breakpoints[j]
                    ? target[j]
                    : from[j] + fraction * (target[j] - from[j])));
    return point;
  }

  /**
   * Finds the λ at which the step is as long as the radius, by Newton's method on 1/‖Ds‖. Each λ is
   * a QR factorisation, which keeps a column that has become tiny relative to its scale.
   */
  private double[] damped(LinearModel model, int[] moving, double[] right, double radius) {
    int count = moving.length;
    double[][] columns = new double[count + 1][];
    columns[count] = model.relative(right);
    double[] best = new double[count];
    for (int k = 0; k < count; k++) {
      double scale = scales[moving[k]];
      columns[k] = Arrays.stream(model.qr.column(moving[k])).map(r -> r / scale).toArray();
      best[k] = -Vectors.dot(columns[k], columns[count]);
    }
    double low = 0;
    double high = Vectors.norm(best) / radius;
    Vectors.scale(1 / high, best, best); // Steepest descent, should no λ be found.
    double lambda = damping;
    for (int attempt = 0; attempt < 60; attempt++) {
      poll.run();
      if (!(lambda > low && lambda < high)) {
        lambda = low > 0 ? Math.sqrt(low) * Math.sqrt(high) : 1e-4 * high;
      }
      IncrementalQr factor = IncrementalQr.diagonal(count + 1, Math.sqrt(lambda));
      factor.absorb(
          Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new), right.length);
      double[] scaled = factor.solve();
      double length = Vectors.norm(scaled);
      if (length <= (1 + TOLERANCE) * radius) {
        best = scaled;
        damping = lambda;
        high = lambda;
        if (length >= (1 - TOLERANCE) * radius) {
          break;
        }
      } else {
        low = lambda;
      }
      double ratio = length / factor.inverseNorm(scaled);
      lambda += (length / radius - 1) * ratio * ratio;
    }
    double[] step = new double[scales.length];
    for (int k = 0; k < count; k++) {
      step[moving[k]] = best[k] * model.norm / scales[moving[k]];
    }
    return step;
  }
}
