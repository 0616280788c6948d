package dev.secant.problem.internal.rows;

import dev.secant.problem.internal.element.Addition;
import dev.secant.problem.internal.element.Partition.Chunk;
import dev.secant.problem.internal.element.Uses;
import java.util.List;

/**
 * The row of each use. A group's rows are consecutive unless it merges interleaved calls of add.
 */
final class RowNumbers {
  private final int[] firstRows;

  /** For each group, the row of each use; empty if the rows are consecutive. */
  private final int[][] listed;

  RowNumbers(List<Uses> groups) {
    firstRows = new int[groups.size()];
    listed = new int[groups.size()][0];
    for (int group = 0; group < listed.length; group++) {
      List<Addition> calls = groups.get(group).additions();
      Addition last = calls.get(calls.size() - 1);
      firstRows[group] = (int) calls.get(0).usesBefore();
      if (last.usesBefore() + last.count() - firstRows[group] > groups.get(group).count()) {
        listed[group] = list(calls, groups.get(group).count());
      }
    }
  }

  int row(int group, int use) {
    return listed[group].length == 0 ? firstRows[group] + use : listed[group][use];
  }

  /** Copies a number for each use of a chunk to its row of a vector. */
  void store(Chunk chunk, double[] local, double[] vector) {
    int[] rows = listed[chunk.group()];
    int first = chunk.first();
    if (rows.length == 0) {
      System.arraycopy(local, 0, vector, firstRows[chunk.group()] + first, chunk.count());
      return;
    }
    for (int i = 0, count = chunk.count(); i < count; i++) {
      vector[rows[first + i]] = local[i];
    }
  }

  /** Copies a number for each use of a chunk from its row of a vector. */
  void load(Chunk chunk, double[] vector, double[] local) {
    int[] rows = listed[chunk.group()];
    int first = chunk.first();
    if (rows.length == 0) {
      System.arraycopy(vector, firstRows[chunk.group()] + first, local, 0, chunk.count());
      return;
    }
    for (int i = 0, count = chunk.count(); i < count; i++) {
      local[i] = vector[rows[first + i]];
    }
  }

  private static int[] list(List<Addition> calls, int count) {
    int[] rows = new int[count];
    int use = 0;
    for (Addition call : calls) {
      for (int i = 0; i < call.count(); i++) {
        rows[use++] = (int) call.usesBefore() + i;
      }
    }
    return rows;
  }
}
