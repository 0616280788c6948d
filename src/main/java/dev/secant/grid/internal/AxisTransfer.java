package dev.secant.grid.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A matrix whose rows each hold a few neighbouring entries: a transfer along one axis. On a
 * periodic axis the matrix repeats without end along its diagonal, and columns count modulo their
 * number.
 */
public final class AxisTransfer {
  private record Interpolation(Axis from, DoubleBuffer positions, int points) {}

  /** The nested iteration needs the same few transfers on every level, and for every axis. */
  private static final Recent<Interpolation, AxisTransfer> RECENT =
      new Recent<>(128, key -> lagrange(key.from, key.positions.array(), key.points));

  /** Longer transfers are not kept, so that all of them take some megabytes at most. */
  private static final int LONGEST_KEPT = 2100;

  private final boolean periodic;
  private final int columns;
  private final int width;
  private final int[] first;
  private final double[] weights;

  /** The rows in this range need no look-ups; see {@link #isRegular}. */
  private final int regularFrom;

  private final int regularTo;

  /** Kept once it is known. */
  private volatile @Nullable AxisTransfer transpose;

  /** Row r has {@code weights[r * width + t]} in column {@code first[r] + t}. */
  private AxisTransfer(int columns, int width, int[] first, double[] weights, boolean periodic) {
    this.periodic = periodic;
    this.columns = columns;
    this.width = width;
    this.first = first;
    this.weights = weights;
    int from = first.length / 2;
    int to = from;
    while (to < first.length && isRegular(to, from)) {
      to++;
    }
    while (from > 0 && from < to && isRegular(from - 1, from)) {
      from--;
    }
    regularFrom = from;
    regularTo = to;
  }

  /**
   * Whether a row is one of linear interpolation between nested grids, or of its transpose, in step
   * with a neighbouring row.
   */
  private boolean isRegular(int row, int reference) {
    if (width == 3) {
      return weight(row, 0) == 0.5
          && weight(row, 1) == 1
          && weight(row, 2) == 0.5
          && first[row] - first[reference] == 2 * (row - reference);
    }
    return width == 2
        && (weight(row, 1) == 0 || weight(row, 1) == 0.5)
        && weight(row, 0) == 1 - weight(row, 1)
        && first[row] + weight(row, 1) - first[reference] - weight(reference, 1)
            == 0.5 * (row - reference);
  }

  /**
   * Lagrange interpolation through {@code points} nodes, from the free nodes of one axis to those
   * of another on the same interval. Fixed nodes count as zero.
   */
  public static AxisTransfer interpolation(Axis from, Axis to, int points) {
    double[] positions = new double[to.count()];
    for (int row = 0; row < positions.length; row++) {
      positions[row] = (double) (row + to.first()) * from.cells() / Math.max(1, to.cells());
    }
    return interpolation(from, positions, from.nodes() == to.nodes() ? 1 : points);
  }

  /** Interpolation at rising positions, which are counted in cells from the lower end. */
  public static AxisTransfer interpolation(Axis from, double[] positions, int points) {
    return Math.max(positions.length, from.nodes()) > LONGEST_KEPT
        ? lagrange(from, positions, points)
        : RECENT.get(new Interpolation(from, DoubleBuffer.wrap(positions.clone()), points));
  }

  private static AxisTransfer lagrange(Axis from, double[] positions, int points) {
    boolean periodic = from.periodic();
    int used = periodic ? points : Math.min(points, from.nodes());
    int width = periodic ? used : Math.min(used, from.count());
    int[] first = new int[positions.length];
    double[] weights = new double[Math.multiplyExact(positions.length, width)];
    for (int row = 0; row < positions.length; row++) {
      double position = positions[row];
      int start = (int) position - (used - 1) / 2;
      start = periodic ? start : clamp(start, from.nodes() - used);
      first[row] = periodic ? start : clamp(start - from.first(), from.count() - width);
      for (int node = start; node < start + used; node++) {
        if (from.isFree(node)) {
          double weight = 1;
          for (int other = start; other < start + used; other++) {
            weight *= other == node ? 1 : (position - other) / (node - other);
          }
          weights[row * width + node - from.first() - first[row]] = weight;
        }
      }
    }
    return new AxisTransfer(from.count(), width, first, weights, periodic);
  }

  public boolean isPeriodic() {
    return periodic;
  }

  public int rows() {
    return first.length;
  }

  public int columns() {
    return columns;
  }

  /** The number of entries kept for each row, some of which may be zero. */
  public int width() {
    return width;
  }

  /** The column of a row's first entry. A periodic axis has every row. */
  public int first(int row) {
    return row >= 0 && row < rows()
        ? first[row]
        : first[Math.floorMod(row, rows())] + Math.floorDiv(row, rows()) * columns;
  }

  /** The entry in column {@code first(row) + tap}. */
  public double weight(int row, int tap) {
    return weights[row * width + tap];
  }

  /** The entry in any column. */
  public double entry(int row, int column) {
    int tap = column - first(row);
    return tap >= 0 && tap < width ? weight(Math.floorMod(row, rows()), tap) : 0;
  }

  /** The transpose, whose own transpose is this object. */
  public AxisTransfer transposed() {
    AxisTransfer known = transpose;
    if (known == null) {
      known = periodic ? periodicTranspose() : boundedTranspose();
      known.transpose = this;
      transpose = known;
    }
    return known;
  }

  private AxisTransfer boundedTranspose() {
    int[] lowest = new int[columns];
    Arrays.fill(lowest, rows());
    int widest = 1;
    for (int row = 0; row < rows(); row++) {
      for (int tap = 0; tap < width; tap++) {
        if (weight(row, tap) != 0) {
          int column = first[row] + tap;
          lowest[column] = Math.min(lowest[column], row);
          widest = Math.max(widest, row - lowest[column] + 1);
        }
      }
    }
    // Products rely on first entries that never move left from one row to the next.
    for (int column = columns - 2; column >= 0; column--) {
      int next = lowest[column + 1];
      if (lowest[column] > next) {
        widest += lowest[column] == rows() ? 0 : lowest[column] - next;
        lowest[column] = next;
      }
    }
    widest = Math.min(widest, rows());
    double[] entries = new double[Math.multiplyExact(columns, widest)];
    for (int column = 0; column < columns; column++) {
      lowest[column] = Math.min(lowest[column], rows() - widest);
      for (int tap = 0; tap < widest; tap++) {
        entries[column * widest + tap] = entry(lowest[column] + tap, column);
      }
    }
    return new AxisTransfer(rows(), widest, lowest, entries, false);
  }

  private AxisTransfer periodicTranspose() {
    int[] lowest = new int[columns];
    int[] highest = new int[columns];
    Arrays.fill(lowest, Integer.MAX_VALUE);
    Arrays.fill(highest, Integer.MIN_VALUE);
    for (int row = 0; row < rows(); row++) {
      for (int tap = 0; tap < width; tap++) {
        if (weight(row, tap) != 0) {
          int column = Math.floorMod(first[row] + tap, columns);
          int shifted = row - Math.floorDiv(first[row] + tap, columns) * rows();
          lowest[column] = Math.min(lowest[column], shifted);
          highest[column] = Math.max(highest[column], shifted);
        }
      }
    }
    int widest = 1;
    for (int column = columns - 1; column >= 0; column--) {
      lowest[column] = Math.min(lowest[column], lowest[Math.min(column + 1, columns - 1)]);
      widest = Math.max(widest, highest[column] - lowest[column] + 1);
    }
    double[] entries = new double[Math.multiplyExact(columns, widest)];
    for (int k = 0; k < entries.length; k++) {
      entries[k] = entry(lowest[k / widest] + k % widest, k / widest);
    }
    return new AxisTransfer(rows(), widest, lowest, entries, true);
  }

  /** Writes {@code count} rows of the product from {@code row} on; column c is v[c + shift]. */
  void multiply(double[] v, int shift, int row, int count, double[] out, int at) {
    int from = Math.max(row, regularFrom);
    int to = Math.min(row + count, regularTo);
    if (to - from < 8) {
      multiplyAny(v, shift, row, count, out, at);
      return;
    }
    if (width == 3) {
      halve(v, first[from] + shift, out, at + from - row, to - from);
    } else {
      from += weight(from, 1) == 0 ? 0 : 1;
      to -= (to - from) % 2;
      interleave(v, first[from] + shift, out, at + from - row, (to - from) / 2);
    }
    multiplyAny(v, shift, row, from - row, out, at);
    multiplyAny(v, shift, to, row + count - to, out, at + to - row);
  }

  private static void halve(double[] v, int from, double[] out, int at, int count) {
    double left = 0.5 * v[from];
    for (int k = 0; k < count; k++) {
      double right = 0.5 * v[from + 2 * k + 2];
      out[at + k] = left + v[from + 2 * k + 1] + right;
      left = right;
    }
  }

  private static void interleave(double[] v, int from, double[] out, int at, int pairs) {
    double left = v[from];
    for (int k = 0; k < pairs; k++) {
      double right = v[from + k + 1];
      out[at + 2 * k] = left;
      out[at + 2 * k + 1] = 0.5 * left + 0.5 * right;
      left = right;
    }
  }

  private void multiplyAny(double[] v, int shift, int row, int count, double[] out, int at) {
    double[] w = weights;
    int offset = at - row;
    switch (width) {
      case 2 -> {
        for (int r = row; r < row + count; r++) {
          int c = first[r] + shift;
          out[r + offset] = w[2 * r] * v[c] + w[2 * r + 1] * v[c + 1];
        }
      }
      case 3 -> {
        for (int r = row; r < row + count; r++) {
          int c = first[r] + shift;
          out[r + offset] = w[3 * r] * v[c] + w[3 * r + 1] * v[c + 1] + w[3 * r + 2] * v[c + 2];
        }
      }
      case 4 -> {
        for (int r = row; r < row + count; r++) {
          int c = first[r] + shift;
          // From 0, as in the general case, so that no sum is -0.
          double sum = 0 + w[4 * r] * v[c] + w[4 * r + 1] * v[c + 1];
          out[r + offset] = sum + w[4 * r + 2] * v[c + 2] + w[4 * r + 3] * v[c + 3];
        }
      }
      default -> {
        for (int r = row; r < row + count; r++) {
          int c = first[r] + shift;
          double sum = 0;
          for (int tap = 0; tap < width; tap++) {
            sum += w[width * r + tap] * v[c + tap];
          }
          out[r + offset] = sum;
        }
      }
    }
  }

  private static int clamp(int index, int max) {
    return Math.max(0, Math.min(index, max));
  }
}
