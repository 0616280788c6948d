package dev.secant.linalg.internal.dense;

import java.util.Arrays;

/**
 * Eliminates leading variables of a dense symmetric matrix. Their columns become those of L,
 * without the unit diagonal, and the rest becomes the Schur complement. Pivots of order 1 and 2
 * must pass the threshold tests of Duff and Reid (ACM Trans. Math. Softw. 9, 1983).
 *
 * <p>A column is brought up to date only when it is tried as a pivot, and the rest of the matrix
 * once for each {@link Panel}. So a rejected pivot leaves nothing to undo.
 */
public final class PartialLdl {
  /** The result for a pivot that is not finite, or not positive where it has to be. */
  public static final int BREAKDOWN = -1;

  private final Panel panel = new Panel();
  private final BlockDiagonal diagonal;
  private PackedTriangle matrix = new PackedTriangle();
  private int[] variables = new int[0];
  private int firstVariable;
  private int candidates;
  private int eliminated;

  /** Takes the D to which the pivots are written. */
  public PartialLdl(BlockDiagonal diagonal) {
    this.diagonal = diagonal;
  }

  /** A bound on the entries of the work arrays, for matrices of at most this size. */
  public static long workEntries(int size) {
    return Panel.entries(size);
  }

  /**
   * Eliminates as many of the first {@code candidates} variables as have stable pivots. Those left
   * over follow them in the matrix. If all variables are candidates, none is left.
   *
   * @param variables the variable of each row, from {@code firstVariable} on; permuted with the
   *     rows
   * @return the number eliminated, or {@link #BREAKDOWN}
   */
  public int eliminate(
      PackedTriangle matrix,
      int candidates,
      int[] variables,
      int firstVariable,
      Pivoting pivoting,
      Runnable poll) {
    this.matrix = matrix;
    this.candidates = candidates;
    this.variables = variables;
    this.firstVariable = firstVariable;
    eliminated = 0;
    panel.reset(matrix.size, candidates);
    // The search goes round the candidates, so that a rejected one is tried again as late as it
    // can.
    int rejected = 0;
    for (int j = 0; rejected < candidates - eliminated; j++) {
      j = j < eliminated || j >= candidates ? eliminated : j;
      int order = pivoting.definite ? tryPositive() : tryPivot(j, pivoting);
      if (order == BREAKDOWN) {
        return BREAKDOWN;
      }
      rejected = order == 0 ? rejected + 1 : 0;
      if (panel.count >= Panel.WIDTH || rejected == Panel.WIDTH) {
        panel.flush(matrix, eliminated);
        poll.run();
      }
    }
    panel.flush(matrix, eliminated);
    return eliminated < candidates && candidates == matrix.size ? BREAKDOWN : eliminated;
  }

  private int tryPositive() {
    double[] column = panel.nextW(0);
    panel.updatedColumn(matrix, eliminated, eliminated, column);
    double pivot = column[eliminated];
    return pivot > 0 && pivot < Double.POSITIVE_INFINITY ? takeSingle(eliminated) : BREAKDOWN;
  }

  /**
   * Tries j, then j with its largest candidate, then that alone. Returns the pivot's order or 0.
   */
  private int tryPivot(int j, Pivoting pivoting) {
    double u = pivoting.threshold;
    double[] first = panel.nextW(0);
    panel.updatedColumn(matrix, j, eliminated, first);
    double a = Math.abs(first[j]);
    double largest = largestExcept(first, j, j);
    if (!Double.isFinite(a + largest)) {
      return BREAKDOWN;
    } else if (pivoting.isZero(variables[firstVariable + j], a, largest)) {
      return takeZero(j);
    } else if (a > 0 && a >= u * largest) {
      return takeSingle(j);
    }
    int r = largestCandidate(first, j);
    if (r < 0) {
      return 0;
    }
    double[] second = panel.nextW(1);
    panel.updatedColumn(matrix, r, eliminated, second);
    double b = Math.abs(first[r]);
    double c = Math.abs(second[r]);
    double restOfFirst = largestExcept(first, j, r);
    double restOfSecond = largestExcept(second, j, r);
    if (pivoting.isZero(variables[firstVariable + r], c, Math.max(b, restOfSecond))) {
      return takeZero(r);
    }
    // The test is |D⁻¹| (rests) ≤ 1/u, for a determinant that has not suffered cancellation.
    double determinant = Math.abs(first[j] * second[r] - b * b);
    if (determinant > b * b / 2
        && u * (c * restOfFirst + b * restOfSecond) <= determinant
        && u * (b * restOfFirst + a * restOfSecond) <= determinant) {
      return takePair(j, r);
    } else if (c > 0 && c >= u * Math.max(b, restOfSecond)) {
      panel.exchangeNext();
      return takeSingle(r);
    }
    return 0;
  }

  /** The largest magnitude outside two rows. A NaN is passed over: it reaches a later pivot. */
  private double largestExcept(double[] column, int p, int q) {
    double largest = 0;
    for (int i = eliminated; i < matrix.size; i++) {
      double magnitude = Math.abs(column[i]);
      if (magnitude > largest && i != p && i != q) {
        largest = magnitude;
      }
    }
    return largest;
  }

  private int largestCandidate(double[] column, int j) {
    int best = -1;
    double largest = 0;
    for (int i = eliminated; i < candidates; i++) {
      if (Math.abs(column[i]) > largest && i != j) {
        largest = Math.abs(column[i]);
        best = i;
      }
    }
    return best;
  }

  private int takeZero(int j) {
    exchange(eliminated, j);
    int column = matrix.column(eliminated);
    Arrays.fill(matrix.values, column + eliminated, column + matrix.size, 0);
    diagonal.set(variables[firstVariable + eliminated++], 0);
    return 1;
  }

  private int takeSingle(int j) {
    int p = eliminated;
    exchange(p, j);
    double[] w = panel.nextW(0);
    double[] l = panel.nextL(0);
    double pivot = w[p];
    for (int i = p + 1, size = matrix.size; i < size; i++) {
      l[i] = w[i] / pivot;
    }
    diagonal.set(variables[firstVariable + p], pivot);
    store(l);
    return 1;
  }

  private int takePair(int j, int r) {
    int p = eliminated;
    exchange(p, j);
    exchange(p + 1, r == p ? j : r);
    double[] w0 = panel.nextW(0);
    double[] w1 = panel.nextW(1);
    double[] l0 = panel.nextL(0);
    double[] l1 = panel.nextL(1);
    double b = w0[p + 1];
    double a = w0[p] / b;
    double c = w1[p + 1] / b;
    double divisor = b * (a * c - 1);
    l0[p + 1] = 0;
    for (int i = p + 2, size = matrix.size; i < size; i++) {
      l0[i] = (c * w0[i] - w1[i]) / divisor;
      l1[i] = (a * w1[i] - w0[i]) / divisor;
    }
    diagonal.set(
        variables[firstVariable + p], variables[firstVariable + p + 1], w0[p], b, w1[p + 1]);
    store(l0);
    store(l1);
    return 2;
  }

  private void store(double[] l) {
    int below = eliminated + 1;
    System.arraycopy(
        l, below, matrix.values, matrix.column(eliminated) + below, matrix.size - below);
    eliminated++;
    panel.count++;
  }

  private void exchange(int p, int q) {
    if (p != q) {
      matrix.exchange(p, q);
      panel.exchangeRows(p, q);
      int variable = variables[firstVariable + p];
      variables[firstVariable + p] = variables[firstVariable + q];
      variables[firstVariable + q] = variable;
    }
  }
}
