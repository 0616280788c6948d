package dev.secant.method.multilevel.internal.newton;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.multigrid.Probing;
import dev.secant.method.multilevel.Multilevel;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.method.step.internal.subproblem.StencilSystem;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of {@link Multilevel}. */
public final class MultilevelStepper extends NewtonDescent {
  /** Limits on the conjugate-gradient iterations of one step, by preconditioner. */
  private static final int STENCIL_ITERATIONS = 100;

  private static final int OTHER_ITERATIONS = 1000;

  private final Hierarchy hierarchy;
  private final int level;
  private int stencilRadius;
  private @Nullable NewtonSystem system;

  public MultilevelStepper(Run<Objective> run, Hierarchy hierarchy, int level) {
    super(run);
    this.hierarchy = hierarchy;
    this.level = level;
  }

  @Override
  protected NewtonSystem linearize() {
    NewtonSystem current = system;
    while (current == null || !current.moveTo(x, gradient)) {
      current = nextSystem();
    }
    system = current;
    return current;
  }

  @Override
  protected int maxIterations() {
    return system instanceof StencilSystem ? STENCIL_ITERATIONS : OTHER_ITERATIONS;
  }

  /**
   * The problem's own stencil; else stencils of growing radius, by probing; else the levels of the
   * hierarchy.
   */
  private NewtonSystem nextSystem() {
    Optional<NewtonSystem> own = NewtonSystems.stencil(run);
    if (own.isPresent()) {
      return own.get();
    }
    Optional<Box> box = hierarchy.grid(level).map(Box::of).filter(Box::isUniform);
    if (box.isEmpty() || ++stencilRadius > Probing.MAX_RADIUS) {
      return NewtonSystems.onHierarchy(run, hierarchy, level);
    }
    Curvature curvature = Curvature.of(run);
    Probing probing = new Probing(box.get().free(), stencilRadius);
    return new StencilSystem(
        run,
        box.get(),
        probing.offsets(),
        (point, gradientAt, matrix) -> probing.read(curvature.at(point, gradientAt), matrix));
  }
}
