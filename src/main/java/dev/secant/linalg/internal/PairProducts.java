package dev.secant.linalg.internal;

import java.util.Arrays;

/**
 * A triangle of products between stored pairs, oldest first. Holding sᵢᵀyⱼ for i ≤ j, it runs both
 * loops of the L-BFGS recursion on numbers alone, however the vectors are stored.
 */
public final class PairProducts {
  private double[][] columns = new double[16][];
  private int size;

  /** The entry for pairs i ≤ j. */
  public double get(int i, int j) {
    return columns[j][i];
  }

  /** Takes over the entries of a new pair with each older one, and then with itself. */
  public void append(double[] column) {
    if (size == columns.length) {
      columns = Arrays.copyOf(columns, 2 * size);
    }
    columns[size++] = column;
  }

  /** Forgets one pair. */
  public void drop(int pair) {
    size--;
    for (int j = pair; j < size; j++) {
      columns[j] = columns[j + 1];
      System.arraycopy(columns[j], pair + 1, columns[j], pair, j + 1 - pair);
    }
  }

  /** The first loop for H(sign·v), from Sᵀv: returns -α, so that r = H₀(sign·v - Yα). */
  public double[] firstLoop(double sign, double[] stepProducts) {
    double[] minusAlpha = new double[size];
    for (int i = size - 1; i >= 0; i--) {
      double sum = sign * stepProducts[i];
      for (int j = i + 1; j < size; j++) {
        sum += minusAlpha[j] * columns[j][i];
      }
      minusAlpha[i] = -sum / columns[i][i];
    }
    return minusAlpha;
  }

  /** The second loop, from Yᵀr: returns the weights w with H(sign·v) = r + Sw. */
  public double[] secondLoop(double[] minusAlpha, double[] changeProducts) {
    double[] weights = new double[size];
    for (int j = 0; j < size; j++) {
      double sum = changeProducts[j];
      for (int i = 0; i < j; i++) {
        sum += weights[i] * columns[j][i];
      }
      weights[j] = -minusAlpha[j] - sum / columns[j][j];
    }
    return weights;
  }
}
