package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.simd.Segments;
import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.Arrays;
import java.util.List;

/**
 * Where one variable of each use of a chunk is stored: in the global vector, or in a slot. Slots
 * are listed apart, which keeps branches out of the main loops, and indices that mostly count
 * upwards, as on chains and structured meshes, are kept as runs and copied in bulk.
 */
final class IndexRow {
  private static final int[] NONE = {};
  private static final int SHORTEST_MEAN_RUN = 12;

  /**
   * An index for each use from {@code start} on, unless there are runs. A use in a slot repeats
   * another's index.
   */
  private final int[] indices;

  private final int start;
  private final int listed;

  /** Triples of first use, first index and length. */
  private final int[] runs;

  /** Pairs of use and slot. */
  private final int[] slotted;

  private IndexRow(int[] codes, int runCount, int[] indices, int start) {
    this.indices = indices;
    this.start = start;
    listed = listed(codes, runCount);
    System.arraycopy(codes, 0, indices, start, listed);
    runs = listed == 0 ? runs(codes, runCount) : NONE;
    boolean oneRun = runs.length == 3 && runs[2] == codes.length;
    slotted = oneRun ? NONE : slotted(codes);
    if (listed > 0 && slotted.length > 0) {
      int anyIndex = Math.max(-1, Arrays.stream(codes).max().orElseThrow());
      for (int at = 0; at < slotted.length; at += 2) {
        indices[start + slotted[at]] = anyIndex;
      }
    }
  }

  /**
   * Rows from a free variable j, or ~slot, for each use. They list their indices in one array, in
   * this order, where the processor can fetch them ahead.
   */
  static IndexRow[] of(List<int[]> codes) {
    int[] runCounts = new int[codes.size()];
    int total = 0;
    for (int row = 0; row < runCounts.length; row++) {
      runCounts[row] = runCount(codes.get(row));
      total += listed(codes.get(row), runCounts[row]);
    }
    int[] indices = new int[total];
    IndexRow[] rows = new IndexRow[codes.size()];
    int start = 0;
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new IndexRow(codes.get(row), runCounts[row], indices, start);
      start += rows[row].listed;
    }
    return rows;
  }

  /** Where the row starts in a vector if it is a single run, and otherwise {@link Chunk#COPIED}. */
  int offset() {
    return runs.length == 3 && slotted.length == 0 ? runs[1] : Chunk.COPIED;
  }

  /**
   * Fills a row from a vector.
   *
   * @param sources for each slot, the variable behind it, or ~k for fixed value k
   * @param fixed the fixed values, or none to take them as 0
   */
  void gather(double[] vector, int[] sources, double[] fixed, double[] row) {
    if (listed > 0) {
      gather(vector, indices, start, listed, row);
    }
    for (int at = 0; at < runs.length; at += 3) {
      System.arraycopy(vector, runs[at + 1], row, runs[at], runs[at + 2]);
    }
    for (int at = 0; at < slotted.length; at += 2) {
      int source = sources[slotted[at + 1]];
      row[slotted[at]] = source >= 0 ? vector[source] : fixed.length == 0 ? 0 : fixed[~source];
    }
  }

  /**
   * Adds a row to the output and to the slots from {@code firstSlot} on, and overwrites the row.
   */
  void scatter(double[] row, double[] output, double[] slots, int firstSlot) {
    for (int at = 0; at < slotted.length; at += 2) {
      if (slotted[at + 1] >= firstSlot) {
        slots[slotted[at + 1]] += row[slotted[at]];
      }
      row[slotted[at]] = 0;
    }
    if (listed > 0) {
      addListed(row, indices, start, listed, output);
    }
    for (int at = 0; at < runs.length; at += 3) {
      Segments.addScaled(1, row, runs[at], output, runs[at + 1], runs[at + 2]);
    }
  }

  // Each loop has a method to itself, so that the compiler sees how long it runs when it does.

  private static void gather(double[] vector, int[] indices, int start, int count, double[] row) {
    for (int use = 0; use < count; use++) {
      row[use] = vector[indices[start + use]];
    }
  }

  private static void addListed(
      double[] row, int[] indices, int start, int count, double[] output) {
    for (int use = 0; use < count; use++) {
      output[indices[start + use]] += row[use];
    }
  }

  /** The number of indices to list: all, or none where runs serve better. */
  private static int listed(int[] codes, int runCount) {
    return runCount * SHORTEST_MEAN_RUN <= codes.length ? 0 : codes.length;
  }

  private static int runCount(int[] codes) {
    int count = 0;
    int next = -1;
    for (int code : codes) {
      count += code >= 0 && code != next ? 1 : 0;
      next = code < 0 ? -1 : code + 1;
    }
    return count;
  }

  private static int[] runs(int[] codes, int count) {
    int[] runs = new int[3 * count];
    int use = 0;
    for (int at = 0; at < runs.length; at += 3) {
      while (codes[use] < 0) {
        use++;
      }
      runs[at] = use;
      runs[at + 1] = codes[use];
      runs[at + 2] = runLength(codes, use);
      use += runs[at + 2];
    }
    return runs;
  }

  private static int runLength(int[] codes, int first) {
    int shift = codes[first] - first;
    int end = first;
    while (end < codes.length && codes[end] == end + shift) {
      end++;
    }
    return end - first;
  }

  private static int[] slotted(int[] codes) {
    int slots = 0;
    for (int code : codes) {
      slots += code < 0 ? 1 : 0;
    }
    int[] slotted = slots == 0 ? NONE : new int[2 * slots];
    for (int use = 0, at = 0; at < slotted.length; use++) {
      if (codes[use] < 0) {
        slotted[at++] = use;
        slotted[at++] = ~codes[use];
      }
    }
    return slotted;
  }
}
