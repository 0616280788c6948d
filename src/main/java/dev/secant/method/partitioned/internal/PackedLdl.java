package dev.secant.method.partitioned.internal;

import static dev.secant.problem.internal.element.Lanes.packed;

import dev.secant.problem.internal.element.Lanes;
import java.util.Arrays;

/**
 * Arithmetic on the factors B = LDLᵀ of a chunk's uses, with one thread's scratch rows. A factor is
 * packed like a symmetric matrix, with D on the diagonal and the unit lower triangular L below it.
 */
public final class PackedLdl {
  /** A pivot below this fraction of its diagonal entry is rounding error. */
  private static final double LOST_PIVOT = 1e-15;

  /** Products Bs, then the z of {@link #update}. */
  final double[][] z;

  /** Rows for the caller's own numbers, one entry for each use. */
  final double[][] spare;

  private final int rank;

  /** The rank × (rank + 1) matrix W of the update, by row and column. */
  private final double[][][] w;

  private final double[][] weights;
  private final double[][] weighted;
  private final double[] row;
  private final double[] inverse;

  public PackedLdl(int rank, int capacity) {
    this.rank = rank;
    z = new double[rank][capacity];
    spare = new double[4][capacity];
    w = new double[rank][rank + 1][capacity];
    weights = new double[rank + 1][capacity];
    weighted = new double[rank + 1][capacity];
    row = new double[capacity];
    inverse = new double[capacity];
  }

  /** Sets z = LDLᵀs and sBs to the sum of the dⱼ(Lᵀs)ⱼ², which cannot be negative. */
  void multiply(double[][] factor, double[][] s, double[] sBs, int count) {
    Arrays.fill(sBs, 0);
    Lanes.clear(z, rank, count);
    for (int j = 0; j < rank; j++) {
      column(factor, s, j, count);
      Lanes.multiply(factor[packed(j, j)], row, inverse, count);
      Lanes.addProduct(row, inverse, sBs, count);
      Lanes.addScaled(1, inverse, z[j], count);
      for (int a = j + 1; a < rank; a++) {
        Lanes.addProduct(factor[packed(a, j)], inverse, z[a], count);
      }
    }
  }

  /**
   * Factorises (I - zsᵀ) B (I - szᵀ) + ρyyᵀ in place, which is BFGS for z = Bs/sᵀBs and DFP for z =
   * y/yᵀs. That matrix is W diag(D, ρ) Wᵀ with W = [(I - zsᵀ)L, y], and Gram-Schmidt on the rows of
   * W in those weights gives the new L and D. Each new pivot is a sum of squares, so rounding
   * cannot make the matrix indefinite. With z = 0 and ρ = 0 a use keeps its factor.
   */
  void update(double[][] factor, double[][] s, double[][] y, double[] rho, int count) {
    for (int j = 0; j < rank; j++) {
      column(factor, s, j, count);
      for (int a = 0; a < rank; a++) {
        if (a > j) {
          System.arraycopy(factor[packed(a, j)], 0, w[a][j], 0, count);
        } else {
          Arrays.fill(w[a][j], 0, count, a == j ? 1 : 0);
        }
        Lanes.subtractProduct(z[a], row, w[a][j], count);
      }
      System.arraycopy(y[j], 0, w[j][rank], 0, count);
      System.arraycopy(factor[packed(j, j)], 0, weights[j], 0, count);
    }
    System.arraycopy(rho, 0, weights[rank], 0, count);
    for (int a = 0; a < rank; a++) {
      for (int j = 0; j <= rank; j++) {
        Lanes.multiply(weights[j], w[a][j], weighted[j], count);
      }
      double[] pivot = factor[packed(a, a)];
      Lanes.dots(weighted, w[a], rank + 1, pivot, count);
      for (int i = 0; a + 1 < rank && i < count; i++) {
        inverse[i] = pivot[i] > Double.MIN_NORMAL ? 1 / pivot[i] : 0;
      }
      for (int b = a + 1; b < rank; b++) {
        double[] entry = factor[packed(b, a)];
        Lanes.dots(weighted, w[b], rank + 1, row, count);
        Lanes.multiply(row, inverse, entry, count);
        for (int j = 0; j <= rank; j++) {
          Lanes.subtractProduct(entry, w[a][j], w[b][j], count);
        }
      }
    }
  }

  /** Multiplies the factors out, for the uses whose entry in {@code only} is not negative. */
  void expand(double[][] factor, double[][] matrix, double[] only, int count) {
    for (int b = 0; b < rank; b++) {
      for (int j = 0; j < b; j++) {
        Lanes.multiply(factor[packed(b, j)], factor[packed(j, j)], weighted[j], count);
      }
      for (int a = b; a < rank; a++) {
        System.arraycopy(factor[packed(b, b)], 0, row, 0, count);
        if (a > b) {
          Lanes.multiply(factor[packed(a, b)], row, row, count);
        }
        for (int j = 0; j < b; j++) {
          Lanes.addProduct(factor[packed(a, j)], weighted[j], row, count);
        }
        double[] entry = matrix[packed(a, b)];
        for (int i = 0; i < count; i++) {
          entry[i] = only[i] < 0 ? entry[i] : row[i];
        }
      }
    }
  }

  /**
   * Factorises one use's matrix, taking the size of a negative pivot. Says if all were positive.
   */
  static boolean factor(double[][] matrix, int rank, double[][] factor, int use) {
    boolean definite = true;
    for (int a = 0; a < rank; a++) {
      for (int b = 0; b <= a; b++) {
        double rest = matrix[packed(a, b)][use];
        for (int j = 0; j < b; j++) {
          rest -= factor[packed(a, j)][use] * factor[packed(j, j)][use] * factor[packed(b, j)][use];
        }
        if (b < a) {
          double pivot = factor[packed(b, b)][use];
          factor[packed(a, b)][use] = pivot > 0 ? rest / pivot : 0;
        } else {
          boolean lost = Math.abs(rest) <= LOST_PIVOT * Math.abs(matrix[packed(a, a)][use]);
          factor[packed(a, a)][use] = lost ? 0 : Math.abs(rest);
          definite &= rest > 0 && !lost;
        }
      }
    }
    return definite;
  }

  /** Sets the scratch row to entry j of Lᵀs. */
  private void column(double[][] factor, double[][] s, int j, int count) {
    System.arraycopy(s[j], 0, row, 0, count);
    for (int a = j + 1; a < rank; a++) {
      Lanes.addProduct(factor[packed(a, j)], s[a], row, count);
    }
  }
}
