package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Spare;
import dev.secant.method.krylov.Preconditioner;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A basis Z of given vectors with ZᵀAZ = I, and its images AZ: all that deflation needs. */
record ConjugateBasis(double[][] vectors, double[][] images) {
  /** A unit vector that orthogonalisation shrinks to this length depends on the earlier ones. */
  private static final double DEPENDENT = 1e-10;

  /** Leaves out vectors that depend on earlier ones, or along which A is not positive. */
  static ConjugateBasis of(SymmetricProduct matrix, double[][] given) {
    double[][] vectors = new double[given.length][];
    double[][] images = new double[given.length][];
    int count = 0;
    for (double[] vector : given) {
      double[] z = new double[vector.length];
      Vectors.scale(1 / Vectors.norm(vector), vector, z);
      for (int pass = 0; pass < 2; pass++) {
        Vectors.combine(1, z, negated(Vectors.dots(images, count, z)), vectors, count, z);
      }
      if (!(Vectors.norm(z) > DEPENDENT)) {
        continue;
      }
      double[] image = new double[z.length];
      double curvature = matrix.curvature(z, image);
      if (curvature > 0 && Double.isFinite(curvature)) {
        Vectors.scale(1 / Math.sqrt(curvature), z, z);
        Vectors.scale(1 / Math.sqrt(curvature), image, image);
        vectors[count] = z;
        images[count++] = image;
      }
    }
    return new ConjugateBasis(Arrays.copyOf(vectors, count), Arrays.copyOf(images, count));
  }

  /**
   * Solves directly within the basis: x += ZZᵀr and r −= AZZᵀr. Returns the decrease of the squared
   * energy-norm error.
   */
  double project(double[] x, double[] r) {
    double[] coefficients = Vectors.dots(vectors, vectors.length, r);
    Vectors.combine(1, x, coefficients, vectors, coefficients.length, x);
    Vectors.combine(1, r, negated(coefficients), images, coefficients.length, r);
    return Vectors.dot(coefficients, coefficients);
  }

  /**
   * PᵀHP + ZZᵀ, with P = I − AZZᵀ. After {@link #project}, it gives the iterates of conjugate
   * gradients on the singular system PAy = Pb, and also corrects the rounding errors that leave the
   * range of P (Tang, Nabben, Vuik and Erlangga, 2009).
   */
  LinearOperator balance(int size, @Nullable Preconditioner first) {
    int count = vectors.length;
    Spare<double[]> spare = Spare.vector(size);
    return LinearOperator.symmetric(
        size,
        (r, z) -> {
          double[] coefficients = Vectors.dots(vectors, count, r);
          Vectors.combine(1, r, negated(coefficients), images, count, z);
          if (first != null) {
            spare.lend(
                work -> {
                  first.apply(z, work);
                  Vectors.copy(work, z);
                });
          }
          Vectors.addScaled(-1, Vectors.dots(images, count, z), coefficients);
          Vectors.combine(1, z, coefficients, vectors, count, z);
        });
  }

  private static double[] negated(double[] weights) {
    return Arrays.stream(weights).map(weight -> -weight).toArray();
  }
}
