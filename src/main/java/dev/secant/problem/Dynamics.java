package dev.secant.problem;

import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Spare;
import dev.secant.problem.internal.Annotated;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.dynamics.Integrator;
import dev.secant.problem.internal.dynamics.Trajectory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;

/**
 * A model that carries a state forward in steps of equal length, from time 0. A model that depends
 * on time, or on constants to estimate, holds them as entries of its state.
 */
public final class Dynamics {
  // How far a time may lie from a whole number of steps: in steps, and relative to their number.
  private static final double STEP_TOLERANCE = 1e-6;
  private static final double RELATIVE_TOLERANCE = 1e-9;

  private static final double MOST_STEPS = 1e9;

  private final VectorFunction function;
  private final double timeStep;
  private final boolean differential;
  private final Spare<Integrator> integrators = new Spare<>(this::integrator);

  private Dynamics(VectorFunction function, double timeStep, boolean differential) {
    if (function.outputs() != function.size()) {
      throw new IllegalArgumentException(
          function.name()
              + " has "
              + function.size()
              + " variables and "
              + function.outputs()
              + " outputs. A model needs one output for each variable, in the same order.");
    }
    Problem plain = function instanceof Annotated<?> annotated ? annotated.base() : function;
    if (plain instanceof FormulaFunction formulas && formulas.hasEquation()) {
      throw new IllegalArgumentException(
          "A model's formulas take no \"=\", which would subtract the sides. Give only the right side"
              + " for each variable, in order.");
    }
    if (!(timeStep > 0 && Double.isFinite(timeStep))) {
      throw new IllegalArgumentException("The time step is " + timeStep + "; it must be positive.");
    }
    this.function = function;
    this.timeStep = timeStep;
    this.differential = differential;
  }

  /** A model from a function that maps one state to the next, with its tangent and adjoint. */
  public static Dynamics stepping(VectorFunction step, double timeStep) {
    return new Dynamics(step, timeStep, false);
  }

  /**
   * The equations dx/dt = rate(x) under the classical Runge-Kutta method of order 4. The tangent
   * and adjoint are those of the discrete steps, so gradients are exact to rounding.
   */
  public static Dynamics rungeKutta(VectorFunction rate, double timeStep) {
    return new Dynamics(rate, timeStep, true);
  }

  /** The length of a state. */
  public int size() {
    return function.size();
  }

  /** The time that a step takes. */
  public double timeStep() {
    return timeStep;
  }

  /** The names of the state's entries, or an empty list if they go by index. */
  public List<String> variables() {
    return function.variables();
  }

  /** The name of the function behind the model. */
  public String name() {
    return function.name();
  }

  /** The number of steps up to a time, which must be a whole number of them. */
  public int steps(double time) {
    double count = time / timeStep;
    if (!(count > -STEP_TOLERANCE
        && count < MOST_STEPS
        && Math.abs(count - Math.rint(count)) <= STEP_TOLERANCE + RELATIVE_TOLERANCE * count)) {
      throw new IllegalArgumentException(
          "The time "
              + time
              + " is not a whole number of steps of "
              + timeStep
              + " from 0, up to 1e9 of them. Round it, or choose a time step that divides it.");
    }
    return (int) Math.rint(count);
  }

  /** The state that a state turns into after the given time. */
  public double[] advance(double[] state, double time) {
    Points.requireLength(function, "state", state, size());
    int steps = steps(time);
    double[][] tape = new double[stages()][];
    Arrays.fill(tape, new double[differential ? size() : 0]);
    tape[0] = state.clone();
    integrators.lend(
        integrator -> {
          for (int step = 0; step < steps; step++) {
            pollThread();
            integrator.advance(tape, tape[0]);
          }
        });
    if (Vectors.firstNonFinite(tape[0]) >= 0) {
      throw new IllegalArgumentException(
          "The state of "
              + name()
              + " is not finite at time "
              + time
              + ". Check the state that it starts from, or take a shorter time step.");
    }
    return tape[0];
  }

  /** The states at these rising times, one in each row, from a state at time 0. */
  public double[][] trajectory(double[] state, double... times) {
    double[][] states = new double[times.length][];
    for (int k = 0; k < times.length; k++) {
      int steps = steps(times[k]) - (k == 0 ? 0 : steps(times[k - 1]));
      if (steps < 0) {
        throw new IllegalArgumentException(
            "The time " + times[k] + " follows " + times[k - 1] + "; give rising times.");
      }
      states[k] = advance(k == 0 ? state : states[k - 1], steps * timeStep);
    }
    return states;
  }

  /** Ends a model run outside any solve, if its thread has been interrupted. */
  static void pollThread() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The model run was interrupted.");
    }
  }

  /** The vectors that the derivatives of one step need. */
  int stages() {
    return differential ? 4 : 1;
  }

  VectorFunction function() {
    return function;
  }

  Trajectory newTrajectory(int steps, long vectors, Runnable poll) {
    return new Trajectory(integrator(), size(), stages(), steps, vectors, poll);
  }

  private Integrator integrator() {
    return differential
        ? new Integrator.RungeKutta(function, timeStep)
        : new Integrator.Given(function);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s: %d variables, %s of %s",
        name(),
        size(),
        differential ? "Runge-Kutta steps" : "steps",
        timeStep);
  }
}
