package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Directional derivatives of a vector function by differences whose step suits any units. A step is
 * right when a second one, a few times as long, gives the same quotient: rounding spoils a step
 * that is too short, and curvature one that is too long.
 */
final class AdaptiveDifference {
  /** The first step over the size that the caller suggests: near √ε. */
  static final double FIRST_STEP = 1e-7;

  /** The factors on the first step, in the order in which they are tried. */
  private static final double[] FACTORS = {
    1, 1e2, 1e-2, 1e4, 1e-4, 1e6, 1e-6, 1e9, 1e-9, 1e12, 1e-12, 1e15, 1e-15, 1e18, 1e22, 1e26, 1e30
  };

  /** No power of two, so that rounding errors do not agree by construction. */
  private static final double SECOND_STEP = 2.7;

  /** The relative difference of the two quotients at which the search ends. */
  private static final double AGREEMENT = 1e-4;

  /**
   * An estimate.
   *
   * @param disagreement the relative difference of its two quotients; infinite if no step changed
   *     the function
   */
  record Derivative(double[] values, double disagreement) {}

  private final UnaryOperator<double[]> function;
  private final double[] x;
  private final double[] here;
  private final @Nullable Bounds bounds;

  /** Differences at x, where the function is {@code here}. No point leaves the bounds. */
  AdaptiveDifference(
      UnaryOperator<double[]> function, double[] x, double[] here, @Nullable Bounds bounds) {
    this.function = function;
    this.x = x;
    this.here = here;
    this.bounds = bounds;
  }

  /** The partial derivatives by one variable, whose first step is set by its size. */
  Derivative byVariable(int index, double size, ToDoubleFunction<double[]> magnitude) {
    double[] axis = new double[x.length];
    axis[index] = 1;
    return along(axis, size > 0 ? size : 1, Double.POSITIVE_INFINITY, magnitude);
  }

  /**
   * The derivative along a direction.
   *
   * @param longest the longest step to try
   * @param magnitude the size of a vector of derivatives, or of the part of it that matters
   */
  Derivative along(
      double[] direction, double size, double longest, ToDoubleFunction<double[]> magnitude) {
    Derivative best = new Derivative(new double[here.length], Double.POSITIVE_INFINITY);
    double bestFactor = Double.POSITIVE_INFINITY;
    for (double factor : FACTORS) {
      double step = FIRST_STEP * size * factor;
      if (step > longest) {
        continue;
      }
      Derivative found =
          estimate(direction, step, magnitude)
              .or(() -> estimate(direction, -step, magnitude))
              .orElse(null);
      if (found == null) {
        continue;
      }
      if (found.disagreement() <= AGREEMENT) {
        return found;
      }
      // Where the derivative vanishes every step disagrees alike, and the shortest is nearest.
      double margin = factor < bestFactor ? 1.01 : 0.5;
      if (found.disagreement() < margin * best.disagreement()) {
        best = found;
        bestFactor = factor;
      }
    }
    return best;
  }

  private Optional<Derivative> estimate(
      double[] direction, double step, ToDoubleFunction<double[]> magnitude) {
    double[] farPoint = new double[x.length];
    Vectors.combine(1, x, SECOND_STEP * step, direction, farPoint);
    if (bounds != null && !Arrays.equals(bounds.nearest(farPoint), farPoint)) {
      return Optional.empty();
    }
    double[] nearPoint = new double[x.length];
    Vectors.combine(1, x, step, direction, nearPoint);
    double[] near = quotient(nearPoint, direction);
    double[] far = Vectors.firstNonFinite(near) < 0 ? quotient(farPoint, direction) : near;
    if (Vectors.firstNonFinite(far) >= 0) {
      return Optional.empty();
    }
    double[] difference = new double[near.length];
    Vectors.combine(1, near, -1, far, difference);
    double largest = Math.max(magnitude.applyAsDouble(near), magnitude.applyAsDouble(far));
    double disagreement =
        largest > 0 ? magnitude.applyAsDouble(difference) / largest : Double.POSITIVE_INFINITY;
    if (disagreement <= AGREEMENT) {
      // Richardson's extrapolation removes the error of first order.
      Vectors.addScaled(1 / (SECOND_STEP - 1), difference, near);
    }
    return Optional.of(new Derivative(near, disagreement));
  }

  /** Divides by the step that was really taken, which rounding may have changed. */
  private double[] quotient(double[] point, double[] direction) {
    double[] taken = new double[x.length];
    Vectors.combine(1, point, -1, x, taken);
    double length = Vectors.norm(direction);
    double step = Vectors.dot(taken, direction) / length / length;
    double[] quotient = new double[here.length];
    if (step == 0 || !Double.isFinite(step)) {
      Arrays.fill(quotient, Double.NaN);
      return quotient;
    }
    double[] there = function.apply(point);
    Arrays.setAll(quotient, i -> (there[i] - here[i]) / step);
    return quotient;
  }
}
