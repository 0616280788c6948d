package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.method.multilevel.internal.Levels;
import dev.secant.method.multilevel.internal.newton.MultilevelStepper;
import dev.secant.method.multilevel.internal.refinement.NestedIteration;
import dev.secant.method.multilevel.internal.refinement.RefiningStepper;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.internal.Rules;
import java.util.List;

/**
 * A trust-region Newton method whose work grows in proportion to the number of unknowns, for any
 * problem with a {@link Hierarchy}. It honours bounds.
 *
 * <p>The first iteration solves the coarser problems in turn and moves to their refined solution.
 * Each later one is a Steihaug-Toint step, preconditioned by a V-cycle on the Galerkin matrices
 * PᵀHP with Gauss-Seidel smoothing on lines. Without a Hessian, gradients are differenced.
 */
public final class Multilevel implements Minimizer {
  private static final Multilevel STANDARD = new Multilevel(true, "multilevel Newton");
  private static final List<Stop> COARSE_STOPS =
      List.of(NestedIteration.DEFAULT_LEVEL_STOP, Rules.iterations(50));

  private final boolean refines;
  private final String name;

  private Multilevel(boolean refines, String name) {
    this.refines = refines;
    this.name = name;
  }

  /** The method with its default settings. */
  public static Multilevel standard() {
    return STANDARD;
  }

  /** Whether to begin by solving the coarser problems, where there are any; true by default. */
  public Multilevel meshRefinement(boolean on) {
    return new Multilevel(on, name);
  }

  /** This method under another name in tables and plots. */
  public Multilevel named(String name) {
    return new Multilevel(refines, name);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean supportsBounds() {
    return true;
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Hierarchy hierarchy = Levels.require(run.problem(), "multilevel()");
    NestedIteration.Starter starter = (on, level) -> new MultilevelStepper(on, hierarchy, level);
    return refines
        ? new RefiningStepper(
            run, hierarchy, new NestedIteration.CoarseSolves(starter, level -> COARSE_STOPS))
        : starter.start(run, hierarchy.levels() - 1);
  }

  @Override
  public String toString() {
    return "multilevel()" + (refines ? "" : ".meshRefinement(false)");
  }
}
