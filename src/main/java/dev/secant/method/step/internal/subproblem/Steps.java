package dev.secant.method.step.internal.subproblem;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.internal.ConjugateGradientLoop;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.Norm;
import dev.secant.method.step.TrustRegionStep;
import dev.secant.method.step.internal.globalization.Tolerance;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** The trust-region steps that come ready-made. */
public enum Steps implements TrustRegionStep {
  STEIHAUG_TOINT("steihaugToint()"),
  MORE_SORENSEN("moreSorensen()"),
  GAUSS_SEIDEL("gaussSeidel()");

  private final String call;

  Steps(String call) {
    this.call = call;
  }

  @Override
  public double[] solve(LinearOperator hessian, double[] gradient, double radius) {
    int size = gradient.length;
    if (hessian.rows() != size || hessian.columns() != size) {
      throw new IllegalArgumentException(
          "The Hessian is %s × %s, but the gradient has %s entries."
              .formatted(hessian.rows(), hessian.columns(), size));
    }
    requireRadius(radius);
    if (this == STEIHAUG_TOINT) {
      double[] step = new double[size];
      steihaugToint(
          new ConjugateGradientLoop(size), hessian, gradient, radius, Tolerance.NONE, step);
      return step;
    }
    requireRoom(size);
    QuadraticModel model =
        new QuadraticModel(
            SparseMatrices.of(hessian, () -> {}), gradient, CommonOps_DSCC.identity(size));
    return this == MORE_SORENSEN
        ? MoreSorensen.step(model, radius)
        : new GaussSeidel(size, GaussSeidel.points(2)).step(model, radius);
  }

  /** Refuses a problem that is too large for this step. */
  public void requireRoom(int size) {
    if (this == MORE_SORENSEN) {
      MoreSorensen.requireSmall(size, "Use steihaugToint().");
    }
  }

  /** Also stops once the residual is just within the tolerance that ends the run. */
  public static void steihaugToint(
      ConjugateGradientLoop loop,
      LinearOperator hessian,
      double[] gradient,
      double radius,
      Tolerance tolerance,
      double[] step) {
    double norm = Vectors.norm(gradient);
    double enough = Math.min(0.1, Math.sqrt(norm)) * norm;
    loop.truncate(radius, Norm.EUCLIDEAN)
        .start(hessian, -1, gradient, step)
        .run(
            (int) Math.min(Integer.MAX_VALUE, 100 + 20L * step.length),
            at ->
                at.iterations() > 0
                    && (at.residualNorm() <= enough
                        || (tolerance.maximum() ? at.maxResidual() : at.residualNorm())
                            <= 0.95 * tolerance.limit()));
  }

  public static void requireRadius(double radius) {
    if (!(radius > 0 && Double.isFinite(radius))) {
      throw new IllegalArgumentException(
          "The radius is " + radius + "; it must be positive and finite.");
    }
  }

  @Override
  public String toString() {
    return call;
  }
}
