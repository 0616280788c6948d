package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;

/**
 * A trust-region Newton method whose work grows in proportion to the number of unknowns, for any
 * problem with a {@link Hierarchy}. It honours bounds.
 *
 * <p>The first iteration solves the coarser problems in turn and moves to their refined solution.
 * Each later one is a Steihaug-Toint step, preconditioned by a V-cycle on the Galerkin matrices
 * PᵀHP with Gauss-Seidel smoothing on lines. Without a Hessian, gradients are differenced.
 */
public final class Multilevel implements Minimizer {
  private static final Multilevel STANDARD = new Multilevel(true);

  private final boolean coarseStart;

  private Multilevel(boolean coarseStart) {
    this.coarseStart = coarseStart;
  }

  /** The method with its default settings. */
  public static Multilevel standard() {
    return STANDARD;
  }

  /** Whether to begin by solving the coarser problems, where there are any. The default is true. */
  public Multilevel coarseStart(boolean on) {
    return new Multilevel(on);
  }

  @Override
  public String name() {
    return "multilevel Newton";
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Hierarchy hierarchy = CoarseStart.hierarchyOf(run, "multilevel()");
    return new MultilevelStepper(run, hierarchy, hierarchy.levels() - 1, coarseStart);
  }

  @Override
  public String toString() {
    return "multilevel().coarseStart(" + coarseStart + ")";
  }
}
