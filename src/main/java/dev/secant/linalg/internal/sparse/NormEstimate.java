package dev.secant.linalg.internal.sparse;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * The ∞-norm of a matrix known by its products, from below and usually within a factor of 3.
 *
 * <p>W. W. Hager, <i>Condition estimates</i>, 1984; N. J. Higham, <i>FORTRAN codes for estimating
 * the one-norm of a real or complex matrix</i>, 1988. A random start takes the place of Higham's
 * extra vector, since all ones is orthogonal to the singular vectors of many structured matrices.
 */
final class NormEstimate {
  /** Higham's limit. */
  private static final int MOST_ROUNDS = 5;

  private NormEstimate() {}

  /**
   * Estimates ‖B‖∞ by two products a round, which may overwrite their arguments.
   *
   * @param negligible an estimate below this is not improved after the first round
   */
  static double of(
      int rows,
      UnaryOperator<double[]> product,
      UnaryOperator<double[]> transposedProduct,
      double negligible) {
    double[] weights = new SplittableRandom(1).doubles(rows, 0, 1).toArray();
    double estimate = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] signs = transposedProduct.apply(weights);
      Arrays.setAll(signs, i -> signs[i] < 0 ? -1 : 1);
      double[] rowSums = product.apply(signs);
      double largest = Vectors.maxAbs(rowSums);
      if (!Double.isFinite(largest)) {
        return Double.POSITIVE_INFINITY;
      }
      if (largest <= 1.1 * estimate || largest < negligible) {
        return Math.max(estimate, largest);
      }
      estimate = largest;
      weights = new double[rows];
      weights[indexOfLargest(rowSums)] = 1;
    }
    return estimate;
  }

  static int indexOfLargest(double[] vector) {
    int best = 0;
    for (int i = 1; i < vector.length; i++) {
      best = Math.abs(vector[i]) > Math.abs(vector[best]) ? i : best;
    }
    return best;
  }
}
