package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.krylov.Preconditioner;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import org.jspecify.annotations.Nullable;

/**
 * LSQR on AL, in the symbols of Paige and Saunders (1982). Beside each v it keeps the vector t with
 * v = Lᵀt, so that x and the gradient belong to A itself and L is never inverted.
 */
public final class LsqrStepper extends LinearStepper {
  private final LinearOperator transposed;
  private final @Nullable Preconditioner preconditioner;
  private final boolean reorthogonalized;
  private final LanczosBasis basis = new LanczosBasis();
  private final double[] u;
  private final double[] image;
  private final double[] t;
  private final double[] w;
  private final double[] work;

  /** Lv = Ht, the new direction for x. */
  private final double[] z;

  private double alpha;
  private double rhoBar;
  private double phiBar;
  private double firstPhi;
  private double matrixNorm;

  private LsqrStepper(Run<LinearSystem> run, KrylovOptions options) {
    super(run, true, options.delay());
    transposed = matrix.transposed();
    preconditioner = options.preconditioner();
    reorthogonalized = options.reorthogonalized();
    u = new double[matrix.rows()];
    image = new double[matrix.rows()];
    t = new double[x.length];
    w = new double[x.length];
    work = new double[x.length];
    z = preconditioner == null ? t : new double[x.length];
  }

  public static Stepper start(Run<LinearSystem> run, KrylovOptions options) {
    options.requireSize(run.problem().size());
    run.reserve(6L * run.problem().size() + 4L * run.problem().matrix().rows());
    return new LsqrStepper(run, options);
  }

  @Override
  void restart() {
    basis.clear();
    phiBar = residualNorm;
    firstPhi = phiBar;
    Vectors.scale(1 / phiBar, residual, u);
    Vectors.scale(-1 / phiBar, gradient, t);
    normalize();
    rhoBar = alpha;
    Vectors.copy(z, w);
  }

  /** Sets α = ‖Lᵀt‖, divides t by it and forms z. */
  private void normalize() {
    if (reorthogonalized) {
      run.reserve(2L * x.length);
      basis.orthogonalize(t, Vectors.dot(t, t));
    }
    alpha = Vectors.norm(t);
    if (alpha < Double.MIN_NORMAL) {
      alpha = 0;
      return;
    }
    Vectors.scale(1 / alpha, t, t);
    if (preconditioner != null) {
      preconditioner.apply(t, z);
      double length = Math.sqrt(Vectors.dot(t, z));
      if (!(length > 0)) {
        throw KrylovHalts.indefinitePreconditioner();
      }
      Vectors.scale(1 / length, t, t);
      Vectors.scale(1 / length, z, z);
      alpha *= length;
    }
    if (reorthogonalized) {
      basis.add(t, z, 1);
    }
  }

  @Override
  void advance() {
    countProducts();
    matrix.apply(z, image);
    Vectors.combine(1, image, -alpha, u, u);
    double beta = Vectors.norm(u);
    matrixNorm = Math.max(matrixNorm, Math.hypot(alpha, beta));
    Vectors.scale(beta >= Double.MIN_NORMAL ? 1 / beta : 0, u, u);
    transposed.apply(u, work);
    Vectors.combine(1, work, -beta, t, t);
    normalize();
    double rho = Math.hypot(rhoBar, beta);
    double cosine = rhoBar / rho;
    double sine = beta / rho;
    double phi = cosine * phiBar;
    if (!Double.isFinite(alpha + phi / rho)) {
      throw KrylovHalts.notFinite();
    }
    rhoBar = -cosine * alpha;
    phiBar *= sine;
    Vectors.addScaled(phi / rho, w, x);
    Vectors.combine(1, z, -sine * alpha / rho, w, w);
    residualNorm = phiBar;
    Vectors.scale(-phiBar * rhoBar, t, gradient);
    energy.add(Math.abs(phi));
    needsRestart =
        Math.abs(rhoBar) <= EPSILON * matrixNorm
            || phiBar <= EPSILON * EPSILON * firstPhi
            || basis.size() > x.length;
    if (needsRestart) {
      energy.markSolved();
    }
  }
}
