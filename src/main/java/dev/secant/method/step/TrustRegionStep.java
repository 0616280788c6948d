package dev.secant.method.step;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.step.internal.subproblem.Steps;
import java.io.Serializable;

/**
 * A way to lower the model gᵀs + ½sᵀHs within ‖s‖₂ ≤ Δ. H is symmetric and may be indefinite.
 * Checkpoints and sweeps tell steps apart by {@code toString()}, so give one of your own a class
 * with that method if you use them.
 */
@FunctionalInterface
public interface TrustRegionStep extends Serializable {
  /** Returns a step within the radius, in a new array. */
  double[] solve(LinearOperator hessian, double[] gradient, double radius);

  /**
   * Conjugate gradients until ‖Hs + g‖ ≤ min(0.1, √‖g‖) ‖g‖, or to the boundary if they meet it or
   * negative curvature. Needs only products (Toint 1981, Steihaug 1983).
   */
  static TrustRegionStep steihaugToint() {
    return Steps.STEIHAUG_TOINT;
  }

  /**
   * The model's global minimum, hard case included (Moré and Sorensen 1983). It takes O(n³)
   * operations, for n ≤ 2000.
   */
  static TrustRegionStep moreSorensen() {
    return Steps.MORE_SORENSEN;
  }

  /**
   * A step along the steepest axis followed by two Gauss-Seidel sweeps. It removes oscillating
   * errors quickly and smooth ones slowly, and so serves as a multigrid smoother (Gratton,
   * Sartenaer and Toint 2008).
   */
  static TrustRegionStep gaussSeidel() {
    return Steps.GAUSS_SEIDEL;
  }
}
