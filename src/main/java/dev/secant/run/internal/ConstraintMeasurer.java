package dev.secant.run.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.run.Stepper;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures the constraints at the point of a method that gives multipliers. */
final class ConstraintMeasurer {
  /** The history's column of the largest violation. */
  static final String VIOLATION = "violation";

  /** A point is feasible if each violation is at most this fraction of its constraint's terms. */
  private static final double FEASIBLE = 1e-8;

  /** The relative change of the variables by which the size of those terms is found. */
  private static final double PROBE = 1e-6;

  private final Constraints constraints;
  private final Stepper stepper;
  private final @Nullable Bounds bounds;
  private final double[] values;

  ConstraintMeasurer(Objective problem, Stepper stepper, @Nullable Bounds bounds) {
    constraints = Constraints.of(problem);
    this.stepper = stepper;
    this.bounds = bounds;
    values = new double[constraints.outputs()];
  }

  /** Takes up the current point, and returns its largest violation. */
  double update() {
    stepper
        .constraintValues()
        .ifPresentOrElse(
            known -> Vectors.copy(known, values), () -> constraints.evaluate(stepper.x(), values));
    return constraints.violation(values);
  }

  /**
   * Writes x - P(x - ∇L), where P projects onto the bounds. Unlike the gradient without its blocked
   * entries, it tends to 0 along points inside the bounds too.
   */
  void project(double[] gradient, double[] projected) {
    double[] x = stepper.x();
    Bounds box = Objects.requireNonNull(bounds);
    for (int j = 0; j < x.length; j++) {
      projected[j] = Math.max(x[j] - box.upper(j), Math.min(x[j] - box.lower(j), gradient[j]));
    }
  }

  /** The largest min(|multiplier|, slack) of an inequality, which a norm of ∇L must not hide. */
  double complementarity() {
    double[] y = multipliers();
    double largest = 0;
    for (int i = 0; i < y.length; i++) {
      double slack =
          y[i] > 0 ? values[i] - constraints.lower()[i] : constraints.upper()[i] - values[i];
      boolean equation = constraints.lower()[i] == constraints.upper()[i];
      largest = Math.max(largest, equation ? 0 : Math.min(Math.abs(y[i]), slack));
    }
    return largest;
  }

  /** Whether the constraints hold, relative to their terms. It may cost two evaluations of them. */
  boolean isFeasible() {
    if (constraints.violation(values) == 0) {
      return true;
    }
    double[] sizes = Arrays.stream(values).map(Math::abs).toArray();
    SplittableRandom random = new SplittableRandom(1);
    for (int sign = -1; sign <= 1; sign += 2) {
      double[] near = stepper.x().clone();
      for (int j = 0; j < near.length; j++) {
        near[j] += PROBE * (Math.abs(near[j]) + PROBE) * sign * random.nextDouble(-0.5, 1);
      }
      double[] changed = constraints.value(bounds == null ? near : bounds.nearest(near));
      for (int i = 0; i < sizes.length; i++) {
        double size = Math.abs(changed[i] - values[i]) / PROBE;
        sizes[i] = size > sizes[i] ? size : sizes[i];
      }
    }
    return IntStream.range(0, sizes.length)
        .allMatch(i -> constraints.violation(i, values[i]) <= FEASIBLE * sizes[i]);
  }

  ConstraintState state(double sign) {
    return new ConstraintState(
        values.clone(), Arrays.stream(multipliers()).map(y -> sign * y + 0.0).toArray());
  }

  private double[] multipliers() {
    double[] y = stepper.multipliers().orElseGet(() -> new double[values.length]);
    if (y.length != values.length) {
      throw new IllegalArgumentException(
          "The method gives %s multipliers for %s constraints.".formatted(y.length, values.length));
    }
    return y;
  }
}
