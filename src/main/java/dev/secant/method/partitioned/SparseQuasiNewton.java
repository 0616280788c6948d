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
import dev.secant.run.internal.Copyable;
import dev.secant.run.internal.Figures;
import java.util.function.Consumer;

/**
 * Quasi-Newton updates of one assembled matrix that keeps the Hessian's sparsity pattern (Toint
 * 1977, Shanno 1980). It starts from element differences and may become indefinite. Steps come from
 * diagonally preconditioned conjugate gradients and a strong Wolfe search. These are the methods
 * that {@link Partitioned} updates replaced, and are here for comparison.
 */
public final class SparseQuasiNewton implements Minimizer {
  private static final class Options extends Copyable<Options> {
    boolean bfgs;
    boolean refreshed;
    StepOptions step =
        StepOptions.STANDARD.withSearch(Wolfe.standard().strong()).withAccuracy(100).withDiagonal();
    String name = "sparse PSB";
  }

  private final Options options;

  private SparseQuasiNewton(Options options) {
    this.options = options;
  }

  /** The least change in the Frobenius norm that keeps the pattern and satisfies Bs = y. */
  public static SparseQuasiNewton psb() {
    return new SparseQuasiNewton(new Options());
  }

  /** The BFGS correction cut to the pattern, followed by that least change. */
  public static SparseQuasiNewton bfgs() {
    return psb().with(next -> next.bfgs = true).named("sparse BFGS");
  }

  /** Takes new differences after each iteration whose line search refused the step 1. */
  public SparseQuasiNewton refreshed() {
    return with(next -> next.refreshed = true);
  }

  /** Ends each inner solve when rᵀD⁻¹r has fallen by this factor; 100 by default. */
  public SparseQuasiNewton accuracy(double factor) {
    return with(next -> next.step = next.step.withAccuracy(factor));
  }

  /** This method under another name in tables and plots. */
  public SparseQuasiNewton named(String name) {
    return with(next -> next.name = name);
  }

  @Override
  public String name() {
    return options.name;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    HessianModel model =
        new SparseModel(
            run, Partitions.require(run.problem(), name()), options.bfgs, options.refreshed);
    return new ModelStepper(run, model, options.step);
  }

  @Override
  public String toString() {
    return (options.bfgs ? "SparseQuasiNewton.bfgs()" : "SparseQuasiNewton.psb()")
        + (options.refreshed ? ".refreshed()" : "")
        + ".accuracy("
        + Figures.exact(options.step.accuracy)
        + ")";
  }

  private SparseQuasiNewton with(Consumer<Options> change) {
    return new SparseQuasiNewton(options.with(change));
  }
}
