package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Run;
import dev.secant.run.Stepper;

/**
 * A single-level method that solves each level of a hierarchy in turn, from the refined solution of
 * the one below. The coarse levels together are the first iteration, and the result counts only the
 * work on the finest.
 */
public final class NestedIteration implements Minimizer {
  private final Minimizer method;

  private NestedIteration(Minimizer method) {
    this.method = method;
  }

  /** Mesh refinement with this method on every level. */
  public static NestedIteration of(Minimizer method) {
    return new NestedIteration(method);
  }

  @Override
  public String name() {
    return "mesh refinement, " + method.name();
  }

  @Override
  public boolean supportsBounds() {
    return method.supportsBounds();
  }

  @Override
  public Stepper start(Run<Objective> run) {
    Hierarchy hierarchy = CoarseStart.hierarchyOf(run, "meshRefinement(...)");
    if (hierarchy.problem(0).isEmpty()) {
      throw new IllegalArgumentException(
          "meshRefinement(...) needs a problem on every level; give them with withProblems(...).");
    }
    return new RefiningStepper(run, hierarchy, (on, level) -> method.start(on));
  }

  @Override
  public String toString() {
    return "meshRefinement(" + method + ")";
  }
}
