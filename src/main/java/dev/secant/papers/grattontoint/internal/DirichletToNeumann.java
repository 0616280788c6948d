package dev.secant.papers.grattontoint.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.simd.Segments;
import dev.secant.problem.Objective;
import java.util.Arrays;

/**
 * DN: h‖Da - φ‖², where D maps values on the lower edge of [0, π]² to the upward difference of
 * their five-point harmonic extension. The sines are its eigenvectors, so Dᵢⱼ = t(i - j) - t(i + j)
 * for the cosine transform t of its eigenvalues, and no equation is solved in two dimensions.
 */
public final class DirichletToNeumann implements Objective.Code {
  private final int cells;
  private final double spacing;
  private final double[] flux;

  /** t(k) at index cells + k, for k from -cells to 2·cells. */
  private final double[] kernel;

  private final ThreadLocal<double[]> residuals;

  public DirichletToNeumann(int cells) {
    this.cells = cells;
    spacing = Math.PI / cells;
    flux = new double[cells - 1];
    for (int j = 1; j < cells; j++) {
      flux[j - 1] = StrictMath.sin(40 * j * spacing);
      for (int i = 1; i <= 15; i++) {
        flux[j - 1] += StrictMath.sin(i * j * spacing);
      }
    }
    double[] cosines = new double[2 * cells];
    Arrays.setAll(cosines, k -> StrictMath.cos(k * spacing));
    kernel = new double[3 * cells + 1];
    for (int mode = 1; mode < cells; mode++) {
      double weight = eigenvalue(mode) / cells;
      for (int k = -cells; k <= 2 * cells; k++) {
        kernel[cells + k] += weight * cosines[Math.floorMod((long) mode * k, 2 * cells)];
      }
    }
    residuals = ThreadLocal.withInitial(() -> new double[cells - 1]);
  }

  /**
   * (sinh((N - 1)t) / sinh(Nt) - 1) / h with cosh t = 2 - cos kh, in a form that cannot overflow.
   */
  public double eigenvalue(int mode) {
    double t = 2 - StrictMath.cos(mode * spacing);
    double decay = 1 / (t + Math.sqrt(t * t - 1));
    double far = StrictMath.pow(decay, 2.0 * (cells - 1));
    return (decay * (1 - far) / (1 - far * decay * decay) - 1) / spacing;
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] residual = residuals.get();
    Vectors.scale(-1, flux, residual);
    addProduct(1, x, residual);
    addProduct(2 * spacing, residual, gradient);
    return spacing * Vectors.dot(residual, residual);
  }

  private void addProduct(double factor, double[] a, double[] sum) {
    for (int j = 1; j < cells; j++) {
      Segments.addScaled(factor * a[j - 1], kernel, cells + 1 - j, sum, 0, cells - 1);
      Segments.addScaled(-factor * a[j - 1], kernel, cells + 1 + j, sum, 0, cells - 1);
    }
  }
}
