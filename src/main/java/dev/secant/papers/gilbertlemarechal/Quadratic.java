package dev.secant.papers.gilbertlemarechal;

import dev.secant.problem.Objective;
import dev.secant.problem.internal.CodedObjective;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** ½ Σ cᵢ(xᵢ - 1)² for i from 1 to 500 (Section 3.4). */
final class Quadratic {
  private static final int SIZE = 500;

  private Quadratic() {}

  /** The start is rounded to single precision, in which the paper held it. */
  static Objective of(IntToDoubleFunction curvature, IntToDoubleFunction start) {
    double[] c = IntStream.rangeClosed(1, SIZE).mapToDouble(curvature).toArray();
    return new CodedObjective(
            SIZE,
            (x, gradient) -> {
              double sum = 0;
              for (int i = 0; i < SIZE; i++) {
                gradient[i] = c[i] * (x[i] - 1);
                sum += gradient[i] * (x[i] - 1);
              }
              return sum / 2;
            })
        .startingAt(
            IntStream.rangeClosed(1, SIZE)
                .mapToDouble(i -> (float) start.applyAsDouble(i))
                .toArray());
  }
}
