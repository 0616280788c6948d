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

/** The solve of one coarse level inside a run. It can be interrupted, and counts nothing. */
final class LevelRun implements Run<Objective> {
  private final Run<Objective> outer;
  private final Objective problem;
  private final double[] start;
  private final @Nullable Bounds bounds;
  private double target;

  LevelRun(Run<Objective> outer, Objective problem, double[] start, @Nullable Bounds bounds) {
    this.outer = outer;
    this.problem = problem;
    this.start = start;
    this.bounds = bounds;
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
    return target;
  }

  @Override
  public void measureAgainst(double norm) {}

  @Override
  public double evaluate(Objective objective, double[] x, double[] gradient) {
    poll();
    return objective.evaluate(x, gradient);
  }

  @Override
  public void evaluate(VectorFunction function, double[] x, double[] outputs) {
    poll();
    function.evaluate(x, outputs);
  }

  @Override
  public void count(Work work, long amount) {
    poll();
  }

  @Override
  public void poll() {
    outer.poll();
  }

  @Override
  public void record(String column, double value) {}

  @Override
  public void note(String sentence) {}

  @Override
  public void attach(Object detail) {}

  @Override
  public void reserve(long doubles) {
    outer.reserve(doubles);
  }
}
