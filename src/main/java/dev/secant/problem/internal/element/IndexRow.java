package dev.secant.problem.internal.element;

import dev.secant.linalg.internal.simd.Segments;
import dev.secant.problem.internal.element.Partition.Chunk;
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

  private IndexRow(int[] codes, int[] indices, int start) {
    this.indices = indices;
    this.start = start;
    listed = listed(codes);
    System.arraycopy(codes, 0, indices, start, listed);
    runs = listed == 0 ? runs(codes) : NONE;
    int slots = 0;
    int anyIndex = -1;
    for (int code : codes) {
      slots += code < 0 ? 1 : 0;
      anyIndex = Math.max(anyIndex, code);
    }
    slotted = slots == 0 ? NONE : new int[2 * slots];
    int at = 0;
    for (int use = 0; use < codes.length; use++) {
      if (codes[use] < 0) {
        slotted[at++] = use;
        slotted[at++] = ~codes[use];
        if (listed > 0) {
          indices[start + use] = anyIndex;
        }
      }
    }
  }

  /**
   * Rows from a free variable j, or ~slot, for each use. They list their indices in one array, in
   * this order, where the processor can fetch them ahead.
   */
  static IndexRow[] of(List<int[]> codes) {
    int[] indices = new int[codes.stream().mapToInt(IndexRow::listed).sum()];
    IndexRow[] rows = new IndexRow[codes.size()];
    int start = 0;
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new IndexRow(codes.get(row), indices, start);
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

  private static boolean startsRun(int[] codes, int use) {
    return codes[use] >= 0 && (use == 0 || codes[use - 1] < 0 || codes[use] != codes[use - 1] + 1);
  }

  /** The number of indices to list: all, or none where runs serve better. */
  private static int listed(int[] codes) {
    return runCount(codes) * SHORTEST_MEAN_RUN <= codes.length ? 0 : codes.length;
  }

  private static int runCount(int[] codes) {
    int count = 0;
    for (int use = 0; use < codes.length; use++) {
      count += startsRun(codes, use) ? 1 : 0;
    }
    return count;
  }

  private static int[] runs(int[] codes) {
    int[] runs = new int[3 * runCount(codes)];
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
