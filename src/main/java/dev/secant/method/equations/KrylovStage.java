package dev.secant.method.equations;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.Arnoldi;
import dev.secant.run.Halt;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An inexact Newton method: one cycle of GMRES for each step, the second forcing rule of Eisenstat
 * and Walker (1996), and backtracking.
 */
final class KrylovStage implements Stage {
  private static final double LOOSEST = 0.1;

  private final Position at;
  private final int memory;
  private final boolean hasty;
  private final Arnoldi arnoldi;
  private final double[] correction;
  private double forcing = LOOSEST;

  KrylovStage(Position at, int memory, @Nullable LinearOperator preconditioner, boolean hasty) {
    this.hasty = hasty;
    this.at = at;
    this.memory = memory;
    arnoldi = new Arnoldi(at.size, at::tangent, preconditioner, 0.01, at.run::reserve);
    correction = at.vector();
  }

  @Override
  public void step() {
    double target = Math.max(forcing * at.norm, at.run.targetNorm() / 2);
    arnoldi.start(at.residual, at.norm);
    do {
      at.run.count(Work.INNER_ITERATIONS, 1);
      if (!arnoldi.extend()) {
        throw at.notFinite("A product with the Jacobian");
      }
    } while (arnoldi.residualNorm(false) > target
        && arnoldi.size() < memory
        && !arnoldi.exhausted());
    arnoldi.solution(false, correction);
    double promised = 1 - arnoldi.residualNorm(false) / at.norm;
    if (hasty && promised < 0.5) {
      throw unsolved();
    }
    double alpha = 1;
    for (int trial = 0; trial < 20 && promised > 0; trial++) {
      at.run.count(Work.EXTRA_TRIALS, trial > 0 ? 1 : 0);
      double ratio = at.tryStep(-alpha, correction) / at.norm;
      if (ratio < 1 && ratio <= 1 - 1e-4 * alpha * promised) {
        forcing = Math.max(1e-4, Math.min(LOOSEST, 0.9 * ratio * ratio));
        at.accept();
        return;
      }
      // The least of the parabola through ‖F‖² and its slope, kept within a tenth and a half.
      double slope = alpha * promised * (2 - promised);
      alpha *= Math.max(0.1, Math.min(0.5, slope / (ratio * ratio - 1 + 2 * slope)));
    }
    throw promised > 0.5 ? Stage.noStep() : unsolved();
  }

  private static Halt unsolved() {
    return new Halt(Status.STALLED, "GMRES converges too slowly on the Newton equations.");
  }

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put("forcing", new double[] {forcing});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    forcing = Rows.require(saved, "forcing")[0];
  }
}
