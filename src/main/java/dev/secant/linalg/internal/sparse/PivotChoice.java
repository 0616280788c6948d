package dev.secant.linalg.internal.sparse;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The scaling for an LU factorisation, and the row where each column's pivot is expected.
 *
 * @param rowOfColumn null if the matrix is singular whatever the values of its nonzeros
 */
record PivotChoice(Equilibration scaling, int @Nullable [] rowOfColumn) {
  /** Entries this large in an equilibrated matrix are good pivots without a search for better. */
  private static final double LARGE = 0.125;

  /** Entries below this are likely to be delayed. */
  private static final double SMALL = 0.01;

  /** A pairing with this fraction of small entries still costs less than losing its structure. */
  private static final double TOLERATED = 0.02;

  /** Along a chain, a matching's scales may grow exponentially, and then vectors would overflow. */
  private static final double LARGEST_EXPONENT = 150;

  /**
   * Prefers the pairing that has been analysed, then the diagonal, which keeps a symmetric pattern
   * symmetric, and then the matching of largest product.
   */
  static PivotChoice of(DMatrixSparseCSC matrix, int @Nullable [] analysed, Runnable poll) {
    Equilibration scaling = Equilibration.byLargestEntries(matrix);
    DMatrixSparseCSC scaled = scaling.apply(matrix);
    int[] preferred = analysed != null ? analysed : IntStream.range(0, matrix.numCols).toArray();
    if (countBelow(LARGE, scaled, preferred) == 0) {
      return new PivotChoice(scaling, preferred);
    }
    WeightedMatching matching = new WeightedMatching(scaled, poll);
    if (!matching.isPerfect()) {
      return new PivotChoice(scaling, null);
    }
    if (matching.largestExponent() <= LARGEST_EXPONENT) {
      scaling = scaling.times(matching.rowScales(), matching.columnScales());
      scaled = scaling.apply(matrix);
    }
    boolean good = countBelow(SMALL, scaled, preferred) <= TOLERATED * matrix.numCols;
    return new PivotChoice(scaling, good ? preferred : matching.rowOfColumn());
  }

  private static int countBelow(double size, DMatrixSparseCSC matrix, int[] rowOfColumn) {
    int count = 0;
    for (int j = 0; j < rowOfColumn.length; j++) {
      count += Math.abs(Entries.get(matrix, rowOfColumn[j], j)) >= size ? 0 : 1;
    }
    return count;
  }
}
