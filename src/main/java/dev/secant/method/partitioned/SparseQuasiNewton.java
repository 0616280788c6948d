package dev.secant.method.partitioned;

import dev.secant.problem.Objective;
import dev.secant.problem.internal.Partitions;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;

/**
 * Quasi-Newton updates of one assembled matrix that keeps the Hessian's sparsity pattern (Toint
 * 1977, Shanno 1980). It starts from element differences and may become indefinite. Steps come from
 * diagonally preconditioned conjugate gradients and a strong Wolfe search. These are the rivals
 * that {@link Partitioned} updates replaced, and are here for comparison.
 */
public final class SparseQuasiNewton implements Minimizer {
  private static final Options STEP =
      new Options()
          .withAccuracy(100)
          .with(
              next -> {
                next.trustRegion = false;
                next.multilevel = false;
              });

  private final Options options;
  private final boolean bfgs;
  private final boolean refreshed;

  private SparseQuasiNewton(Options options, boolean bfgs, boolean refreshed) {
    this.options = options;
    this.bfgs = bfgs;
    this.refreshed = refreshed;
  }

  /** The least change in the Frobenius norm that keeps the pattern and satisfies Bs = y. */
  public static SparseQuasiNewton psb() {
    return new SparseQuasiNewton(STEP, false, false).named("sparse PSB");
  }

  /** The BFGS correction cut to the pattern, followed by that least change. */
  public static SparseQuasiNewton bfgs() {
    return new SparseQuasiNewton(STEP, true, false).named("sparse BFGS");
  }

  /** Takes new differences after each iteration whose line search refused the step 1. */
  public SparseQuasiNewton refreshed() {
    return new SparseQuasiNewton(options, bfgs, true);
  }

  /** Ends each inner solve when rᵀD⁻¹r has fallen by this factor; 100 unless set. */
  public SparseQuasiNewton accuracy(double factor) {
    return new SparseQuasiNewton(options.withAccuracy(factor), bfgs, refreshed);
  }

  /** This method under another name. */
  public SparseQuasiNewton named(String name) {
    return new SparseQuasiNewton(options.with(next -> next.name = name), bfgs, refreshed);
  }

  @Override
  public String name() {
    return options.name;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Model model = new SparseModel(run, Partitions.require(run.problem(), name()), bfgs, refreshed);
    return new ModelStepper(run, model, options);
  }

  @Override
  public String toString() {
    return "sparse(%s%s, %s)"
        .formatted(bfgs ? "BFGS" : "PSB", refreshed ? ", refreshed" : "", options.stepText());
  }
}
