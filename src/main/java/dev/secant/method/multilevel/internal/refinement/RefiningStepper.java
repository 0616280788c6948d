package dev.secant.method.multilevel.internal.refinement;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.step.internal.globalization.Movable;
import dev.secant.method.step.internal.subproblem.HasNewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A method whose first iteration is a {@link NestedIteration}, followed by a move to its solution.
 */
public final class RefiningStepper implements Stepper, HasNewtonSystem {
  private final Run<Objective> run;
  private final Hierarchy hierarchy;
  private final NestedIteration.CoarseSolves plan;
  private Stepper method;
  private boolean refined;

  public RefiningStepper(
      Run<Objective> run, Hierarchy hierarchy, NestedIteration.CoarseSolves plan) {
    this.run = run;
    this.hierarchy = hierarchy;
    this.plan = plan;
    method = plan.starter().start(run, hierarchy.levels() - 1);
    refined = hierarchy.problem(0).isEmpty();
  }

  @Override
  public void step() {
    if (refined || !solveCoarseLevels()) {
      method.step();
    }
  }

  private boolean solveCoarseLevels() {
    NestedIteration nested = new NestedIteration(run, hierarchy, plan);
    Optional<double[]> point = nested.from(method.x());
    boolean moved = point.isPresent() && moveTo(point.get());
    refined = true;
    if (moved) {
      nested.inheritMatrices(method);
    } else if (point.isPresent()) {
      run.note("The start was better than the answer of the coarse levels, and was kept.");
    }
    return moved;
  }

  private boolean moveTo(double[] point) {
    if (method instanceof Movable movable) {
      return movable.jumpTo(point);
    }
    Run<Objective> fromThere =
        new ForwardingRun(run) {
          @Override
          public double[] start() {
            return point.clone();
          }
        };
    Stepper restarted = plan.starter().start(fromThere, hierarchy.levels() - 1);
    boolean better =
        restarted.value() < method.value()
            && Double.isFinite(
                restarted.value() + restarted.gradient().map(Vectors::maxAbs).orElse(0.0));
    method = better ? restarted : method;
    return better;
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
  public Optional<NewtonSystem> newtonSystem() {
    return method instanceof HasNewtonSystem newton ? newton.newtonSystem() : Optional.empty();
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
    saved.put("climbed", new double[] {refined ? 1 : 0});
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    refined = saved.getOrDefault("climbed", new double[1])[0] == 1;
    method.restore(saved);
  }
}
