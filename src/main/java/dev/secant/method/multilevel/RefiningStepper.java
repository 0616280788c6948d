package dev.secant.method.multilevel;

import dev.secant.grid.Hierarchy;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.internal.refinement.ForwardingRun;
import dev.secant.method.step.internal.globalization.Movable;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A method whose first iteration is a {@link NestedIteration}, and a move to where that leads. */
final class RefiningStepper implements Stepper {
  private final Run<Objective> run;
  private final Hierarchy hierarchy;
  private final NestedIteration.Plan plan;
  private Stepper method;
  private boolean climbed;

  RefiningStepper(Run<Objective> run, Hierarchy hierarchy, NestedIteration.Plan plan) {
    this.run = run;
    this.hierarchy = hierarchy;
    this.plan = plan;
    method = plan.starter().start(run, hierarchy.levels() - 1);
    climbed = hierarchy.problem(0).isEmpty();
  }

  @Override
  public void step() {
    if (climbed || !climb()) {
      method.step();
    }
  }

  private boolean climb() {
    NestedIteration climb = new NestedIteration(run, hierarchy, plan);
    Optional<double[]> point = climb.from(method.x());
    boolean moved = point.isPresent() && moveTo(point.get());
    climbed = true;
    if (moved) {
      climb.handOver(method);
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
    Stepper again = plan.starter().start(fromThere, hierarchy.levels() - 1);
    boolean better =
        again.value() < method.value()
            && Double.isFinite(again.value() + again.gradient().map(Vectors::maxAbs).orElse(0.0));
    method = better ? again : method;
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
}
