package dev.secant.linalg.internal.sparse;

import java.util.Arrays;
import java.util.PriorityQueue;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The row permutation that makes the product of the diagonal's magnitudes largest, by shortest
 * augmenting paths. It does not depend on the scale of rows and columns, and its dual variables
 * scale the matched entries to 1 and all others to at most 1.
 *
 * <p>I. S. Duff and J. Koster, <i>On algorithms for permuting large entries to the diagonal of a
 * sparse matrix</i>, 2001.
 */
final class WeightedMatching {
  private static final int FREE = -1;

  private record Reached(double distance, int row) implements Comparable<Reached> {
    @Override
    public int compareTo(Reached other) {
      int order = Double.compare(distance, other.distance);
      return order != 0 ? order : Integer.compare(row, other.row);
    }
  }

  private final DMatrixSparseCSC matrix;

  /** −log₂|aᵢⱼ| in whole steps, so that sums are exact and near ties are ties. */
  private final double[] costs;

  private final double[] rowDuals;
  private final double[] columnDuals;
  private final int[] rowOfColumn;
  private final int[] columnOfRow;
  private final double[] distances;
  private final int[] predecessors;
  private final int[] touched;
  private boolean perfect = true;

  WeightedMatching(DMatrixSparseCSC square, Runnable poll) {
    matrix = square;
    int size = square.numCols;
    costs = new double[square.nz_length];
    Arrays.setAll(
        costs,
        k -> Math.rint(-16 * StrictMath.log(Math.abs(square.nz_values[k])) / Math.log(2)) / 16);
    rowDuals = new double[size];
    columnDuals = new double[size];
    rowOfColumn = new int[size];
    columnOfRow = new int[size];
    distances = new double[size];
    predecessors = new int[size];
    touched = new int[size];
    Arrays.fill(rowOfColumn, FREE);
    Arrays.fill(columnOfRow, FREE);
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    matchGreedily();
    for (int j = 0; j < size && perfect; j++) {
      if (rowOfColumn[j] == FREE) {
        poll.run();
        perfect = augment(j);
      }
    }
  }

  /** False if the matrix is singular whatever the values of its nonzeros. */
  boolean isPerfect() {
    return perfect;
  }

  int[] rowOfColumn() {
    return rowOfColumn;
  }

  double[] rowScales() {
    return Arrays.stream(rowDuals).map(dual -> StrictMath.pow(2, dual)).toArray();
  }

  double[] columnScales() {
    return Arrays.stream(columnDuals).map(dual -> StrictMath.pow(2, dual)).toArray();
  }

  /** The largest magnitude of a scale's binary exponent. */
  double largestExponent() {
    return Arrays.stream(rowDuals).map(Math::abs).max().orElse(0);
  }

  /** Gives each column its largest entry if that row is free, the diagonal first. */
  private void matchGreedily() {
    for (int j = 0; j < rowOfColumn.length; j++) {
      columnDuals[j] = Double.POSITIVE_INFINITY;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        columnDuals[j] = Math.min(columnDuals[j], costs[k]);
      }
      perfect &= Double.isFinite(columnDuals[j]);
    }
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < rowOfColumn.length; j++) {
        for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1] && rowOfColumn[j] == FREE; k++) {
          int i = matrix.nz_rows[k];
          if (costs[k] == columnDuals[j] && columnOfRow[i] == FREE && (pass > 0 || i == j)) {
            rowOfColumn[j] = i;
            columnOfRow[i] = j;
          }
        }
      }
    }
  }

  /** Dijkstra's search from a free column to the nearest free row, in the reduced costs. */
  private boolean augment(int root) {
    PriorityQueue<Reached> queue = new PriorityQueue<>();
    int count = 0;
    int end = FREE;
    double shortest = Double.POSITIVE_INFINITY;
    double distance = 0;
    for (int j = root; j != FREE; ) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int i = matrix.nz_rows[k];
        double through = distance + costs[k] - rowDuals[i] - columnDuals[j];
        if (through < distances[i] && through < shortest) {
          if (distances[i] == Double.POSITIVE_INFINITY) {
            touched[count++] = i;
          }
          distances[i] = through;
          predecessors[i] = j;
          if (columnOfRow[i] == FREE) {
            shortest = through;
            end = i;
          } else {
            queue.add(new Reached(through, i));
          }
        }
      }
      j = FREE;
      while (j == FREE && !queue.isEmpty() && queue.peek().distance < shortest) {
        Reached next = queue.remove();
        if (next.distance == distances[next.row]) {
          distance = next.distance;
          j = columnOfRow[next.row];
        }
      }
    }
    if (end == FREE) {
      return false;
    }
    columnDuals[root] += shortest;
    for (int at = 0; at < count; at++) {
      int i = touched[at];
      if (distances[i] < shortest) {
        rowDuals[i] -= shortest - distances[i];
        columnDuals[columnOfRow[i]] += shortest - distances[i];
      }
      distances[i] = Double.POSITIVE_INFINITY;
    }
    for (int i = end; i != FREE; ) {
      int j = predecessors[i];
      int released = rowOfColumn[j];
      rowOfColumn[j] = i;
      columnOfRow[i] = j;
      i = released;
    }
    return true;
  }
}
