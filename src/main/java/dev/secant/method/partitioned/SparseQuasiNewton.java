package dev.secant.method.partitioned;

import dev.secant.method.partitioned.internal.SparseModel;
import dev.secant.method.step.Wolfe;
import dev.secant.method.step.internal.globalization.ModelStepper;
import dev.secant.method.step.internal.globalization.StepOptions;
import dev.secant.method.step.internal.subproblem.HessianModel;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.internal.Figures;

/**
 * Quasi-Newton updates of one assembled matrix that keeps the Hessian's sparsity pattern (Toint
 * 1977, Shanno 1980). It starts from element differences and may become indefinite. Steps come from
 * diagonally preconditioned conjugate gradients and a strong Wolfe search. These are the rivals
 * that {@link Partitioned} updates replaced, and are here for comparison.
 */
public final class SparseQuasiNewton implements Minimizer {
  private static final StepOptions STEP =
      StepOptions.STANDARD.withSearch(Wolfe.standard().strong()).withAccuracy(100).withDiagonal();

  private final boolean bfgs;
  private final boolean refreshed;
  private final StepOptions step;
  private final String name;

  private SparseQuasiNewton(boolean bfgs, boolean refreshed, StepOptions step, String name) {
    this.bfgs = bfgs;
    this.refreshed = refreshed;
    this.step = step;
    this.name = name;
  }

  /** The least change in the Frobenius norm that keeps the pattern and satisfies Bs = y. */
  public static SparseQuasiNewton psb() {
    return new SparseQuasiNewton(false, false, STEP, "sparse PSB");
  }

  /** The BFGS correction cut to the pattern, followed by that least change. */
  public static SparseQuasiNewton bfgs() {
    return new SparseQuasiNewton(true, false, STEP, "sparse BFGS");
  }

  /** Takes new differences after each iteration whose line search refused the step 1. */
  public SparseQuasiNewton refreshed() {
    return new SparseQuasiNewton(bfgs, true, step, name);
  }

  /** Ends each inner solve when rᵀD⁻¹r has fallen by this factor; 100 by default. */
  public SparseQuasiNewton accuracy(double factor) {
    return new SparseQuasiNewton(bfgs, refreshed, step.withAccuracy(factor), name);
  }

  /** This method under another name in tables and plots. */
  public SparseQuasiNewton named(String name) {
    return new SparseQuasiNewton(bfgs, refreshed, step, name);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    HessianModel model =
        new SparseModel(run, Partitions.require(run.problem(), name), bfgs, refreshed);
    return new ModelStepper(run, model, step);
  }

  @Override
  public String toString() {
    return (bfgs ? "SparseQuasiNewton.bfgs()" : "SparseQuasiNewton.psb()")
        + (refreshed ? ".refreshed()" : "")
        + ".accuracy("
        + Figures.exact(step.accuracy())
        + ")";
  }
}
