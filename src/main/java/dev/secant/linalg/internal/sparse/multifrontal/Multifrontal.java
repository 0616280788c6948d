package dev.secant.linalg.internal.sparse.multifrontal;

import dev.secant.linalg.internal.dense.BlockDiagonal;
import dev.secant.linalg.internal.dense.PartialLdl;
import dev.secant.linalg.internal.dense.Pivoting;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.simd.Tiles;
import dev.secant.linalg.internal.sparse.ordering.Graph;
import dev.secant.linalg.internal.sparse.ordering.Ordering;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * PAPᵀ = LDLᵀ by the multifrontal method (Duff and Reid, ACM Trans. Math. Softw. 9, 1983; Liu, SIAM
 * Review 34, 1992). Its vectors are in the order of {@link #permutation()}. The factors are
 * allocated by the first factorisation and reused by the later ones.
 */
public final class Multifrontal {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final AssemblyTree tree;
  private final Schedule schedule;
  private final Graph graph;
  private final int matrixEntries;
  private @Nullable NumericFactors numeric;
  private boolean factorized;

  public Multifrontal(DMatrixSparseCSC matrix, Ordering ordering) {
    Tiles.expect(ordering.flops());
    tree = new AssemblyTree(ordering);
    schedule = new Schedule(tree);
    graph = ordering.graph();
    matrixEntries = matrix.col_idx[matrix.numCols];
  }

  static int arrayLength(long entries) {
    if (entries > LONGEST_ARRAY) {
      throw new OutOfMemoryError(
          "The factorisation needs an array of " + entries + " entries; use an iterative method.");
    }
    return (int) entries;
  }

  /** The matrix's column for each variable. The array must not be changed. */
  public int[] permutation() {
    return tree.permutation;
  }

  /** The memory that factorising allocates if no pivot is delayed, in bytes. */
  public long bytes() {
    long doubles = schedule.keptEntries + 4L * tree.permutation.length;
    long ints = matrixEntries + 4L * tree.permutation.length + 12L * tree.nodes;
    int largest = 0;
    for (int s = 0; s < tree.nodes; s++) {
      doubles += tree.entries(s);
      ints += 3L * tree.sizes[s];
      largest = Math.max(largest, tree.sizes[s]);
    }
    int threads = Math.min(Parallel.threads(), schedule.subtrees.size());
    doubles += schedule.topPeaks[0] + schedule.topPeaks[1];
    doubles +=
        threads * (schedule.subtreePeaks[0] + schedule.subtreePeaks[1] + tree.permutation.length);
    doubles += (threads + 1) * PartialLdl.workEntries(largest);
    return Double.BYTES * doubles + Integer.BYTES * ints;
  }

  /**
   * Factorises the matrix that has the analysed pattern and the given values.
   *
   * @return false if a pivot was not finite, or not positive where it had to be
   */
  public boolean factorize(
      DMatrixSparseCSC pattern, double[] values, Pivoting pivoting, Runnable poll) {
    prepare(pattern);
    if (numeric == null) {
      poll.run();
      numeric = new NumericFactors(tree, schedule, new FrontIndices(tree, graph, pattern));
    }
    factorized = numeric.factorize(values, pivoting, poll);
    return factorized;
  }

  /** Discards the factors, and refuses a matrix of another size or number of entries. */
  public void prepare(DMatrixSparseCSC matrix) {
    factorized = false;
    int size = tree.permutation.length;
    if (matrix.numCols != size || matrix.col_idx[size] != matrixEntries) {
      throw new IllegalArgumentException(
          "The matrix does not have the pattern that was analysed; analyse it again.");
    }
  }

  /** Overwrites x with (LDLᵀ)⁻¹x. */
  public void solve(double[] x) {
    NumericFactors factors = factors();
    factors.substitution.forward(x);
    factors.diagonal.solve(x);
    factors.substitution.back(x);
  }

  /** Overwrites x with L⁻ᵀx. */
  public void solveUpper(double[] x) {
    factors().substitution.back(x);
  }

  public BlockDiagonal diagonal() {
    return factors().diagonal;
  }

  /** How often the last factorisation moved a pivot from a front to its parent. */
  public long delays() {
    return factors().delays();
  }

  private NumericFactors factors() {
    if (numeric == null || !factorized) {
      throw new IllegalStateException("There are no factors: the last factorisation failed.");
    }
    return numeric;
  }
}
