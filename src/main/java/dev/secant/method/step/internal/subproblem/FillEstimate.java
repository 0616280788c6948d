package dev.secant.method.step.internal.subproblem;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The cost of factorising a mesh's matrix, estimated without an ordering. A level of a
 * breadth-first search separates the mesh, and the work is proportional to the cube of a
 * separator's size (George 1973).
 */
final class FillEstimate {
  /** Minimum degree takes 28 times the cube of the widest level on a square triangulation. */
  private static final double CONSTANT = 28;

  /** A mesh has at least five entries in an inner row, and no dense rows. */
  private static final double LEAST_MEAN_ROW = 4.5;

  private static final int LONGEST_ROW = 200;

  private final DMatrixSparseCSC matrix;
  private final int[] queue;
  private final boolean[] seen;
  private int visited;

  private FillEstimate(DMatrixSparseCSC matrix) {
    this.matrix = matrix;
    queue = new int[matrix.numCols];
    seen = new boolean[matrix.numCols];
  }

  /** The operations of a factorisation; empty if the pattern is not like that of a mesh. */
  static OptionalDouble flops(DMatrixSparseCSC matrix) {
    for (int j = 0; j < matrix.numCols; j++) {
      if (matrix.col_idx[j + 1] - matrix.col_idx[j] > LONGEST_ROW) {
        return OptionalDouble.empty();
      }
    }
    if (matrix.nz_length < LEAST_MEAN_ROW * matrix.numCols) {
      return OptionalDouble.empty();
    }
    // The second search starts from the far end of the first, where the levels are narrowest.
    FillEstimate search = new FillEstimate(matrix);
    search.widestLevel(matrix.numCols / 2);
    double width = search.widestLevel(search.queue[search.visited - 1]);
    return OptionalDouble.of(CONSTANT * width * width * width);
  }

  private int widestLevel(int root) {
    Arrays.fill(seen, false);
    queue[0] = root;
    seen[root] = true;
    visited = 1;
    int widest = 0;
    for (int head = 0; head < visited; ) {
      widest = Math.max(widest, visited - head);
      for (int end = visited; head < end; head++) {
        for (int k = matrix.col_idx[queue[head]]; k < matrix.col_idx[queue[head] + 1]; k++) {
          int i = matrix.nz_rows[k];
          if (!seen[i]) {
            seen[i] = true;
            queue[visited++] = i;
          }
        }
      }
    }
    return widest;
  }
}
