package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.IncrementalQr;
import java.util.Arrays;

/** Lowers ‖F + Js‖ within ‖Ds‖ ≤ radius and within the bounds. */
final class DampedStep {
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
      double[] held = model.towards(point);
      Arrays.stream(moving).forEach(j -> held[j] = 0);
      double[] target = model.triangle.times(held);
      Vectors.addScaled(1, model.triangle.residual(), target);
      double[] step = plane.solve(target);
      if (length(step) <= 1.1 * radius) {
        damping = 0;
      } else {
        step = damped(model, moving, target, radius / model.norm);
      }
      double[] aim = point.clone();
      for (int j : moving) {
        aim[j] = model.x[j] + step[j];
      }
      if (Vectors.firstNonFinite(aim) >= 0) {
        return point;
      }
      if (Arrays.stream(moving).allMatch(j -> bounds.clamp(j, aim[j]) == aim[j])) {
        return aim;
      }
      double[] next = bend(model, point, aim);
      moving = Arrays.stream(moving).filter(j -> !stopped(j, next[j], aim[j])).toArray();
      point = next;
      plane = plane.of(moving);
    }
  }

  private boolean stopped(int variable, double at, double aim) {
    return aim != at && bounds.clamp(variable, aim) == at;
  }

  /** A point of the projected way to the aim, no worse than where that first meets a bound. */
  private double[] bend(LinearModel model, double[] from, double[] aim) {
    double[] reach = new double[aim.length];
    Arrays.setAll(
        reach,
        j -> {
          double end = bounds.clamp(j, aim[j]);
          return end == aim[j] ? 1 : (end - from[j]) / (aim[j] - from[j]);
        });
    double first = Arrays.stream(reach).min().orElseThrow();
    double[] corner = along(from, aim, reach, first);
    double decrease = model.decrease(corner);
    for (double share = 1; share > Math.max(first, 1e-12); share /= 4) {
      double[] further = along(from, aim, reach, share);
      if (model.decrease(further) > decrease) {
        return further;
      }
    }
    return corner;
  }

  private double[] along(double[] from, double[] aim, double[] reach, double share) {
    double[] point = new double[aim.length];
    Arrays.setAll(
        point,
        j -> bounds.clamp(j, share >= reach[j] ? aim[j] : from[j] + share * (aim[j] - from[j])));
    return point;
  }

  /**
   * Finds the λ at which the step is as long as the radius, by Newton's method on 1/‖Ds‖. Each λ is
   * a QR factorisation, which keeps a column that has become tiny beside its scale.
   */
  private double[] damped(LinearModel model, int[] moving, double[] target, double radius) {
    int count = moving.length;
    double[][] columns = new double[count + 1][];
    columns[count] = model.relative(target);
    double[] best = new double[count];
    for (int k = 0; k < count; k++) {
      double scale = scales[moving[k]];
      columns[k] = Arrays.stream(model.triangle.column(moving[k])).map(r -> r / scale).toArray();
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
          Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new), target.length);
      double[] scaled = factor.solve();
      double length = Vectors.norm(scaled);
      if (length <= 1.1 * radius) {
        best = scaled;
        damping = lambda;
        high = lambda;
        if (length >= 0.9 * radius) {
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
