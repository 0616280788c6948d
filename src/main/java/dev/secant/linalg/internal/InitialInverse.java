package dev.secant.linalg.internal;

import dev.secant.linalg.LinearOperator;

/** The matrix H₀ that a {@link PairMemory} updates. */
public sealed interface InitialInverse {
  /** A matrix that acts on each entry alone, so that it can share a pass over the pairs. */
  @FunctionalInterface
  non-sealed interface Entrywise extends InitialInverse {
    /** Multiplies a block of a vector in place. One product calls it once for each block. */
    void scale(double[] vector, int from, int to);
  }

  /** A multiple of any symmetric positive definite operator, with a work vector of its size. */
  record General(double factor, LinearOperator operator, double[] work) implements InitialInverse {}

  /** A multiple of the identity. */
  static Entrywise scalar(double factor) {
    return (vector, from, to) -> {
      for (int i = from; i < to; i++) {
        vector[i] *= factor;
      }
    };
  }
}
