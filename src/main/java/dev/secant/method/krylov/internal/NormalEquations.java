package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;

/**
 * The products of AᵀA, beside the misfit d = b − Ax. CGLS takes each new residual as Aᵀd, where
 * plain conjugate gradients update it; that keeps the error near κ(A)ε and not κ(A)²ε.
 */
final class NormalEquations implements SymmetricProduct {
  private final LinearOperator matrix;
  private final LinearOperator transposed;
  private final boolean fromMisfit;
  private final double[] misfit;
  private final double[] image;
  private double unit = 1;

  /** The largest ‖Ap‖/‖p‖ so far. */
  private double matrixNorm;

  NormalEquations(LinearOperator matrix, boolean fromMisfit) {
    this.matrix = matrix;
    this.fromMisfit = fromMisfit;
    transposed = matrix.transposed();
    misfit = new double[matrix.rows()];
    image = new double[matrix.rows()];
  }

  void restart(double[] trueMisfit) {
    Vectors.copy(trueMisfit, misfit);
    unit = 1;
  }

  double misfitNorm() {
    return unit * Vectors.norm(misfit);
  }

  /** Whether the residual is lost in rounding. Steps along it could diverge in A's nullspace. */
  boolean isRoundingError(ConjugateGradientLoop loop) {
    double floor = 2 * LinearStepper.EPSILON;
    return loop.residualNorm() <= floor * matrixNorm * misfitNorm()
        || (!fromMisfit && loop.relativeResidual() <= 8 * floor);
  }

  @Override
  public double curvature(double[] p, double[] q) {
    matrix.apply(p, image);
    if (!fromMisfit) {
      transposed.apply(image, q);
    }
    double square = Vectors.dot(image, image);
    matrixNorm = Math.max(matrixNorm, Math.sqrt(square) / Vectors.norm(p));
    return square;
  }

  @Override
  public double advance(double alpha, double[] q, double[] r) {
    Vectors.addScaled(-alpha, image, misfit);
    if (!fromMisfit) {
      return SymmetricProduct.super.advance(alpha, q, r);
    }
    transposed.apply(misfit, r);
    return Vectors.dot(r, r);
  }

  @Override
  public void rescale(double factor) {
    Vectors.scale(factor, misfit, misfit);
    unit /= factor;
  }
}
