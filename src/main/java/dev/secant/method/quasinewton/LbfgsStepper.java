package dev.secant.method.quasinewton;

import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.quasinewton.internal.Scaling;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.internal.Descent;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Map;

/** One run of L-BFGS. */
final class LbfgsStepper extends Descent {
  private final PairMemory memory;
  private final Scaling scaling;
  private final LineSearch search;

  LbfgsStepper(Run<Objective> run, int pairs, Scaling scaling, LineSearch search) {
    super(run);
    this.memory = new PairMemory(x.length, pairs);
    this.scaling = scaling;
    this.search = search;
  }

  @Override
  public void step() {
    if (!(memory.size() > 0 && quasiNewtonMove()) && !steepestMove()) {
      throw failure();
    }
    if (memory.addStep(otherX, otherGradient, x, gradient)) {
      scaling.update(memory);
    }
    otherX = memory.spare();
    otherGradient = memory.spare();
  }

  private boolean quasiNewtonMove() {
    double slope = memory.direction(scaling.matrix(), gradient, direction, x, otherX);
    if (move(search, slope, 1, true).isPresent()) {
      return true;
    }
    run.count(Work.RESTARTS, 1);
    return false;
  }

  /** The first trial has length 1, whatever the scale of f. */
  private boolean steepestMove() {
    memory.clear();
    scaling.reset();
    memory.multiply(scaling.matrix(), gradient, direction);
    Vectors.scale(-1 / Vectors.norm(direction), direction, direction);
    return move(search, Vectors.dot(gradient, direction), 1, false).isPresent();
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    memory.save(saved);
    scaling.save(saved);
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    memory.restore(saved);
    scaling.restore(saved, memory);
  }
}
