package dev.secant.method.step.internal.subproblem;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The inverse of the diagonal D of B. With a hierarchy it is the sum over the levels of P D⁻¹Pᵀ
 * (multilevel diagonal scaling; Zhang 1992), under which the number of conjugate-gradient
 * iterations on an elliptic problem hardly grows with the mesh.
 */
final class DiagonalPreconditioner {
  /** Index 0 is the finest level, and entry i of the transfers joins levels i and i + 1. */
  private final double[][] inverses;

  private final double[][] residuals;
  private final double[][] masses;
  private final LinearOperator[] up;
  private final LinearOperator[] down;

  DiagonalPreconditioner(int size, @Nullable Hierarchy hierarchy) {
    int levels = hierarchy == null ? 1 : hierarchy.levels();
    inverses = new double[levels][];
    residuals = new double[levels][];
    masses = new double[levels][];
    up = new LinearOperator[levels - 1];
    down = new LinearOperator[levels - 1];
    for (int i = 0; i < levels; i++) {
      int length = hierarchy == null ? size : hierarchy.size(levels - 1 - i);
      inverses[i] = new double[length];
      residuals[i] = new double[levels == 1 ? 0 : length];
      masses[i] = new double[levels == 1 ? 0 : length];
      if (hierarchy != null && i + 1 < levels) {
        up[i] = hierarchy.prolongation(levels - 1 - i);
        down[i] = up[i].transposed();
      }
    }
  }

  /** Reads the model's diagonal and, for coarse levels, its row sums by one product. */
  void refresh(HessianModel model, BiConsumer<double[], double[]> product) {
    double[] diagonal = inverses[0];
    model.diagonal(diagonal);
    if (up.length > 0) {
      Arrays.fill(residuals[0], 1);
      product.accept(residuals[0], masses[0]);
    }
    // Negative curvature counts by its size, and a variable with none takes the largest.
    double largest = Vectors.maxAbs(diagonal);
    double fallback = largest > 0 && Double.isFinite(largest) ? largest : 1;
    Parallel.blocks(
        diagonal.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double size = Math.abs(diagonal[i]);
            diagonal[i] = size > 1e-30 * fallback && Double.isFinite(size) ? size : fallback;
          }
          for (int i = from; up.length > 0 && i < to; i++) {
            masses[0][i] = masses[0][i] > 0 ? Math.min(masses[0][i], diagonal[i]) : 0;
            diagonal[i] -= masses[0][i];
          }
        });
    // Doubling the mesh width multiplies the diagonal of a second-order term by 2ᵈ/4, and that of a
    // term without derivatives, which the row sums show, by 2ᵈ. Pᵀ supplies the 2ᵈ.
    for (int i = 0; i < up.length; i++) {
      down[i].apply(inverses[i], inverses[i + 1]);
      Vectors.scale(0.25, inverses[i + 1], inverses[i + 1]);
      down[i].apply(masses[i], masses[i + 1]);
    }
    for (int level = 0; level < inverses.length; level++) {
      invert(inverses[level], masses[level]);
    }
  }

  /** Sets z = M⁻¹r. */
  void apply(double[] r, double[] z) {
    for (int i = 0; i < up.length; i++) {
      down[i].apply(i == 0 ? r : residuals[i], residuals[i + 1]);
    }
    // The masses have served, and their arrays take the sums on the way up.
    for (int i = up.length; i >= 0; i--) {
      double[] in = i == 0 ? r : residuals[i];
      double[] out = i == 0 ? z : masses[i];
      double[] inverse = inverses[i];
      if (i == up.length) {
        Vectors.multiply(inverse, in, out);
        continue;
      }
      up[i].apply(masses[i + 1], out);
      Parallel.blocks(
          out.length,
          (from, to) -> {
            for (int j = from; j < to; j++) {
              out[j] += inverse[j] * in[j];
            }
          });
    }
  }

  private static void invert(double[] stiffness, double[] mass) {
    Parallel.blocks(
        stiffness.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double entry = stiffness[i] + (mass.length == 0 ? 0 : mass[i]);
            stiffness[i] = entry > 0 ? 1 / entry : 0;
          }
        });
  }
}
