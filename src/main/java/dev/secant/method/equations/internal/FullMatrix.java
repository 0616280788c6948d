package dev.secant.method.equations.internal;

import static dev.secant.linalg.internal.simd.Kernels.BEST;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Saved;
import java.util.Arrays;
import java.util.Map;

/**
 * A = LU in n² numbers, updated without pivoting by Bennett's algorithm (1965). Vectors are stored
 * in reverse order, so that the nonzero part of every row of U and column of L begins at index 0.
 */
final class FullMatrix implements ApproximateJacobian {
  private final Position at;
  private final JacobianProducts products;
  private final double[] left;
  private final double[] right;
  private final double[] work;

  /** Row i ends with its pivot, at index i. */
  private double[][] upper;

  /** Column i has the i entries beyond its unit diagonal. */
  private double[][] lower;

  private int updates;

  FullMatrix(Position at, JacobianProducts products) {
    this.at = at;
    this.products = products;
    left = at.vector();
    right = at.vector();
    work = at.vector();
    upper = new double[at.size][];
    lower = new double[at.size][];
    Arrays.setAll(upper, i -> new double[i + 1]);
    Arrays.setAll(lower, i -> new double[i]);
  }

  @Override
  public void reset(double iota) {
    for (int i = 0; i < at.size; i++) {
      Arrays.fill(upper[i], 0);
      Arrays.fill(lower[i], 0);
      upper[i][i] = iota;
    }
    updates = 0;
  }

  @Override
  public int updates() {
    return updates;
  }

  @Override
  public void update(double[] v, double[] tangent, boolean alongResidual, double iota) {
    products.adjoint(v, work);
    reverse(work, right);
    reverse(v, left);
    for (int i = 0; i < at.size; i++) { // right = Jᵀv − UᵀLᵀv
      double weight = left[i] + BEST.dot(lower[i], left, 0, i);
      BEST.combine(1, right, -weight, upper[i], right, 0, i + 1);
    }
    for (int i = at.size - 1; i >= 0; i--) { // LU += left·rightᵀ
      upper[i][i] += left[i] * right[i];
      double multiplier = right[i] / upper[i][i];
      BEST.combine(1, left, -left[i], lower[i], left, 0, i);
      BEST.combine(1, lower[i], multiplier, left, lower[i], 0, i);
      BEST.combine(1, upper[i], left[i], right, upper[i], 0, i);
      BEST.combine(1, right, -multiplier, upper[i], right, 0, i);
    }
    updates++;
  }

  @Override
  public double solve(double[] step) {
    reverse(at.residual, work);
    for (int i = at.size - 1; i > 0; i--) {
      BEST.combine(1, work, -work[i], lower[i], work, 0, i);
    }
    for (int i = 0; i < at.size; i++) {
      work[i] = (work[i] - BEST.dot(upper[i], work, 0, i)) / upper[i][i];
    }
    reverse(work, step);
    Vectors.scale(-1, step, step);
    return 1;
  }

  @Override
  public void save(Map<String, double[]> saved) {
    Saved.putRows(saved, "U", upper, at.size);
    Saved.putRows(saved, "L", lower, at.size);
    saved.put("updates", new double[] {updates});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    upper = Saved.rows(saved, "U");
    lower = Saved.rows(saved, "L");
    updates = (int) Saved.require(saved, "updates")[0];
  }

  private static void reverse(double[] vector, double[] reversed) {
    Arrays.setAll(reversed, i -> vector[vector.length - 1 - i]);
  }
}
