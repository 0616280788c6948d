package dev.secant.method.krylov.internal;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;

/**
 * The normalised residuals of one solve, which are orthonormal in the preconditioner's inner
 * product. Their arrays are used again by the next solve.
 */
final class LanczosBasis {
  private double[][] residuals = new double[0][];
  private double[][] images = new double[0][];
  private boolean preconditioned;
  private int size;

  void clear() {
    size = 0;
  }

  /** Adds r and z = M⁻¹r over √(rᵀz). Without a preconditioner z is the array r. */
  void add(double[] r, double[] z, double product) {
    if (size == residuals.length) {
      residuals = Arrays.copyOf(residuals, 2 * size + 8);
      images = Arrays.copyOf(images, residuals.length);
    }
    preconditioned = z != r;
    store(r, 1 / Math.sqrt(product), residuals);
    if (preconditioned) {
      store(z, 1 / Math.sqrt(product), images);
    }
    size++;
  }

  private void store(double[] vector, double factor, double[][] columns) {
    if (columns[size] == null) {
      columns[size] = new double[vector.length];
    }
    Vectors.scale(factor, vector, columns[size]);
  }

  int size() {
    return size;
  }

  double[][] residuals() {
    return residuals;
  }

  /** The vectors that span the Krylov space of the solution. */
  double[][] vectors() {
    return preconditioned ? images : residuals;
  }

  /** Removes from r its components along the basis, given rᵀr, and returns the new rᵀr. */
  double orthogonalize(double[] r, double square) {
    double after = project(r);
    // Gram-Schmidt needs a second pass only after cancellation (Daniel et al., 1976).
    return after < square / 2 ? project(r) : after;
  }

  private double project(double[] r) {
    double[] weights = Vectors.dots(vectors(), size, r);
    for (int j = 0; j < size; j++) {
      weights[j] = -weights[j];
    }
    Vectors.combine(1, r, weights, residuals, size, r);
    return Vectors.dot(r, r);
  }
}
