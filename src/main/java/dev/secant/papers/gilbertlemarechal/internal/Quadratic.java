package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.view.Plot;
import dev.secant.view.internal.Plots;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** ½ Σ cᵢ(xᵢ - 1)² for i from 1 to 500 (Section 3.4). */
public final class Quadratic implements ProblemDefinition {
  private static final int SIZE = 500;

  private final double[] curvatures;
  private final IntToDoubleFunction start;

  public Quadratic(IntToDoubleFunction curvature, IntToDoubleFunction start) {
    curvatures = IntStream.rangeClosed(1, SIZE).mapToDouble(curvature).toArray();
    this.start = start;
  }

  /** Rounded to single precision, in which the paper held it. */
  @Override
  public double[] start() {
    return IntStream.rangeClosed(1, SIZE)
        .mapToDouble(i -> (float) start.applyAsDouble(i))
        .toArray();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double sum = 0;
    for (int i = 0; i < SIZE; i++) {
      gradient[i] = curvatures[i] * (x[i] - 1);
      sum += gradient[i] * (x[i] - 1);
    }
    return sum / 2;
  }

  @Override
  public Plot plot(double[] x) {
    return Plots.of(x).labels("index", "x");
  }
}
