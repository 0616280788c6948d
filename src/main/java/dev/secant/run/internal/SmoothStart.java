package dev.secant.run.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/** Finds a point beside a start that has a value but no derivative, as √(x² + y²) has at 0. */
final class SmoothStart {
  /** Relative offsets, from one that suits variables near 1 down to one for very small units. */
  private static final double[] OFFSETS = {1e-3, 1e-6, 1e-9, 1e-12, 1e-15};

  private static final int DIRECTIONS = 2;

  private final Run<?> run;

  private SmoothStart(Run<?> run) {
    this.run = run;
  }

  /**
   * A nearby point with a lower value, if the start has a finite one.
   *
   * @param given whether the user chose the start. An infinite derivative there marks the edge of
   *     the domain, and is reported instead.
   */
  static Optional<double[]> beside(Run<?> run, double[] start, boolean given) {
    SmoothStart search = new SmoothStart(run);
    double value = search.value(start);
    if (!Double.isFinite(value) || (given && !search.hasUndefinedDerivative(start))) {
      return Optional.empty();
    }
    Bounds bounds = run.bounds().orElse(null);
    for (double offset : OFFSETS) {
      for (int trial = 0; trial < 2 * DIRECTIONS; trial++) {
        SplittableRandom random = new SplittableRandom(trial / 2);
        double[] point = start.clone();
        for (int i = 0; i < point.length; i++) {
          double weight = trial < 2 ? random.nextDouble(0.5, 1.5) : random.nextDouble(-1, 1);
          double size = start[i] == 0 ? 1 : Math.abs(start[i]);
          point[i] += (trial % 2 == 0 ? offset : -offset) * weight * size;
          point[i] = bounds == null ? point[i] : bounds.clamp(i, point[i]);
        }
        if (search.value(point) < value) {
          return Optional.of(point);
        }
      }
    }
    return Optional.empty();
  }

  private double value(double[] x) {
    if (run.problem() instanceof Objective objective) {
      return run.evaluate(objective, x, new double[x.length]);
    }
    if (run.problem() instanceof VectorFunction function) {
      double[] outputs = new double[function.outputs()];
      run.evaluate(function, x, outputs);
      return Vectors.norm(outputs);
    }
    return Double.NaN;
  }

  private boolean hasUndefinedDerivative(double[] x) {
    double[] derivatives = new double[x.length];
    if (run.problem() instanceof Objective objective) {
      run.evaluate(objective, x, derivatives);
    } else if (run.problem() instanceof VectorFunction function && function.hasTangent()) {
      double[] ones = new double[x.length];
      Arrays.fill(ones, 1);
      derivatives = new double[function.outputs()];
      function.applyTangent(x, ones, derivatives);
    }
    return Arrays.stream(derivatives).anyMatch(Double::isNaN);
  }
}
