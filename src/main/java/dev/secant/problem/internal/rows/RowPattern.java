package dev.secant.problem.internal.rows;

import dev.secant.problem.internal.element.IndexedPartition;
import dev.secant.problem.internal.element.IndexedSum;
import dev.secant.problem.internal.element.Partition;
import dev.secant.problem.internal.element.Uses;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/** The pattern of the Jacobian of rows, and the place in it of each row's partial derivatives. */
final class RowPattern {
  private static final int FIXED = -1;

  private final int rows;
  private final int[] columnStarts;
  private final int[] rowIndices;

  /** For each group, the place of use i's variable k at {@code i * arity + k}. */
  private final int[][] places;

  RowPattern(IndexedSum sum, int rows) {
    this.rows = rows;
    List<Uses> groups = sum.terms();
    int[] columns = IndexedPartition.renumber(sum.allVariables(), sum.fixed().keySet());
    int[] counts = new int[sum.size()];
    int[] lastRow = new int[sum.size()];
    Arrays.fill(lastRow, -1);
    places = new int[groups.size()][];
    // First each entry's rank within its column. A variable listed twice in a row has one entry.
    int row = 0;
    for (int group = 0; group < places.length; group++) {
      Uses uses = groups.get(group);
      int arity = uses.kind().arity();
      places[group] = new int[uses.count() * arity];
      for (int use = 0; use < uses.count(); use++, row++) {
        for (int k = 0; k < arity; k++) {
          int column = columns[uses.index(use, k)];
          if (column >= 0 && lastRow[column] != row) {
            lastRow[column] = row;
            counts[column]++;
          }
          places[group][use * arity + k] = column < 0 ? FIXED : counts[column] - 1;
        }
      }
    }
    columnStarts = starts(counts);
    rowIndices = new int[columnStarts[counts.length]];
    row = 0;
    for (int group = 0; group < places.length; group++) {
      Uses uses = groups.get(group);
      int arity = uses.kind().arity();
      for (int use = 0; use < uses.count(); use++, row++) {
        for (int k = 0; k < arity; k++) {
          int column = columns[uses.index(use, k)];
          if (column >= 0) {
            places[group][use * arity + k] += columnStarts[column];
            rowIndices[places[group][use * arity + k]] = row;
          }
        }
      }
    }
  }

  /** A new matrix with this pattern. */
  DMatrixSparseCSC zeros() {
    DMatrixSparseCSC matrix =
        new DMatrixSparseCSC(rows, columnStarts.length - 1, rowIndices.length);
    System.arraycopy(columnStarts, 0, matrix.col_idx, 0, columnStarts.length);
    System.arraycopy(rowIndices, 0, matrix.nz_rows, 0, rowIndices.length);
    matrix.nz_length = rowIndices.length;
    matrix.indicesSorted = true;
    return matrix;
  }

  /** Adds a chunk's gradients. No two rows share an entry, so chunks may run side by side. */
  void add(Partition.Chunk chunk, double[][] gradient, double[] entries) {
    int[] place = places[chunk.group()];
    int at = chunk.first() * gradient.length;
    for (int i = 0; i < chunk.count(); i++) {
      for (int k = 0; k < gradient.length; k++, at++) {
        if (place[at] != FIXED) {
          entries[place[at]] += gradient[k][i];
        }
      }
    }
  }

  private static int[] starts(int[] counts) {
    long total = Arrays.stream(counts).asLongStream().sum();
    if (total > Integer.MAX_VALUE - 8) {
      throw new IllegalArgumentException(
          "The Jacobian has " + total + " entries, more than an array holds. Use its products.");
    }
    int[] starts = new int[counts.length + 1];
    for (int column = 0; column < counts.length; column++) {
      starts[column + 1] = starts[column] + counts[column];
    }
    return starts;
  }
}
