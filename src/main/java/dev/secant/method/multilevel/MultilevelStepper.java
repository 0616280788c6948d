package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.method.step.internal.Curvature;
import dev.secant.method.step.internal.NewtonDescent;
import dev.secant.method.step.internal.NewtonSystem;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of {@link Multilevel}. */
final class MultilevelStepper extends NewtonDescent {
  /** A coarse level is solved until its gradient has fallen by this factor. */
  private static final double COARSE_TOLERANCE = 1e-2;

  private static final int COARSE_STEPS = 50;

  private final Hierarchy hierarchy;
  private final int level;
  private boolean climbs;
  private int reach;
  private @Nullable NewtonSystem system;

  /** Solves a level of a hierarchy; {@code climbs} asks for a start from the levels below. */
  MultilevelStepper(Run<Objective> run, Hierarchy hierarchy, int level, boolean climbs) {
    super(run, Double.POSITIVE_INFINITY);
    this.hierarchy = hierarchy;
    this.level = level;
    this.climbs = climbs;
  }

  @Override
  public void step() {
    if (climbs && moves() == 0) {
      Optional<double[]> refined = CoarseStart.find(run, hierarchy, x, new Climb());
      climbs = false;
      if (refined.isPresent() && jumpTo(refined.get())) {
        return;
      }
    }
    super.step();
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
  protected int mostIterations() {
    return system instanceof StencilSystem ? 100 : 1000;
  }

  /** The problem's own stencil; else ever wider ones read off its products; else products alone. */
  private NewtonSystem nextSystem() {
    Hessian own = run.problem().structure(Hessian.class).orElse(null);
    if (own instanceof StencilHessian stencil) {
      return new StencilSystem(
          run,
          stencil.box(),
          stencil.offsets(),
          (point, unused, matrix) -> {
            run.count(Work.MATRICES, 1);
            stencil.assemble(point, matrix);
            return true;
          });
    }
    Curvature curvature = Curvature.of(run);
    Optional<Box> box = hierarchy.grid(level).map(Box::of);
    if (box.isEmpty() || ++reach > Probing.WIDEST) {
      return new AdditiveSystem(run, hierarchy, level, curvature);
    }
    Probing probing = new Probing(box.get().free(), reach);
    return new StencilSystem(
        run,
        box.get(),
        probing.offsets(),
        (point, slopes, matrix) -> probing.read(curvature.at(point, slopes), matrix));
  }

  private final class Climb implements CoarseStart.Solver {
    @Override
    public Stepper start(LevelRun coarse, int index) {
      MultilevelStepper stepper = new MultilevelStepper(coarse, hierarchy, index, false);
      coarse.aimAt(COARSE_TOLERANCE * stepper.gradientNorm());
      return stepper;
    }

    @Override
    public boolean done(Stepper stepper, LevelRun coarse, int steps) {
      return steps >= COARSE_STEPS
          || ((MultilevelStepper) stepper).gradientNorm() <= coarse.targetNorm();
    }
  }
}
