package dev.secant.method.quasinewton.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The compact form B = θI - V N Vᵀ of the direct BFGS matrix (Byrd, Nocedal and Schnabel, 1994).
 * With the y columns first, N⁻¹ = [-D, Lᵀ/θ; L/θ, SᵀS/θ], where D and L are the diagonal and the
 * strict lower triangle of SᵀY. A singular matrix here gives NaN, which the search refuses.
 */
public final class BoundedModel {
  public final double theta;
  private final BoundedMemory memory;
  private final int width;
  private final DMatrixRMaj middle;

  /** Uses {@code firstTheta} while there are no pairs. */
  public BoundedModel(BoundedMemory memory, double firstTheta) {
    this.memory = memory;
    width = memory.count;
    theta =
        width == 0
            ? firstTheta
            : memory.gram(width - 2, width - 2) / memory.gram(width - 2, width - 1);
    middle = invert(false);
  }

  /** Returns Nv. */
  double[] middle(double[] v) {
    return multiply(middle, v);
  }

  /**
   * The weights w for which -g/θ + Vw, on the free variables, leads to the model's minimiser while
   * the others move by a fixed z. This is the Sherman-Morrison-Woodbury formula.
   *
   * @param freeProducts Vᵀ(-g) over the free variables
   * @param heldProducts Vᵀz
   */
  public double[] subspaceWeights(double[] freeProducts, double[] heldProducts) {
    double[] weights = middle(heldProducts);
    double[] right = freeProducts.clone();
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        right[i] += memory.freeGram[i][j] * weights[j];
      }
    }
    double[] solved = multiply(invert(true), right);
    for (int i = 0; i < width; i++) {
      weights[i] = (weights[i] + solved[i] / theta) / theta;
    }
    return weights;
  }

  /** N, or (N⁻¹ - VᵀV/θ)⁻¹ over the free variables. Pairs differ hugely in size, so scale first. */
  private DMatrixRMaj invert(boolean reduced) {
    double[] scales = new double[width];
    for (int i = 0; i < width; i++) {
      scales[i] = 1 / Math.sqrt(i % 2 == 0 ? memory.gram(i, i + 1) : memory.gram(i, i) / theta);
    }
    DMatrixRMaj matrix = new DMatrixRMaj(width, width);
    for (int i = 0; i < width; i++) {
      for (int j = 0; j <= i; j++) {
        double entry = entry(i, j, reduced) * scales[i] * scales[j];
        matrix.set(i, j, entry);
        matrix.set(j, i, entry);
      }
    }
    if (width > 0 && !CommonOps_DDRM.invert(matrix)) {
      Arrays.fill(matrix.data, Double.NaN);
    }
    CommonOps_DDRM.multRows(scales, matrix);
    CommonOps_DDRM.multCols(matrix, scales);
    return matrix;
  }

  /** An entry with j ≤ i. Where N⁻¹ holds all of a product, the held part is what remains. */
  private double entry(int i, int j, boolean reduced) {
    boolean whole = i % 2 == 1 && (j % 2 == 1 || i / 2 > j / 2);
    if (whole) {
      return (reduced ? memory.heldGram[i][j] : memory.gram(i, j)) / theta;
    }
    double diagonal = i == j ? -memory.gram(i, i + 1) : 0;
    return reduced ? diagonal - memory.freeGram[i][j] / theta : diagonal;
  }

  private double[] multiply(DMatrixRMaj matrix, double[] v) {
    double[] product = new double[width];
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        product[j] += matrix.data[i * width + j] * v[i];
      }
    }
    return product;
  }
}
