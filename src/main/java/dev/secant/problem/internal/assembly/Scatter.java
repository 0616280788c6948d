package dev.secant.problem.internal.assembly;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Adds one partition's element Hessians into the upper triangle of a matrix, from several threads.
 *
 * <p>The first strip of chunks to touch an entry adds straight into it. A later one adds into a
 * slot of its own, and the slots are added in order at the end. So no two threads write one number,
 * and the order of additions is fixed.
 */
final class Scatter {
  /** The position of an entry in the row or column of a fixed variable. */
  private static final int NOWHERE = Integer.MIN_VALUE;

  /** For each chunk, at {@code entry * uses + use}: an index into the values, ~slot or NOWHERE. */
  private final int[][] positions;

  /**
   * For each slot, its index into the values, or ~index if it counts twice. That is so where a use
   * lists one variable twice, since entries (a, b) and (b, a) then both lie on the diagonal.
   */
  private final int[] targets;

  private final double[] slots;

  Scatter(List<ChunkIndices> chunks, DMatrixSparseCSC matrix) {
    positions = new int[chunks.size()][];
    Parallel.tasks(chunks.size(), id -> positions[id] = locate(chunks.get(id), matrix));
    targets = assignSlots(chunks, matrix.nz_length);
    slots = new double[targets.length];
  }

  void begin() {
    Arrays.fill(slots, 0);
  }

  void add(Chunk chunk, double[][] hessians, double[] values) {
    int[] where = positions[chunk.id()];
    int count = chunk.count();
    for (int entry = 0; entry * count < where.length; entry++) {
      add(hessians[entry], count, where, entry * count, values);
    }
  }

  void finish(double[] values) {
    for (int slot = 0; slot < slots.length; slot++) {
      if (targets[slot] >= 0) {
        values[targets[slot]] += slots[slot];
      } else {
        values[~targets[slot]] += 2 * slots[slot];
      }
    }
  }

  private void add(double[] row, int count, int[] where, int start, double[] values) {
    for (int i = 0; i < count; i++) {
      int position = where[start + i];
      if (position >= 0) {
        values[position] += row[i];
      } else if (position != NOWHERE) {
        slots[~position] += row[i];
      }
    }
  }

  /** The index of each entry in the values, ~index if it counts twice, or NOWHERE. */
  private static int[] locate(ChunkIndices chunk, DMatrixSparseCSC matrix) {
    int[] where = new int[chunk.entries() * chunk.count()];
    int at = 0;
    for (int entry = 0; entry < chunk.entries(); entry++) {
      int[] rows = chunk.rows(entry);
      int[] columns = chunk.columns(entry);
      for (int i = 0; i < rows.length; i++, at++) {
        int row = Math.min(rows[i], columns[i]);
        int column = Math.max(rows[i], columns[i]);
        if (row < 0) {
          where[at] = NOWHERE;
        } else {
          int[] starts = matrix.col_idx;
          int index = Arrays.binarySearch(matrix.nz_rows, starts[column], starts[column + 1], row);
          where[at] = row == column && rows != columns ? ~index : index;
        }
      }
    }
    return where;
  }

  /** Redirects positions to slots where needed, and returns the targets of the slots. */
  private int[] assignSlots(List<ChunkIndices> chunks, int entries) {
    IntStream.Builder slotTargets = IntStream.builder();
    // For each entry: 0 if untouched, 1 + the one strip that has touched it, or ~(its last slot).
    int[] states = new int[entries];
    int slotCount = 0;
    int firstSlotOfStrip = 0;
    for (int id = 0; id < positions.length; id++) {
      int strip = chunks.get(id).strip();
      if (id > 0 && strip != chunks.get(id - 1).strip()) {
        firstSlotOfStrip = slotCount;
      }
      int[] where = positions[id];
      for (int at = 0; at < where.length; at++) {
        int index = where[at];
        if (index == NOWHERE) {
          continue;
        }
        if (index < 0) {
          slotTargets.add(index);
          where[at] = ~slotCount++;
        } else if (states[index] == 0 || states[index] == strip + 1) {
          states[index] = strip + 1;
        } else {
          if (states[index] > 0 || ~states[index] < firstSlotOfStrip) {
            slotTargets.add(index);
            states[index] = ~slotCount++;
          }
          where[at] = states[index];
        }
      }
    }
    return slotTargets.build().toArray();
  }
}
