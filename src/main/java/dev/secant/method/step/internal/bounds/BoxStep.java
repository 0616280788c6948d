package dev.secant.method.step.internal.bounds;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.step.internal.subproblem.NewtonSolver;
import dev.secant.problem.Bounds;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the model inside a box, in rounds like those of Lin and Moré's TRON (1999): conjugate
 * gradients on the variables that no bound blocks, then a search along the projection of that step.
 * The rounds cost products and no evaluation, and each can fix or free many variables.
 */
public final class BoxStep {
  /** The fraction of the linear decrease that a projected search must achieve. */
  private static final double SUFFICIENT_DECREASE = 0.01;

  /** The vectors held here. */
  public static final int VECTORS = 7;

  private static final int MOST_ROUNDS = 20;

  /** After this many rounds without a settled active set, a barrier method predicts it. */
  private static final int ROUNDS_BEFORE_BARRIER = 6;

  private static final int MOST_CUTS = 40;

  private final Bounds bounds;
  private final NewtonSolver solver;
  private final ActiveSet active;
  private final double[] modelGradient;
  private final double[] correction;
  private final double[] move;
  private final double[] product;
  private final double[] trial;
  private final boolean predicts;
  private @Nullable BarrierStep barrier;

  /** Where the step ends, exactly on the bounds that it meets. */
  public final double[] target;

  /** With {@code predicts}, a barrier method finds an active set that rounds are slow to find. */
  public BoxStep(Bounds bounds, NewtonSolver solver, boolean predicts) {
    this.predicts = predicts;
    this.bounds = bounds;
    this.solver = solver;
    int size = bounds.size();
    active = new ActiveSet(size);
    modelGradient = new double[size];
    correction = new double[size];
    move = new double[size];
    product = new double[size];
    trial = new double[size];
    target = new double[size];
  }

  /** Fills the step and its target, and says if the radius or negative curvature cut it short. */
  public boolean solve(
      double[] x, double[] gradient, double radius, double accuracy, double[] step) {
    Vectors.copy(x, target);
    Vectors.copy(gradient, modelGradient);
    Vectors.scale(0, x, step);
    double enough = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      if (round == ROUNDS_BEFORE_BARRIER && predicts) {
        predictActiveSet(x, gradient, step);
      }
      chooseFree(modelGradient);
      double norm = solver.dualNorm(move);
      enough = round == 0 ? norm / Math.sqrt(accuracy) : enough;
      if (!(norm > enough)) {
        break;
      }
      boolean cut =
          solver.step(move, active, Math.max(0, radius - solver.norm(step)), accuracy, correction);
      double fraction = projectedSearch();
      // A model that is not convex can fall along a step that is uphill for f.
      Vectors.combine(1, trial, -1, x, correction);
      if (fraction == 0 || !(Vectors.dot(gradient, correction) < 0)) {
        return cut;
      }
      boolean projected = wasProjected(fraction);
      Vectors.copy(trial, target);
      Vectors.copy(correction, step);
      Vectors.addScaled(1, product, modelGradient);
      if ((cut && fraction == 1) || solver.norm(step) >= 0.99 * radius) {
        return true;
      }
      if (!projected && !releases()) {
        break;
      }
    }
    return false;
  }

  /** Moves the target to the barrier method's point, if the model is lower there. */
  private void predictActiveSet(double[] x, double[] gradient, double[] step) {
    if (barrier == null) {
      barrier = new BarrierStep(bounds, solver);
    }
    if (!barrier.solve(x, gradient, trial)) {
      return;
    }
    Vectors.combine(1, trial, -1, x, move);
    solver.multiply(move, product);
    double before = (Vectors.dot(gradient, step) + Vectors.dot(modelGradient, step)) / 2;
    if (Vectors.dot(gradient, move) + Vectors.dot(move, product) / 2 < before) {
      Vectors.copy(trial, target);
      Vectors.copy(move, step);
      Vectors.combine(1, gradient, 1, product, modelGradient);
    }
  }

  /** Fills the step and its target along the projected gradient, no longer than {@code length}. */
  public void steepest(double[] x, double[] gradient, double length, double[] step) {
    Vectors.copy(x, target);
    chooseFree(gradient);
    Vectors.scale(1 / Vectors.norm(move), move, correction);
    project(-length);
    Vectors.copy(trial, target);
    Vectors.copy(move, step);
  }

  /** The largest multiple of a step from x that stays in the box. */
  public double longest(double[] x, double[] step) {
    return Math.max(1, FeasibleStep.longest(bounds, x, step));
  }

  /** Sets out to the point of the box nearest to x + fraction · step. */
  public void place(double[] x, double fraction, double[] step, double[] out) {
    Parallel.blocks(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = bounds.clamp(i, x[i] + fraction * step[i]);
          }
        });
  }

  /** Marks the variables that may move from the target, and puts their gradient into move. */
  private void chooseFree(double[] gradient) {
    Parallel.blocks(
        trial.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            active.setHeld(i, bounds.blocks(i, target[i], gradient[i]));
            move[i] = active.isHeld(i) ? 0 : gradient[i];
          }
        });
  }

  /** The fraction of the correction whose projection lowers the model enough, or 0. */
  private double projectedSearch() {
    double fraction = 1;
    for (int cut = 0; cut < MOST_CUTS; cut++) {
      project(fraction);
      double slope = Vectors.dot(modelGradient, move);
      if (slope < 0) {
        solver.multiply(move, product);
        if (!(slope + Vectors.dot(move, product) / 2 > SUFFICIENT_DECREASE * slope)) {
          return fraction;
        }
      }
      fraction /= cut < 10 ? 2 : 10;
    }
    return 0;
  }

  private void project(double fraction) {
    place(target, fraction, correction, trial);
    Vectors.combine(1, trial, -1, target, move);
  }

  /** Whether the search was shortened, or has brought a free variable to a bound. */
  private boolean wasProjected(double fraction) {
    for (int i = 0; i < trial.length && fraction == 1; i++) {
      if (!active.isHeld(i) && (trial[i] == bounds.lower(i) || trial[i] == bounds.upper(i))) {
        return true;
      }
    }
    return fraction < 1;
  }

  /** Whether the model now pulls a held variable off its bound. */
  private boolean releases() {
    for (int i = 0; i < trial.length; i++) {
      if (active.isHeld(i) && !bounds.blocks(i, target[i], modelGradient[i])) {
        return true;
      }
    }
    return false;
  }
}
