package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.InitialInverse;
import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An initial matrix as it changes during one run. */
public interface Scaling {
  /** The most vectors that one holds. */
  int VECTORS = 3;

  /** Learns from the pair that has just become the memory's newest. */
  void update(PairMemory memory);

  /** The diagonal whose products with a new pair {@link #update} can use, or null. */
  default double @Nullable [] diagonal() {
    return null;
  }

  /** Forgets every pair. */
  void reset();

  /**
   * H₀ for one product, which must follow. Before any pair it is the inverse of the inner product's
   * matrix.
   */
  InitialInverse matrix();

  /** Sets out = H₀v. The two arrays are distinct. */
  default void multiply(double[] v, double[] out) {
    InitialInverse matrix = matrix();
    if (matrix instanceof InitialInverse.General general) {
      general.operator().apply(v, out);
      Vectors.scale(general.factor(), out, out);
    } else if (matrix instanceof InitialInverse.Entrywise entrywise) {
      Vectors.copy(v, out);
      Parallel.blocks(out.length, (from, to) -> entrywise.scale(out, from, to));
    }
  }

  /** Adds what has been learnt to a method's saved state. */
  void save(Map<String, double[]> saved);

  /** Takes up a saved run. One within bounds has saved nothing for it. */
  void restore(Map<String, double[]> saved);
}
