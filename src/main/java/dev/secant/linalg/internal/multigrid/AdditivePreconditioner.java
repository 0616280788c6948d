package dev.secant.linalg.internal.multigrid;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;

/**
 * The inverse of the diagonal D of B. With a hierarchy it is the sum over the levels of P D⁻¹Pᵀ
 * (multilevel diagonal scaling; Zhang 1992), under which the number of conjugate-gradient
 * iterations on an elliptic problem hardly grows with the mesh.
 */
public final class AdditivePreconditioner {
  /** An entry below this fraction of the largest counts as zero. Units of 1e±9 alone span 1e36. */
  private static final double NEGLIGIBLE = 1e-60;

  /** Index 0 is the finest level, and entry i of the transfers joins levels i and i + 1. */
  private final double[][] inverses;

  private final double[][] residuals;
  private final double[][] masses;
  private final LinearOperator[] up;
  private final LinearOperator[] down;

  /** The prolongations are listed from the finest on; with none, this is Jacobi's. */
  public AdditivePreconditioner(int size, List<LinearOperator> prolongations) {
    int levels = prolongations.size() + 1;
    inverses = new double[levels][];
    residuals = new double[levels][];
    masses = new double[levels][];
    up = new LinearOperator[levels - 1];
    down = new LinearOperator[levels - 1];
    for (int i = 0; i < levels; i++) {
      int length = i == 0 ? size : prolongations.get(i - 1).columns();
      inverses[i] = new double[length];
      residuals[i] = new double[levels == 1 ? 0 : length];
      masses[i] = new double[levels == 1 ? 0 : length];
      if (i + 1 < levels) {
        up[i] = prolongations.get(i);
        down[i] = up[i].transposed();
      }
    }
  }

  /**
   * For a matrix whose diagonal is unknown: each level's D is the mean diagonal of PᵀBP, estimated
   * from one product with random signs (Bramble, Pasciak and Xu 1990). Returns that of the finest
   * level; with no other level, that is taken as 1.
   */
  public double probe(BiConsumer<double[], double[]> product) {
    SplittableRandom random = new SplittableRandom(1);
    Arrays.fill(inverses[0], 1);
    for (int level = 0; level < inverses.length && up.length > 0; level++) {
      Arrays.setAll(masses[level], i -> random.nextBoolean() ? 1 : -1);
      for (int finer = level - 1; finer >= 0; finer--) {
        up[finer].apply(masses[finer + 1], masses[finer]);
      }
      product.accept(masses[0], residuals[0]);
      double mean = Math.abs(Vectors.dot(masses[0], residuals[0])) / masses[level].length;
      Arrays.fill(
          inverses[level], mean > 0 && Double.isFinite(mean) ? 1 / mean : level == 0 ? 1 : 0);
    }
    return 1 / inverses[0][0];
  }

  /** Takes the diagonal and, for coarse levels, its row sums by one product. */
  public void refresh(double[] given, BiConsumer<double[], double[]> product) {
    double[] diagonal = inverses[0];
    Vectors.copy(given, diagonal);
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
            diagonal[i] = size > NEGLIGIBLE * fallback && Double.isFinite(size) ? size : fallback;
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
  public void apply(double[] r, double[] z) {
    for (int i = 0; i < up.length; i++) {
      down[i].apply(i == 0 ? r : residuals[i], residuals[i + 1]);
    }
    // The arrays of the masses are reused for the sums on the way up.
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
