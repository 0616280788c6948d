package dev.secant.problem.internal.assembly;

import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The pattern of a sum of element Hessians, found in linear time. Elements repeat each entry many
 * times, so this keeps one index for each repeat, where the general builder would keep five.
 */
final class SymmetricPattern {
  private final int size;

  // The strict lower triangle by columns. Its rows are unsorted, and dropped with the allocation.
  private final int[] lowerStarts;

  private int[] lowerRows;
  private final int lowerEntries;

  /** For each entry below the diagonal, column after column, the position of its mirror image. */
  private int[] mirrors = {};

  SymmetricPattern(int size, List<ChunkIndices> chunks) {
    this.size = size;
    lowerStarts = new int[size + 1];
    lowerRows = new int[0];
    chunks.forEach(chunk -> bucket(chunk, false));
    for (int j = 0; j < size; j++) {
      lowerStarts[j + 1] += lowerStarts[j];
    }
    lowerRows = new int[lowerStarts[size]];
    chunks.forEach(chunk -> bucket(chunk, true));
    lowerEntries = removeRepeats();
  }

  long entries() {
    return 2L * lowerEntries + size;
  }

  /**
   * A matrix of zeros. Transposing sorts: the lower triangle gives the upper, and that the lower.
   */
  DMatrixSparseCSC allocate() {
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(size, size, (int) entries());
    int[] starts = matrix.col_idx;
    int[] rows = matrix.nz_rows;
    for (int k = 0; k < lowerEntries; k++) {
      starts[lowerRows[k] + 1]++;
    }
    for (int j = 0; j < size; j++) {
      starts[j + 1] += starts[j] + 1 + lowerStarts[j + 1] - lowerStarts[j];
    }
    int[] next = Arrays.copyOf(starts, size);
    for (int j = 0; j < size; j++) {
      rows[next[j]++] = j;
      for (int k = lowerStarts[j]; k < lowerStarts[j + 1]; k++) {
        rows[next[lowerRows[k]]++] = j;
      }
    }
    lowerRows = new int[0];
    mirrors = new int[lowerEntries];
    for (int j = 0; j < size; j++) {
      for (int k = starts[j]; rows[k] < j; k++) {
        int i = rows[k];
        mirrors[next[i] - starts[i + 1] + lowerStarts[i + 1]] = k;
        rows[next[i]++] = j;
      }
    }
    matrix.nz_length = starts[size];
    matrix.indicesSorted = true;
    return matrix;
  }

  /** Copies the upper triangle of the allocated matrix to the lower. */
  void mirror(DMatrixSparseCSC matrix) {
    double[] values = matrix.nz_values;
    Parallel.blocks(
        size,
        (from, to) -> {
          for (int j = from; j < to; j++) {
            int shift = matrix.col_idx[j + 1] - lowerStarts[j + 1];
            for (int k = lowerStarts[j]; k < lowerStarts[j + 1]; k++) {
              values[k + shift] = values[mirrors[k]];
            }
          }
        });
  }

  /** One of the two passes of a counting sort by column, which fills each bucket from its end. */
  private void bucket(ChunkIndices chunk, boolean fill) {
    for (int entry = 0; entry < chunk.entries(); entry++) {
      int[] rows = chunk.rows(entry);
      int[] columns = chunk.columns(entry);
      for (int i = 0; rows != columns && i < rows.length; i++) {
        int column = Math.min(rows[i], columns[i]);
        if (column < 0 || rows[i] == columns[i]) {
          continue;
        }
        if (fill) {
          lowerRows[--lowerStarts[column]] = Math.max(rows[i], columns[i]);
        } else {
          lowerStarts[column]++;
        }
      }
    }
  }

  private int removeRepeats() {
    int[] lastColumn = new int[size];
    Arrays.fill(lastColumn, -1);
    int kept = 0;
    for (int j = 0; j < size; j++) {
      int from = lowerStarts[j];
      lowerStarts[j] = kept;
      for (int k = from; k < lowerStarts[j + 1]; k++) {
        int row = lowerRows[k];
        if (lastColumn[row] != j) {
          lastColumn[row] = j;
          lowerRows[kept++] = row;
        }
      }
    }
    lowerStarts[size] = kept;
    return kept;
  }
}
