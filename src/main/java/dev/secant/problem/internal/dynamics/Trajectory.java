package dev.secant.problem.internal.dynamics;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;

/**
 * A model run that can be swept again, forwards by the tangent and backwards by the adjoint. If the
 * tapes of all steps fit in its memory it keeps them. Otherwise it keeps some states and computes
 * the rest again, on the binomial schedule of Griewank (1992). The results are the same to the bit.
 */
public final class Trajectory {
  /** What a sweep does at each time from 0 to the last. It may add to the swept vector. */
  @FunctionalInterface
  public interface Visit {
    void at(int step, double[] state, double[] swept);
  }

  private final Integrator integrator;
  private final int steps;
  private final Runnable poll;

  /** One tape for each step, or a single one that is filled when needed. */
  private final double[][][] tapes;

  private final double[][] checkpoints;

  /** The step whose state each checkpoint holds. */
  private final int[] checkpointSteps;

  private final double[] last;
  private final boolean complete;

  /** A trajectory that stores about {@code vectors} states, and always the first. */
  public Trajectory(
      Integrator integrator, int size, int stages, int steps, long vectors, Runnable poll) {
    this.integrator = integrator;
    this.steps = steps;
    this.poll = poll;
    complete = steps > 0 && (long) stages * steps <= vectors;
    tapes = new double[complete ? steps : 1][stages][size];
    checkpoints = new double[complete ? 0 : checkpoints(steps, vectors)][size];
    checkpointSteps = new int[checkpoints.length];
    last = new double[size];
  }

  private static int checkpoints(int steps, long vectors) {
    return (int) Math.max(1, Math.min(steps, vectors));
  }

  /** The vectors that such a trajectory and its integrator allocate. */
  public static long footprint(int stages, int steps, long vectors) {
    long all = (long) stages * steps;
    return Integrator.VECTORS + stages + 1 + (all <= vectors ? all : checkpoints(steps, vectors));
  }

  /** Runs the model from a state. The visits get the state as the swept vector too. */
  public void run(double[] start, Visit visit) {
    Vectors.copy(start, tapes[0][0]);
    Arrays.fill(checkpointSteps, -1);
    int slot = 0;
    int due = 0;
    for (int step = 0; step < steps; step++) {
      double[][] tape = tape(step);
      if (!complete && step == due) {
        Vectors.copy(tape[0], checkpoints[slot]);
        checkpointSteps[slot++] = step;
        due =
            slot < checkpointSteps.length
                ? step + stride(steps - step, checkpointSteps.length - slot)
                : -1;
      }
      visit.at(step, tape[0], tape[0]);
      poll.run();
      integrator.advance(tape, step + 1 == steps ? last : tape(step + 1)[0]);
    }
    if (steps == 0) {
      Vectors.copy(start, last);
    }
    visit.at(steps, last, last);
  }

  /** Carries a perturbation of the start forwards, in place. */
  public void tangent(double[] vector, Visit visit) {
    if (!complete) {
      Vectors.copy(checkpoints[0], tapes[0][0]);
    }
    for (int step = 0; step < steps; step++) {
      double[][] tape = tape(step);
      visit.at(step, tape[0], vector);
      poll.run();
      if (!complete) {
        integrator.advance(tape, last);
      }
      integrator.tangent(tape, vector);
      if (!complete) {
        Vectors.copy(last, tape[0]);
      }
    }
    visit.at(steps, last, vector);
  }

  /** Carries a sensitivity from the end back to the start, in place. */
  public void adjoint(double[] vector, Visit visit) {
    visit.at(steps, last, vector);
    int top = 0;
    for (int step = steps - 1; step >= 0; step--) {
      poll.run();
      if (!complete) {
        top = restore(step, top);
      }
      integrator.adjoint(tape(step), vector);
      visit.at(step, tape(step)[0], vector);
    }
  }

  private double[][] tape(int step) {
    return tapes[complete ? step : 0];
  }

  /** Fills the tape of a step from the stack of checkpoints, and returns the stack's new top. */
  private int restore(int step, int oldTop) {
    int top = oldTop;
    while (checkpointSteps[top] > step) {
      top--;
    }
    for (; checkpointSteps[top] < step && top + 1 < checkpointSteps.length; top++) {
      int due =
          checkpointSteps[top]
              + stride(step + 1 - checkpointSteps[top], checkpointSteps.length - 1 - top);
      if (checkpointSteps[top + 1] != due) {
        replay(top, due);
        Vectors.copy(tapes[0][0], checkpoints[top + 1]);
        checkpointSteps[top + 1] = due;
      }
    }
    replay(top, step);
    integrator.record(tapes[0]);
    return top;
  }

  private void replay(int slot, int target) {
    Vectors.copy(checkpoints[slot], tapes[0][0]);
    for (int step = checkpointSteps[slot]; step < target; step++) {
      poll.run();
      integrator.advance(tapes[0], tapes[0][0]);
    }
  }

  /**
   * The steps to the next checkpoint, to reverse {@code length} steps with {@code free} more. With
   * c checkpoints and r runs of each step, at most (c + r choose r) steps can be reversed.
   */
  private static int stride(int length, int free) {
    double whole = 1;
    double right = 1;
    for (int runs = 1; whole < length; runs++) {
      whole = whole * (free + 1 + runs) / runs;
      right = right * (free + runs) / runs;
    }
    return (int) Math.max(1, length - right);
  }
}
