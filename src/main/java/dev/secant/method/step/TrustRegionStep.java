package dev.secant.method.step;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.Steps;

/** A way to lower the model gᵀs + ½sᵀHs within ‖s‖₂ ≤ Δ. H is symmetric and may be indefinite. */
@FunctionalInterface
public interface TrustRegionStep {
  /** Returns a step within the radius, in a new array. */
  double[] solve(LinearOperator hessian, double[] gradient, double radius);

  /**
   * Conjugate gradients until ‖Hs + g‖ ≤ min(0.1, √‖g‖) ‖g‖, or to the boundary if they meet it or
   * negative curvature. Needs only products.
   */
  static TrustRegionStep steihaugToint() {
    return Steps.STEIHAUG_TOINT;
  }

  /** The model's global minimum, hard case included. It takes O(n³) operations, for n ≤ 2000. */
  static TrustRegionStep moreSorensen() {
    return Steps.MORE_SORENSEN;
  }

  /**
   * A step along the steepest axis followed by two Gauss-Seidel sweeps. It removes oscillating
   * errors quickly and smooth ones slowly, and so serves as a multigrid smoother.
   */
  static TrustRegionStep gaussSeidel() {
    return Steps.GAUSS_SEIDEL;
  }
}
