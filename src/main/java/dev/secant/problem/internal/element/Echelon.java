package dev.secant.problem.internal.element;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A subspace as sparse rows in reduced echelon form: each row is 1 in its pivot column, where the
 * others are 0. Sparse rows keep an element of many variables linear in memory.
 */
record Echelon(int width, List<Row> rows) implements Serializable {
  /** A difference below this fraction of its terms is taken for rounding, and set to 0. */
  private static final double CANCELLATION = 1e-11;

  /** Candidates for a pivot that differ by less than this fraction are tied. */
  private static final double TIE = 1e-9;

  /** A row's entries beside the 1 in its pivot column. */
  record Row(int pivot, int[] columns, double[] entries) implements Serializable {}

  /** The span of some vectors. Ties between pivots go to the first column or to the last. */
  static Echelon of(int width, double[][] vectors, boolean preferLast) {
    List<double[]> reduced = new ArrayList<>();
    List<Integer> pivots = new ArrayList<>();
    for (double[] vector : vectors) {
      double[] row = vector.clone();
      for (int j = 0; j < reduced.size(); j++) {
        eliminate(row, reduced.get(j), pivots.get(j));
      }
      int pivot = largest(row, preferLast);
      double divisor = row[pivot];
      if (divisor != 0) {
        Arrays.setAll(row, k -> row[k] / divisor);
        reduced.forEach(earlier -> eliminate(earlier, row, pivot));
        reduced.add(row);
        pivots.add(pivot);
      }
    }
    return new Echelon(
        width,
        IntStream.range(0, reduced.size())
            .mapToObj(j -> sparse(reduced.get(j), pivots.get(j)))
            .sorted(Comparator.comparingInt(Row::pivot))
            .toList());
  }

  /** The orthogonal complement: that of (I, Q) is (-Qᵀ, I). */
  Echelon complement() {
    int[] left = new int[width];
    for (Row row : rows) {
      left[row.pivot] = -1;
      for (int column : row.columns) {
        left[column]++;
      }
    }
    Row[] byPivot = new Row[width];
    List<Row> result = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      if (left[column] >= 0) {
        byPivot[column] = new Row(column, new int[left[column]], new double[left[column]]);
        result.add(byPivot[column]);
      }
    }
    for (Row row : rows) {
      for (int j = 0; j < row.columns.length; j++) {
        Row target = byPivot[row.columns[j]];
        int at = target.columns.length - left[target.pivot]--;
        target.columns[at] = row.pivot;
        target.entries[at] = -row.entries[j];
      }
    }
    return new Echelon(width, List.copyOf(result));
  }

  double[] dense(Row row) {
    double[] dense = new double[width];
    dense[row.pivot] = 1;
    for (int j = 0; j < row.columns.length; j++) {
      dense[row.columns[j]] = row.entries[j];
    }
    return dense;
  }

  double[][] dense() {
    return rows.stream().map(this::dense).toArray(double[][]::new);
  }

  boolean isOrthogonalTo(double[] vector) {
    for (Row row : rows) {
      double sum = vector[row.pivot];
      double magnitude = Math.abs(sum);
      for (int j = 0; j < row.columns.length; j++) {
        double term = row.entries[j] * vector[row.columns[j]];
        sum += term;
        magnitude += Math.abs(term);
      }
      if (!(Math.abs(sum) <= CANCELLATION * magnitude)) {
        return false;
      }
    }
    return true;
  }

  private static void eliminate(double[] row, double[] unit, int pivot) {
    double factor = row[pivot];
    for (int k = 0; factor != 0 && k < row.length; k++) {
      double difference = row[k] - factor * unit[k];
      row[k] = Math.abs(difference) <= CANCELLATION * Math.abs(row[k]) ? 0 : difference;
    }
  }

  private static int largest(double[] row, boolean preferLast) {
    int best = 0;
    for (int k = 1; k < row.length; k++) {
      if (Math.abs(row[k]) > Math.abs(row[best]) * (preferLast ? 1 - TIE : 1 + TIE)) {
        best = k;
      }
    }
    return best;
  }

  private static Row sparse(double[] row, int pivot) {
    int[] columns = IntStream.range(0, row.length).filter(k -> k != pivot && row[k] != 0).toArray();
    return new Row(pivot, columns, Arrays.stream(columns).mapToDouble(k -> row[k]).toArray());
  }
}
