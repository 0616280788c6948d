package dev.secant.problem.internal.rows;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparsePattern;
import dev.secant.problem.internal.element.IndexedSum;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Uses;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/** The pattern of the Jacobian of rows, and the position in it of each partial derivative. */
final class RowPattern {
  private static final int FIXED = Integer.MIN_VALUE;

  private final SparsePattern pattern;

  /**
   * For each group, at {@code use * arity + k}: the position of the derivative by variable k, or
   * ~position if the row has listed that variable before, or FIXED.
   */
  private final int[][] positions;

  RowPattern(IndexedSum sum, int rows) {
    List<Uses> groups = sum.terms();
    long indices = sum.indices();
    Heap.reserveBytes(
        "The Jacobian of " + sum.name(),
        SparseBuilder.bytes(indices, sum.size()) + 8.0 * sum.allVariables());
    int[] columns = sum.fixed().renumber();
    int[] lastRow = new int[sum.size()];
    Arrays.fill(lastRow, -1);
    SparseBuilder builder = new SparseBuilder(rows, sum.size(), indices);
    positions = new int[groups.size()][];
    RowNumbers numbers = new RowNumbers(groups);
    for (int group = 0; group < positions.length; group++) {
      Uses uses = groups.get(group);
      int arity = uses.kind().arity();
      positions[group] = new int[uses.count() * arity];
      for (int use = 0; use < uses.count(); use++) {
        int row = numbers.row(group, use);
        for (int k = 0; k < arity; k++) {
          int column = columns[uses.index(use, k)];
          int entry = FIXED;
          if (column >= 0) {
            entry = lastRow[column] == row ? ~builder.add(row, column) : builder.add(row, column);
            lastRow[column] = row;
          }
          positions[group][use * arity + k] = entry;
        }
      }
    }
    pattern = builder.pattern();
    int[] found = pattern.positions();
    for (int[] entries : positions) {
      for (int at = 0; at < entries.length; at++) {
        int entry = entries[at];
        entries[at] = entry == FIXED ? FIXED : entry >= 0 ? found[entry] : ~found[~entry];
      }
    }
  }

  /** A new matrix with this pattern. */
  DMatrixSparseCSC zeros() {
    Heap.reserveBytes("The Jacobian", 12.0 * pattern.entries());
    return pattern.zeros();
  }

  /** Stores a chunk's gradients. No two rows share an entry, so chunks may run side by side. */
  void store(Partition.Chunk chunk, double[][] gradient, double[] entries) {
    int[] where = positions[chunk.group()];
    int at = chunk.first() * gradient.length;
    for (int i = 0, count = chunk.count(); i < count; i++) {
      for (int k = 0; k < gradient.length; k++, at++) {
        int position = where[at];
        if (position >= 0) {
          entries[position] = gradient[k][i];
        } else if (position != FIXED) {
          entries[~position] += gradient[k][i];
        }
      }
    }
  }
}
