package dev.secant.method.multilevel.internal.refinement;

import dev.secant.linalg.internal.WorkArrays;
import dev.secant.problem.Bounds;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import java.util.List;
import java.util.Optional;

/** A view of a run, for a subclass that changes a part of it. */
public abstract class ForwardingRun implements Run<Objective>, WorkArrays.Owner {
  private final Run<Objective> base;

  public ForwardingRun(Run<Objective> base) {
    this.base = base;
  }

  @Override
  public Objective problem() {
    return base.problem();
  }

  @Override
  public double[] start() {
    return base.start();
  }

  @Override
  public Optional<Bounds> bounds() {
    return base.bounds();
  }

  @Override
  public List<Stop> stops() {
    return base.stops();
  }

  @Override
  public double targetNorm() {
    return base.targetNorm();
  }

  @Override
  public void measureAgainst(double norm) {
    base.measureAgainst(norm);
  }

  @Override
  public double evaluate(Objective objective, double[] x, double[] gradient) {
    return base.evaluate(objective, x, gradient);
  }

  @Override
  public void evaluate(VectorFunction function, double[] x, double[] outputs) {
    base.evaluate(function, x, outputs);
  }

  @Override
  public void count(Work work, long amount) {
    base.count(work, amount);
  }

  @Override
  public void poll() {
    base.poll();
  }

  @Override
  public void record(String column, double value) {
    base.record(column, value);
  }

  @Override
  public void note(String sentence) {
    base.note(sentence);
  }

  @Override
  public void attach(Object detail) {
    base.attach(detail);
  }

  @Override
  public void reserve(long doubles) {
    base.reserve(doubles);
  }

  @Override
  public WorkArrays workArrays() {
    return WorkArrays.of(base);
  }
}
