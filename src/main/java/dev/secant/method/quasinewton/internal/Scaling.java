package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import java.util.Map;

/** An initial matrix as it changes during one run. */
public interface Scaling {
  /** Learns from the pair that has just become the memory's newest. */
  void update(PairMemory memory);

  /** Forgets every pair. */
  void reset();

  /** H₀ for the next product. Before any pair it is the inverse of the inner product's matrix. */
  InitialInverse matrix();

  /** Adds what cannot be rebuilt from the stored pairs. */
  default void save(Map<String, double[]> saved) {}

  /** Takes up a saved run whose pairs are back in the memory. */
  default void restore(Map<String, double[]> saved, PairMemory memory) {
    if (memory.size() > 0) {
      update(memory);
    }
  }
}
