package dev.secant.method.equations.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Backtracking;
import dev.secant.method.internal.Saved;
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
public final class NewtonGmresAlgorithm implements EquationAlgorithm {
  private static final double MAX_FORCING = 0.1;
  private static final double MIN_FORCING = 1e-4;

  /** The γ of Eisenstat and Walker's second rule. */
  private static final double FORCING_FACTOR = 0.9;

  /** Armijo's constant. */
  private static final double SUFFICIENT_DECREASE = 1e-4;

  private static final int MAX_TRIALS = 20;

  /** A solve with at least this many products is slow enough to augment the next one. */
  private static final int SLOW = 10;

  private final Position at;
  private final int memory;
  private final boolean failFast;
  private final Arnoldi arnoldi;
  private final double[] correction;
  private double[] previous = new double[0];

  /** Whether {@link #previous} is the last step, which is kept if GMRES was slow to find it. */
  private boolean reusable;

  private double forcing = MAX_FORCING;

  public NewtonGmresAlgorithm(
      Position at, int memory, @Nullable LinearOperator preconditioner, boolean failFast) {
    this.failFast = failFast;
    this.at = at;
    this.memory = memory;
    arnoldi = new Arnoldi(at.size, at::tangent, preconditioner, 0.01, at.run::reserve);
    correction = at.vector();
  }

  @Override
  public void step() {
    double target = Math.max(forcing * at.norm, at.run.targetNorm() / 2);
    begin();
    do {
      at.run.count(Work.INNER_ITERATIONS, 1);
      if (!arnoldi.extend()) {
        throw at.notFinite("A product with the Jacobian");
      }
    } while (arnoldi.residualNorm(false) > target
        && arnoldi.size() < memory
        && !arnoldi.exhausted());
    arnoldi.solution(false, correction);
    double predicted = 1 - arnoldi.residualNorm(false) / at.norm;
    if (failFast && predicted < 0.5) {
      throw unsolved();
    }
    double alpha = 1;
    for (int trial = 0; trial < MAX_TRIALS && predicted > 0; trial++) {
      at.run.count(Work.EXTRA_TRIALS, trial > 0 ? 1 : 0);
      double ratio = at.tryStep(-alpha, correction) / at.norm;
      if (ratio < 1 && ratio <= 1 - SUFFICIENT_DECREASE * alpha * predicted) {
        forcing = Math.max(MIN_FORCING, Math.min(MAX_FORCING, FORCING_FACTOR * ratio * ratio));
        remember();
        at.accept();
        return;
      }
      double slope = -2 * alpha * predicted * (2 - predicted); // Of ‖F‖², relative to it.
      alpha *= Backtracking.fraction(slope, ratio * ratio - 1);
    }
    throw predicted > 0.5 ? EquationAlgorithm.noStep() : unsolved();
  }

  /** A step is rich in the directions that GMRES finds last, so the next solve starts with it. */
  private void begin() {
    if (!reusable) {
      arnoldi.start(at.residual, at.norm);
      return;
    }
    at.run.count(Work.INNER_ITERATIONS, 1);
    arnoldi.start(at.residual, at.norm, previous);
  }

  private void remember() {
    reusable = arnoldi.size() >= SLOW;
    if (reusable) {
      previous = previous.length == 0 ? at.vector() : previous;
      Vectors.copy(correction, previous);
    }
  }

  private static Halt unsolved() {
    return new Halt(Status.STALLED, "GMRES converges too slowly on the Newton equations.");
  }

  @Override
  public void save(Map<String, double[]> saved) {
    saved.put("forcing", new double[] {forcing});
    if (reusable) {
      saved.put("previous", previous);
    }
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    forcing = Saved.require(saved, "forcing")[0];
    reusable = saved.containsKey("previous");
    if (reusable) {
      previous = Saved.require(saved, "previous");
    }
  }
}
