package dev.secant.problem.internal.composite;

import dev.secant.linalg.internal.Heap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A work vector that is kept between calls. A second caller at the same time gets its own. */
final class SpareVector {
  private final int length;
  private final AtomicReference<double @Nullable []> kept = new AtomicReference<>();

  SpareVector(int length) {
    this.length = length;
  }

  /** A vector with any contents. */
  double[] take() {
    double[] vector = kept.getAndSet(null);
    if (vector != null) {
      return vector;
    }
    Heap.reserve("Evaluating a formula", length);
    return new double[length];
  }

  void giveBack(double[] vector) {
    kept.set(vector);
  }
}
