package dev.secant.problem.internal;

import dev.secant.linalg.internal.Kernels;

/**
 * Where one variable of each use of a chunk lives: in the global vector, or in a slot. Slots are
 * listed apart, which keeps branches out of the main loops, and indices that mostly count upwards,
 * as on chains and structured meshes, are kept as runs and copied in bulk.
 */
final class IndexRow {
  private static final int[] NONE = {};
  private static final int SHORTEST_MEAN_RUN = 12;

  /** An index for each use, or none if there are runs. A use in a slot repeats another's index. */
  private final int[] indices;

  /** Triples of first use, first index and length. */
  private final int[] runs;

  /** Pairs of use and slot. */
  private final int[] slotted;

  /** From a free variable j, or ~slot, for each use. */
  IndexRow(int[] codes) {
    int slots = 0;
    int runCount = 0;
    int anyIndex = -1;
    for (int use = 0; use < codes.length; use++) {
      slots += codes[use] < 0 ? 1 : 0;
      runCount += startsRun(codes, use) ? 1 : 0;
      anyIndex = Math.max(anyIndex, codes[use]);
    }
    boolean inRuns = runCount * SHORTEST_MEAN_RUN <= codes.length;
    indices = inRuns ? NONE : codes.clone();
    runs = inRuns && runCount > 0 ? runs(codes, runCount) : NONE;
    slotted = slots == 0 ? NONE : new int[2 * slots];
    int at = 0;
    for (int use = 0; use < codes.length; use++) {
      if (codes[use] < 0) {
        slotted[at++] = use;
        slotted[at++] = ~codes[use];
        if (!inRuns) {
          indices[use] = anyIndex;
        }
      }
    }
  }

  /**
   * Fills a row from a vector.
   *
   * @param sources for each slot, the variable behind it, or ~k for fixed value k
   * @param fixed the fixed values, or none to take them as 0
   */
  void gather(double[] vector, int[] sources, double[] fixed, double[] row) {
    for (int use = 0; use < indices.length; use++) {
      row[use] = vector[indices[use]];
    }
    for (int at = 0; at < runs.length; at += 3) {
      System.arraycopy(vector, runs[at + 1], row, runs[at], runs[at + 2]);
    }
    for (int at = 0; at < slotted.length; at += 2) {
      int source = sources[slotted[at + 1]];
      row[slotted[at]] = source >= 0 ? vector[source] : fixed.length == 0 ? 0 : fixed[~source];
    }
  }

  /** Adds a row to the output and to the slots from {@code firstSlot} on, and spoils the row. */
  void scatter(double[] row, double[] output, double[] slots, int firstSlot) {
    for (int at = 0; at < slotted.length; at += 2) {
      if (slotted[at + 1] >= firstSlot) {
        slots[slotted[at + 1]] += row[slotted[at]];
      }
      row[slotted[at]] = 0;
    }
    for (int use = 0; use < indices.length; use++) {
      output[indices[use]] += row[use];
    }
    for (int at = 0; at < runs.length; at += 3) {
      add(row, runs[at], output, runs[at + 1], runs[at + 2]);
    }
  }

  private static void add(double[] row, int use, double[] output, int index, int length) {
    int done = Kernels.VECTORIZED ? WideRuns.add(row, use, output, index, length) : 0;
    for (int i = done; i < length; i++) {
      output[index + i] += row[use + i];
    }
  }

  private static boolean startsRun(int[] codes, int use) {
    return codes[use] >= 0 && (use == 0 || codes[use - 1] < 0 || codes[use] != codes[use - 1] + 1);
  }

  private static int[] runs(int[] codes, int count) {
    int[] runs = new int[3 * count];
    int at = -3;
    for (int use = 0; use < codes.length; use++) {
      if (startsRun(codes, use)) {
        at += 3;
        runs[at] = use;
        runs[at + 1] = codes[use];
      }
      if (codes[use] >= 0) {
        runs[at + 2]++;
      }
    }
    return runs;
  }
}
