package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.Heap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the order in which a sum visits the uses of an element. Sorted by the sum of their
 * indices, uses walk through the variables once, and those of a structured mesh fall into runs. The
 * choice depends on the indices alone, so results are the same on every machine.
 */
final class UseOrder {
  /** Fewer uses stay in the cache in any order. */
  private static final int FEWEST_SORTED = 4096;

  // A model of a cache of 256 KB, in which a miss costs as much as MISS indices out of sequence.
  private static final int LINES = 4096;
  private static final int LINE_SHIFT = 3;
  private static final int MISS = 8;

  /** The uses are sorted only if that brings the modelled cost below this fraction. */
  private static final double WORTHWHILE_COST = 0.8;

  private UseOrder() {}

  /** The use to visit at each position, or null if the given order is about as good. */
  static int @Nullable [] of(int[] indices, int arity) {
    int count = indices.length / arity;
    if (count < FEWEST_SORTED) {
      return null;
    }
    long given = cost(indices, arity, null);
    if (given < indices.length) {
      return null;
    }
    int[] sorted = sorted(indices, arity);
    return cost(indices, arity, sorted) < WORTHWHILE_COST * given ? sorted : null;
  }

  private static int[] sorted(int[] indices, int arity) {
    int count = indices.length / arity;
    // The keys, the copy that merging their runs takes, and the order.
    Heap.reserveBytes("Sorting " + count + " uses", (2.0 * Long.BYTES + Integer.BYTES) * count);
    // A key is below variables × arity × count < 2⁶².
    long[] keys = new long[count];
    for (int use = 0; use < count; use++) {
      long sum = 0;
      for (int k = 0; k < arity; k++) {
        sum += indices[use * arity + k];
      }
      keys[use] = sum * count + use;
    }
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) (key % count)).toArray();
  }

  /** A null order is the given one. */
  private static long cost(int[] indices, int arity, int @Nullable [] order) {
    int[] cached = new int[LINES];
    int[] previous = new int[arity];
    long cost = 0;
    for (int at = 0, count = indices.length / arity; at < count; at++) {
      cost += cost(indices, (order == null ? at : order[at]) * arity, previous, cached);
    }
    return cost;
  }

  private static int cost(int[] indices, int start, int[] previous, int[] cached) {
    int cost = 0;
    for (int k = 0; k < previous.length; k++) {
      int index = indices[start + k];
      int line = index >> LINE_SHIFT;
      if (index != previous[k] + 1) {
        cost += cached[line & (LINES - 1)] == line ? 1 : 1 + MISS;
      }
      cached[line & (LINES - 1)] = line;
      previous[k] = index;
    }
    return cost;
  }
}
