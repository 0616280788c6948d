package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.method.step.internal.Tolerance;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A method whose first iteration solves the coarser problems by the same method, each to the run's
 * tolerance scaled to its cells, and moves to their refined solution.
 */
final class RefiningStepper implements Stepper {
  private static final int COARSE_STEPS = 400;

  /** Starts the method on a level. */
  interface Starter {
    Stepper start(Run<Objective> run, int level);
  }

  private final Run<Objective> run;
  private final Hierarchy hierarchy;
  private final int top;
  private final Starter starter;
  private Stepper method;
  private boolean climbed;

  RefiningStepper(Run<Objective> run, Hierarchy hierarchy, Starter starter) {
    this.run = run;
    this.hierarchy = hierarchy;
    this.starter = starter;
    top = hierarchy.levels() - 1;
    method = starter.start(run, top);
  }

  /** How many times as large the cells of one level are as those of another. */
  static double volumes(Hierarchy levels, int coarse, int fine) {
    return levels.grid(0).isEmpty()
        ? (double) levels.size(fine) / levels.size(coarse)
        : Box.of(levels.grid(coarse).orElseThrow()).cellVolume()
            / Box.of(levels.grid(fine).orElseThrow()).cellVolume();
  }

  @Override
  public void step() {
    if (!climbed) {
      Optional<Stepper> refined =
          CoarseStart.find(run, hierarchy, method.x(), new Climb())
              .map(point -> starter.start(LevelRun.from(point, run), top))
              .filter(started -> started.value() < method.value());
      climbed = true;
      if (refined.isPresent()) {
        method = refined.get();
        return;
      }
    }
    method.step();
  }

  @Override
  public double[] x() {
    return method.x();
  }

  @Override
  public double value() {
    return method.value();
  }

  @Override
  public Optional<double[]> gradient() {
    return method.gradient();
  }

  @Override
  public void confirm() {
    method.confirm();
  }

  @Override
  public void finish() {
    method.finish();
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = new HashMap<>(method.save());
    saved.put("climbed", new double[] {climbed ? 1 : 0});
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    climbed = saved.getOrDefault("climbed", new double[1])[0] == 1;
    method.restore(saved);
  }

  private final class Climb implements CoarseStart.Solver {
    @Override
    public Stepper start(LevelRun coarse, int level) {
      coarse.aimAt(Tolerance.of(run).coarser(volumes(hierarchy, level, top)).limit());
      return starter.start(coarse, level);
    }

    @Override
    public boolean done(Stepper stepper, LevelRun coarse, int steps) {
      double[] gradient = stepper.gradient().orElseThrow().clone();
      coarse.bounds().ifPresent(box -> box.projectGradient(stepper.x(), gradient, gradient));
      return steps >= COARSE_STEPS || Tolerance.of(coarse).isMetBy(gradient);
    }
  }
}
