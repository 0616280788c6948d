package dev.secant.method.quasinewton.internal;

import dev.secant.linalg.internal.PairMemory;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.LineSearch.Trial;
import dev.secant.method.step.internal.globalization.Descent;
import dev.secant.problem.Objective;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Work;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * An iteration searches along the method's direction, or else the steepest descent, and updates.
 */
public abstract class QuasiNewtonStepper extends Descent {
  /** The most vectors held beside the pairs. */
  public static final int WORK_VECTORS = Descent.VECTORS + Scaling.VECTORS;

  final LineSearchOptions options;
  final PairMemory memory;
  final Scaling scaling;

  QuasiNewtonStepper(Run<Objective> run, LineSearchOptions options, Scaling scaling, int pairs) {
    super(run);
    this.options = options;
    this.scaling = scaling;
    memory = new PairMemory(x.length, pairs, options.singlePrecisionPairs);
  }

  /** Whether there is anything better than the steepest descent to try. */
  boolean hasMemory() {
    return memory.size() > 0;
  }

  /** Fills the direction and searches along it. */
  abstract Optional<Trial> searchDirection();

  /**
   * Updates the memory with the step just taken, whose origin is in the other point and gradient.
   */
  abstract void learn(Trial accepted);

  /** Clears the memory and resets the initial matrix. */
  void forget() {
    memory.clear();
    scaling.reset();
  }

  @Override
  public final void step() {
    Optional<Trial> accepted = Optional.empty();
    if (hasMemory()) {
      accepted = searchDirection();
      if (accepted.isEmpty()) {
        run.count(Work.RESTARTS, 1);
      }
    }
    learn(accepted.or(this::steepestMove).orElseThrow(this::failure));
  }

  /** Searches along -Hg of the pairs in the memory, from the unit step. */
  final Optional<Trial> quasiNewtonMove(LineSearch search) {
    double slope = memory.direction(scaling.matrix(), gradient, direction, x, otherX);
    return move(search, slope, 1, !options.singlePrecision);
  }

  /**
   * Hands the step just taken to the memory, which refuses it unless sᵀy > 0.
   *
   * @param rescale whether a pair that is kept also updates the initial matrix
   */
  final boolean remember(boolean rescale) {
    boolean kept =
        memory.addStep(otherX, otherGradient, x, gradient, rescale ? scaling.diagonal() : null);
    if (kept && rescale) {
      scaling.update(memory);
    }
    otherX = memory.spare();
    otherGradient = memory.spare();
    return kept;
  }

  private Optional<Trial> steepestMove() {
    forget();
    scaling.multiply(gradient, direction);
    // With a direction of length 1, no square of the gradient can overflow or vanish.
    double length = Vectors.norm(direction);
    Vectors.scale(-1 / length, direction, direction);
    double slope = Vectors.dot(gradient, direction);
    if (slope > 0) {
      throw new Halt(
          Status.BREAKDOWN,
          "The preconditioner or initial matrix M turned the gradient uphill: gᵀMg < 0. Give a"
              + " positive definite one.");
    }
    double stretch = Math.sqrt(length / -slope);
    double step = stretch * options.firstStep.lengthAt(value, -slope * stretch);
    LineSearch search = Objects.requireNonNullElse(options.firstLineSearch, options.lineSearch);
    return move(search, slope, step, false);
  }

  @Override
  protected final void place(double step) {
    super.place(step);
    if (options.singlePrecision) {
      double[] point = otherX;
      Parallel.blocks(
          point.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              point[i] = Math.abs(point[i]) <= Float.MAX_VALUE ? (float) point[i] : point[i];
            }
          });
    }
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
    scaling.restore(saved);
  }
}
