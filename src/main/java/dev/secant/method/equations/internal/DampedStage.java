package dev.secant.method.equations.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Arrays;

/**
 * Newton's method, damped until the next correction J⁻¹F(x + λs) is shorter than s (Deuflhard's
 * natural monotonicity test). Its steps do not depend on the scales of the equations, and ‖F‖ may
 * rise on the way.
 */
public final class DampedStage implements EquationAlgorithm {
  private final Position at;
  private final double budget;
  private final boolean bold;
  private final double[] correction;
  private final double[] next;

  /** The budget is for one factorisation. A bold stage damps only to keep F finite. */
  public DampedStage(Position at, double budget, boolean bold) {
    this.bold = bold;
    this.at = at;
    this.budget = budget;
    correction = at.vector();
    next = at.vector();
  }

  @Override
  public void step() {
    JacobianLu factors =
        JacobianLu.of(at, JacobianLu.jacobian(at, at.x, at.residual), budget)
            .orElseThrow(() -> new Halt(Status.STEP_FAILED, "The Jacobian is singular."));
    factors.solve(at.residual, correction);
    double length = Vectors.norm(correction);
    double damping = 1;
    for (int trial = 0; trial < 40; trial++) {
      at.run.count(Work.EXTRA_TRIALS, trial > 0 ? 1 : 0);
      double ratio = Double.POSITIVE_INFINITY;
      if (Double.isFinite(at.tryStep(-damping, correction))) {
        factors.solve(at.trialResidual, next);
        ratio = Vectors.norm(next) / length;
      }
      if (bold ? Double.isFinite(ratio) : ratio < 1 && ratio <= 1 - damping / 4) {
        at.accept();
        return;
      }
      if (Arrays.equals(at.x, at.trialX)) {
        break;
      }
      damping /= ratio < 10 ? 2 : 10;
    }
    throw EquationAlgorithm.noStep();
  }
}
