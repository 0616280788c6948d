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
public final class DampedNewtonAlgorithm implements EquationAlgorithm {
  private static final int MAX_TRIALS = 40;

  private final Position at;
  private final NewtonEquations equations;
  private final boolean undamped;
  private final double[] correction;
  private final double[] next;

  /** With {@code undamped}, a step is shortened only to keep F finite. */
  public DampedNewtonAlgorithm(Position at, NewtonEquations equations, boolean undamped) {
    this.undamped = undamped;
    this.at = at;
    this.equations = equations;
    correction = at.vector();
    next = at.vector();
  }

  @Override
  public void step() {
    if (!equations.prepare()) {
      throw new Halt(Status.STEP_FAILED, "The Jacobian is singular.");
    }
    if (!equations.solve(at.residual, correction)) {
      throw new Halt(Status.STALLED, "GMRES converges too slowly on the Newton equations.");
    }
    double length = Vectors.norm(correction);
    double damping = 1;
    for (int trial = 0; trial < MAX_TRIALS; trial++) {
      at.run.count(Work.EXTRA_TRIALS, trial > 0 ? 1 : 0);
      double ratio = Double.POSITIVE_INFINITY;
      if (Double.isFinite(at.tryStep(-damping, correction))) {
        equations.solve(at.trialResidual, next);
        ratio = Vectors.norm(next) / length;
      }
      if (undamped ? Double.isFinite(ratio) : ratio < 1 && ratio <= 1 - damping / 4) {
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
