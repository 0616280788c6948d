package dev.secant.method.multilevel;

import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The solve of one level inside a run. On a coarse level it can be interrupted and counts nothing;
 * on the finest it is the run itself from another start.
 */
final class LevelRun implements Run<Objective> {
  private final Run<Objective> outer;
  private final Objective problem;
  private final double[] start;
  private final @Nullable Bounds bounds;
  private double target;
  private boolean finest;

  LevelRun(Run<Objective> outer, Objective problem, double[] start, @Nullable Bounds bounds) {
    this.outer = outer;
    this.problem = problem;
    this.start = start;
    this.bounds = bounds;
  }

  static LevelRun from(double[] start, Run<Objective> run) {
    LevelRun moved = new LevelRun(run, run.problem(), start, run.bounds().orElse(null));
    moved.finest = true;
    return moved;
  }

  void aimAt(double norm) {
    target = norm;
  }

  @Override
  public Objective problem() {
    return problem;
  }

  @Override
  public double[] start() {
    return start.clone();
  }

  @Override
  public Optional<Bounds> bounds() {
    return Optional.ofNullable(bounds);
  }

  @Override
  public List<Stop> stops() {
    return outer.stops();
  }

  @Override
  public double targetNorm() {
    return finest ? outer.targetNorm() : target;
  }

  @Override
  public void measureAgainst(double norm) {}

  @Override
  public double evaluate(Objective objective, double[] x, double[] gradient) {
    poll();
    return finest ? outer.evaluate(objective, x, gradient) : objective.evaluate(x, gradient);
  }

  @Override
  public void evaluate(VectorFunction function, double[] x, double[] outputs) {
    poll();
    function.evaluate(x, outputs);
  }

  @Override
  public void count(Work work, long amount) {
    outer.count(work, finest ? amount : 0);
  }

  @Override
  public void poll() {
    outer.poll();
  }

  @Override
  public void record(String column, double value) {
    if (finest) {
      outer.record(column, value);
    }
  }

  @Override
  public void note(String sentence) {
    if (finest) {
      outer.note(sentence);
    }
  }

  @Override
  public void attach(Object detail) {
    if (finest) {
      outer.attach(detail);
    }
  }

  @Override
  public void reserve(long doubles) {
    outer.reserve(doubles);
  }
}
