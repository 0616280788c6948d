package dev.secant.problem.internal.fit;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The triangular factor R of a tall matrix A = QR whose rows arrive in batches. For A = [J F] it
 * holds all that least squares needs, ‖Js + F‖ = ‖R(s, 1)‖, without squaring the condition number
 * as JᵀJ does. EJML's QR cannot add rows to a factor.
 */
public final class IncrementalQr implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[][] columns;

  /** The factor of no rows. */
  public IncrementalQr(int width) {
    columns = new double[width][width];
  }

  /** The factor of the rows of {@code entry} times the identity, with a last column of zeros. */
  public static IncrementalQr diagonal(int width, double entry) {
    IncrementalQr qr = new IncrementalQr(width);
    for (int j = 0; j < width - 1; j++) {
      qr.columns[j][j] = entry;
    }
    return qr;
  }

  /** The factor of all the parts' rows. Its bits depend on the parts and their order alone. */
  public static IncrementalQr merge(Iterable<IncrementalQr> parts, int width) {
    IncrementalQr whole = new IncrementalQr(width);
    for (IncrementalQr part : parts) {
      whole.absorb(
          Arrays.stream(part.columns).map(double[]::clone).toArray(double[][]::new), width);
    }
    return whole;
  }

  /** Adds the first {@code count} rows of a batch, given by columns, which it overwrites. */
  public void absorb(double[][] batch, int count) {
    for (int k = 0; k < columns.length; k++) {
      double[] pivot = batch[k];
      double square = BEST.dot(pivot, pivot, 0, count);
      double unit = 1;
      if (!(square > 1e-100 && square < 1e100)) {
        double largest = BEST.maxAbs(pivot, 0, count);
        if (largest == 0) {
          continue;
        }
        unit = Math.scalb(1.0, Math.getExponent(largest));
        BEST.combine(1 / unit, pivot, 0, pivot, pivot, 0, count);
        square = BEST.dot(pivot, pivot, 0, count);
      }
      // The Householder reflection I - τvvᵀ, with v = (1, scale × pivot), clears the pivot column.
      double top = columns[k][k];
      double reflected = -Math.copySign(Math.hypot(top, unit * Math.sqrt(square)), top);
      double tau = (reflected - top) / reflected;
      double scale = unit / (top - reflected);
      columns[k][k] = reflected;
      for (int j = k + 1; j < columns.length; j++) {
        double weight = tau * (columns[j][k] + scale * BEST.dot(pivot, batch[j], 0, count));
        columns[j][k] -= weight;
        BEST.combine(1, batch[j], -weight * scale, pivot, batch[j], 0, count);
      }
    }
  }

  /** The factor of a matrix given by columns, which it overwrites. */
  public static IncrementalQr of(double[][] columns) {
    IncrementalQr qr = new IncrementalQr(columns.length);
    qr.absorb(columns, columns[0].length);
    return qr;
  }

  /** The number of columns before the last. */
  public int unknowns() {
    return columns.length - 1;
  }

  /** A column, not copied. It has the norm of that column of A. */
  public double[] column(int index) {
    return columns[index];
  }

  /** The last column, QᵀF, not copied. */
  public double[] residual() {
    return columns[unknowns()];
  }

  public boolean isFinite() {
    return Arrays.stream(columns).allMatch(column -> Vectors.firstNonFinite(column) < 0);
  }

  /** QᵀJs. */
  public double[] times(double[] step) {
    double[] product = new double[columns.length];
    BEST.combine(1, product, step, columns, unknowns(), product, 0, product.length);
    return product;
  }

  /** The s that minimises ‖Js + F‖, for a J of full rank. */
  public double[] solve() {
    double[] step = new double[unknowns()];
    Arrays.setAll(step, i -> -residual()[i]);
    for (int j = step.length - 1; j >= 0; j--) {
      step[j] /= columns[j][j];
      BEST.combine(1, step, -step[j], columns[j], step, 0, j);
    }
    return step;
  }

  /** √(vᵀ(JᵀJ)⁻¹v), for a J of full rank. */
  public double inverseNorm(double[] vector) {
    double[] solved = new double[vector.length];
    for (int j = 0; j < solved.length; j++) {
      solved[j] = (vector[j] - BEST.dot(columns[j], solved, 0, j)) / columns[j][j];
    }
    return Vectors.norm(solved);
  }
}
