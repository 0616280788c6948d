package dev.secant.linalg.internal.sparse;

import static dev.secant.linalg.internal.sparse.Refinement.UNIT_ROUNDOFF;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.multifrontal.SparseQr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Independent columns that span a matrix's range, with their QR factors. Heath's rule finds most
 * dependent columns. Inverse iteration finds those that it misses, as in L. V. Foster, <i>Rank and
 * null space calculations using matrix decomposition without column interchanges</i>, 1986.
 */
final class ColumnBasis {
  /** Each exchange of a column is a factorisation; more than two or three are rare. */
  private static final int MOST_EXCHANGES = 20;

  /** Below this singular value, another choice among dependent columns is worth trying. */
  private static final double POOR_BASIS = 1e-5;

  /** Rows whose scales differ by less than this factor cannot hide a column. */
  private static final double BALANCED = 16;

  private final SparseQr qr;
  private final int rows;
  private final double[] scales;
  private final Refinement augmented;

  /** The matrix that was factorised last, with all its columns. */
  private DMatrixSparseCSC current;

  private int rank;

  /** How far the columns left out are from the span of the others, relative to their length. */
  private double distance;

  ColumnBasis(DMatrixSparseCSC matrix, SparseQr qr, Runnable poll) {
    this.qr = qr;
    rows = matrix.numRows;
    Equilibration normalization = Equilibration.byColumnNorms(matrix);
    scales = normalization.columns();
    DMatrixSparseCSC normalized = normalization.apply(matrix);
    current = normalized;
    reveal(normalized, poll);
    if (rank < scales.length || smallestSingularValue() < POOR_BASIS) {
      revealWithBalancedRows(normalized, poll);
    }
    augmented =
        new Refinement(
            augment(without(normalized, leftOut())), qr::solveAugmented, qr::solveAugmented);
  }

  /** Rows of small scale may be all that tells columns apart, and scaling them keeps the rank. */
  private void revealWithBalancedRows(DMatrixSparseCSC normalized, Runnable poll) {
    Equilibration balance = Equilibration.byNorms(normalized);
    var range = Arrays.stream(balance.rows()).summaryStatistics();
    if (range.getMax() <= BALANCED * range.getMin()) {
      return;
    }
    int firstRank = rank;
    double firstDistance = distance;
    BitSet firstLeftOut = leftOut();
    DMatrixSparseCSC balanced = balance.apply(normalized);
    reveal(Equilibration.byColumnNorms(balanced).apply(balanced), poll);
    boolean better = rank >= firstRank;
    distance = better ? distance : firstDistance;
    int revealed = Math.max(rank, firstRank);
    factorize(normalized, better ? leftOut() : firstLeftOut, 0, poll);
    distance = rank < revealed ? Double.POSITIVE_INFINITY : distance;
  }

  private void reveal(DMatrixSparseCSC matrix, Runnable poll) {
    double size = (double) matrix.numRows + matrix.numCols;
    // SuiteSparseQR's tolerance is a bound on the rounding errors; they are more like its root.
    double loose = 40 * size * UNIT_ROUNDOFF;
    double strict = 4 * Math.sqrt(size) * UNIT_ROUNDOFF;
    exchange(matrix, loose, strict, poll);
    if (distance > strict) {
      exchange(matrix, strict, strict, poll);
    }
  }

  /** Factorises, and bars the column that contributes most to a small singular value. */
  private void exchange(DMatrixSparseCSC matrix, double tolerance, double zero, Runnable poll) {
    BitSet barred = new BitSet();
    factorize(matrix, barred, tolerance, poll);
    double smallest = smallestSingularValue();
    for (int exchanges = 0; exchanges < MOST_EXCHANGES; exchanges++) {
      if (smallest > (rank < scales.length ? POOR_BASIS : zero)) {
        break;
      }
      int column = NormEstimate.indexOfLargest(qr.smallestSingularVector());
      int rankBefore = rank;
      double before = smallest;
      barred.set(column);
      factorize(matrix, barred, tolerance, poll);
      smallest = smallestSingularValue();
      if (before > zero && (rank < rankBefore || smallest < 2 * before)) {
        barred.clear(column);
        factorize(matrix, barred, tolerance, poll);
        break;
      }
    }
    distance = rank < scales.length ? distanceOfLeftOut() : 0;
  }

  private void factorize(DMatrixSparseCSC matrix, BitSet barred, double tolerance, Runnable poll) {
    current = matrix;
    rank = qr.factorize(without(matrix, barred), tolerance, poll);
  }

  private double smallestSingularValue() {
    return rank == 0 ? 1 : Vectors.norm(Entries.times(current, qr.smallestSingularVector()));
  }

  /** Returns ‖Az‖/‖z‖ for a random z in the numerical null space. */
  private double distanceOfLeftOut() {
    double[] z = new SplittableRandom(1).doubles(scales.length, 1, 2).toArray();
    Arrays.setAll(z, j -> qr.keeps(j) ? 0 : z[j]);
    double[] solution = new double[rows + z.length];
    double[] zeros = new double[rows];
    for (int step = 0; step < 2; step++) {
      qr.solveAugmented(
          Arrays.copyOf(Refinement.residual(current, zeros, z), solution.length), solution);
      Arrays.setAll(z, j -> z[j] + solution[rows + j]);
    }
    return Vectors.norm(Refinement.residual(current, zeros, z)) / Vectors.norm(z);
  }

  private BitSet leftOut() {
    BitSet columns = new BitSet();
    for (int j = 0; j < scales.length; j++) {
      columns.set(j, !qr.keeps(j));
    }
    return columns;
  }

  private static DMatrixSparseCSC without(DMatrixSparseCSC matrix, BitSet columns) {
    double[] values = columns.isEmpty() ? matrix.nz_values : matrix.nz_values.clone();
    columns.stream().forEach(j -> Arrays.fill(values, matrix.col_idx[j], matrix.col_idx[j + 1], 0));
    return SparsePattern.withValues(matrix, values);
  }

  /** The matrix [I A; Aᵀ 0], whose refinement works whatever the residual (Björck, 1967). */
  private static DMatrixSparseCSC augment(DMatrixSparseCSC matrix) {
    int rows = matrix.numRows;
    int size = Math.addExact(rows, matrix.numCols);
    SparseBuilder builder = new SparseBuilder(size, size, rows + 2L * matrix.nz_length);
    for (int i = 0; i < rows; i++) {
      builder.add(i, i, 1);
    }
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        builder.addNonzero(matrix.nz_rows[k], rows + j, matrix.nz_values[k]);
        builder.addNonzero(rows + j, matrix.nz_rows[k], matrix.nz_values[k]);
      }
    }
    return builder.build();
  }

  int rank() {
    return rank;
  }

  /** The reciprocal of the least singular value of the basis, with its columns of unit length. */
  double condition() {
    return 1 / smallestSingularValue();
  }

  /**
   * Finds the least-squares solution x on the basis, and the projection of b onto its span.
   *
   * @return an estimate of x's relative error
   */
  double leastSquares(double[] b, double[] x, double[] projection, Runnable poll) {
    double[] right = new double[rows + x.length];
    double unit = Equilibration.normalize(Equilibration.ones(rows), b, right);
    double[] solution = new double[right.length];
    // With b outside the range x may vanish, and then its error is measured against b.
    UnaryOperator<double[]> weights =
        both -> {
          double[] all = new double[both.length];
          double[] y = Arrays.copyOfRange(both, rows, both.length);
          System.arraycopy(Refinement.weights(y, scales, 1e-3), 0, all, rows, y.length);
          return all;
        };
    double error = refine(right, solution, weights, poll);
    Arrays.setAll(projection, i -> (right[i] - solution[i]) / unit);
    System.arraycopy(solution, rows, x, 0, x.length);
    Equilibration.restore(scales, unit, x);
    return error;
  }

  /**
   * Finds the shortest x with aᵀx = b for each column a of the basis.
   *
   * @return an estimate of x's relative error
   */
  double shortest(double[] b, double[] x, Runnable poll) {
    double[] kept = new double[b.length];
    Arrays.setAll(kept, j -> qr.keeps(j) ? b[j] : 0);
    double unit = Equilibration.normalize(scales, kept, kept);
    double[] right = new double[rows + b.length];
    System.arraycopy(kept, 0, right, rows, b.length);
    double[] solution = new double[right.length];
    UnaryOperator<double[]> weights =
        both -> {
          double[] all = new double[both.length];
          double largest = Vectors.maxAbs(Arrays.copyOf(both, rows));
          Arrays.fill(all, 0, rows, 1 / Math.max(largest, Double.MIN_NORMAL));
          return all;
        };
    double error = refine(right, solution, weights, poll);
    Arrays.setAll(x, i -> solution[i] / unit);
    return error;
  }

  /** Leaving columns out changes the matrix by their distance, which counts as rounding does. */
  private double refine(
      double[] right, double[] solution, UnaryOperator<double[]> weights, Runnable poll) {
    double error = augmented.solve(right, solution, weights, poll);
    double bound = augmented.errorBound(right, solution, weights.apply(solution), poll);
    return Math.max(error, bound * Math.max(1, distance / UNIT_ROUNDOFF));
  }
}
