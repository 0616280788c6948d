package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.linalg.internal.sparse.SparseProduct;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The vectors of low energy that every coarse level must represent, such as the rigid-body modes of
 * elasticity, and the grouping of unknowns into nodes, which aggregation does not split.
 *
 * @param vectors one vector in each row; none stands for the constant, or its scaled counterpart
 * @param nodes the node of each unknown, counted from 0, or null to infer them from the vectors
 */
@SuppressWarnings("ArrayRecordComponent")
public record NearNullSpace(double[][] vectors, int @Nullable [] nodes) {
  /** For a scalar problem. */
  public static final NearNullSpace CONSTANT = new NearNullSpace(new double[0][], null);

  /** The sweeps on Av = 0 that turn a guess at the near-null vector into a smooth one. */
  private static final int SWEEPS = 8;

  /** A row sum counts as negative below minus this fraction of the diagonal entry. */
  private static final double DEFICIT = 1e-4;

  /** This space with the defaults filled in for a matrix. */
  NearNullSpace resolve(LevelMatrix matrix, HybridGaussSeidel smoother) {
    if (vectors.length == 0) {
      return new NearNullSpace(new double[][] {guess(matrix, smoother)}, null);
    }
    return nodes != null || vectors.length == 1
        ? this
        : new NearNullSpace(vectors, inferNodes(matrix.entries()));
  }

  /**
   * The constant vector, unless the rows and columns have been scaled so that it is far from the
   * nullspace, which shows in negative row sums. Then the constant of the matrix with a unit
   * diagonal is tried too.
   */
  private static double[] guess(LevelMatrix matrix, HybridGaussSeidel smoother) {
    int size = matrix.size();
    double[] constant = new double[size];
    Arrays.fill(constant, 1);
    if (Parallel.max(size, (from, to) -> largestDeficit(matrix, constant, from, to)) < DEFICIT) {
      return constant;
    }
    double[] scaled = matrix.scales();
    double[] zero = new double[size];
    double[] work = new double[size];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      smoother.backward(zero, scaled, work);
    }
    return defect(matrix, scaled) < defect(matrix, constant) ? scaled : constant;
  }

  private static double largestDeficit(LevelMatrix matrix, double[] ones, int from, int to) {
    double largest = 0;
    for (int i = from; i < to; i++) {
      double deficit = -SparseProduct.columnTimes(matrix.entries(), i, ones) / matrix.diagonal(i);
      largest = deficit > largest ? deficit : largest;
    }
    return largest;
  }

  /** Σ |Av|ᵢ / (|A||v|)ᵢ, in which every row counts alike whatever its scale. */
  private static double defect(LevelMatrix matrix, double[] v) {
    DMatrixSparseCSC a = matrix.entries();
    return Parallel.sum(
        v.length,
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            double size = matrix.absoluteSum(a.col_idx[i], a.col_idx[i + 1], v);
            sum += size == 0 ? 1 : Math.abs(SparseProduct.columnTimes(a, i, v)) / size;
          }
          return sum;
        });
  }

  /**
   * Translations have disjoint supports, one for each component. The m-th unknowns of the supports
   * form a node, in an interleaved numbering as in one by components, provided that they have a
   * neighbour in common. Every other unknown is a node by itself.
   */
  private int[] inferNodes(DMatrixSparseCSC a) {
    int size = a.numCols;
    List<int[]> supports = new ArrayList<>();
    boolean[] covered = new boolean[size];
    for (double[] vector : vectors) {
      int[] support = IntStream.range(0, size).filter(i -> vector[i] != 0).toArray();
      if (support.length > 0
          && Arrays.stream(support).allMatch(i -> !covered[i] && vector[i] == vector[support[0]])) {
        Arrays.stream(support).forEach(i -> covered[i] = true);
        supports.add(support);
      }
    }
    int[] leaders = new int[size];
    Arrays.setAll(leaders, i -> i);
    for (int[] support : supports) {
      int[] first = supports.get(0);
      for (int m = 0; m < Math.min(first.length, support.length); m++) {
        leaders[support[m]] = haveCommonNeighbour(a, first[m], support[m]) ? first[m] : support[m];
      }
    }
    int[] numbers = new int[size];
    for (int i = 0, count = 0; i < size; i++) {
      numbers[i] = leaders[i] == i ? count++ : 0;
    }
    return Arrays.stream(leaders).map(leader -> numbers[leader]).toArray();
  }

  private static boolean haveCommonNeighbour(DMatrixSparseCSC a, int i, int j) {
    for (int k = a.col_idx[i]; k < a.col_idx[i + 1]; k++) {
      if (Arrays.binarySearch(a.nz_rows, a.col_idx[j], a.col_idx[j + 1], a.nz_rows[k]) >= 0) {
        return true;
      }
    }
    return false;
  }
}
