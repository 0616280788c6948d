package dev.secant.problem.internal.ode;

import dev.secant.linalg.internal.Vectors;
import java.util.Arrays;

/**
 * One adaptive integration, which ends a step on every target and on every switch. Step lengths
 * vary continuously with the parameters, except where a step is rejected, so the integration error
 * is smooth and does not disturb a convergence test.
 */
final class Integration {
  /**
   * How accurately to integrate, and at what cost.
   *
   * @param tolerance for the relative error estimate of order 6; the error at the end of a step is
   *     of order 10, and usually some 10⁴ times smaller
   * @param maxSteps the most attempts that do not end on a time that was asked for
   * @param interpolates whether steps may pass such times, where the error is then of order 6
   */
  record Effort(double tolerance, int maxSteps, boolean interpolates) {
    static final Effort SIMULATION = new Effort(1e-7, 2_000_000, false);
    static final Effort FIT = new Effort(1e-7, 50_000, false);
    static final Effort SEARCH = new Effort(1e-3, 600, true);
  }

  /** A step that moves a state from rest at 0 is at most this fraction of the time that is left. */
  private static final double FROM_REST = 0.01;

  /** With rates that depend on time, no step is longer than this fraction of the whole interval. */
  private static final double LONGEST_FORCED = 1.0 / 32;

  private static final int ATTEMPTS_BETWEEN_POLLS = 1024;

  private final OdeSystem system;
  private final double[] uniforms;
  private final double[] solution;

  /** The solution where the last step began. */
  private final double[] previous;

  private final RadauStep step;
  private final double longest;
  private final double[][] point;
  private final double[][] switchValues;
  private final int maxSteps;
  private int steps;
  private int attempts;
  private double time;
  private double previousTime;
  private double length = Double.POSITIVE_INFINITY;
  private String failure = "";

  /**
   * Begins at the model's initial time.
   *
   * @param solution the states and any sensitivities, as in {@link RadauStep}; it is updated
   * @param end the last time that will be asked for
   */
  Integration(OdeSystem system, double[] parameters, double[] solution, double end, Effort effort) {
    this.system = system;
    this.solution = solution;
    previous = solution.clone();
    uniforms = system.uniforms(parameters);
    time = system.model.initialTime();
    maxSteps = effort.maxSteps();
    longest = (end - time) * (system.dependsOnTime ? LONGEST_FORCED : 1);
    step =
        new RadauStep(
            system.rates, uniforms, solution.length / system.size - 1, effort.tolerance());
    point = new double[system.size + 1][1];
    switchValues = system.switches.outputs(1);
    setSwitches();
    int bad = Vectors.firstNonFinite(step.restart(time, solution));
    if (Vectors.firstNonFinite(solution) >= 0) {
      fail("an initial value or its derivative is not finite");
    } else if (bad >= 0) {
      fail("the rate of " + system.model.states().get(bad) + " is not finite");
    }
  }

  /** Why the integration cannot go on, as a sentence. */
  String failure() {
    return failure;
  }

  private void fail(String cause) {
    failure =
        "The integration ends at %s = %s, where %s."
            .formatted(system.model.time(), (float) time, cause);
  }

  /** Goes on to a time that is not earlier than the last, and returns whether it got there. */
  boolean advanceTo(double target) {
    return advance(target, target);
  }

  /**
   * Writes the solution at a time, from steps that go towards a later one. The model must have no
   * switches unless the two are equal. Returns whether it got there.
   */
  boolean solutionAt(double at, double target, double[] result) {
    boolean reached = advance(at, target);
    if (reached && at < time) {
      step.interpolateAccepted(previous, (at - previousTime) / (time - previousTime), result);
    } else {
      System.arraycopy(solution, 0, result, 0, solution.length);
    }
    return reached;
  }

  private boolean advance(double past, double target) {
    while (time < past && failure.isEmpty()) {
      double left = target - time;
      double wanted = Math.min(length, longest);
      double h = left <= wanted ? left : Math.min(wanted, left / 2);
      if (time + h == time) {
        fail("the solution blows up or leaves the domain of the rates");
      } else if (!tryStep(h, target) && ++steps > maxSteps) {
        fail(
            maxSteps
                + " steps are spent: the solution oscillates too fast, or keeps crossing a switch");
      } else if (++attempts % ATTEMPTS_BETWEEN_POLLS == 0
          && Thread.currentThread().isInterrupted()) {
        fail("it was interrupted");
      }
    }
    return failure.isEmpty();
  }

  /** Attempts a step, and returns whether it has reached the target. */
  private boolean tryStep(double h, double target) {
    double error = step.attempt(time, solution, h);
    double left = target - time;
    if (!(error <= 1)) {
      length = h * (Double.isNaN(error) ? 0.25 : Math.max(0.05, growth(error)));
      return false;
    }
    if (h > 2 * FROM_REST * left && h > 1e3 * Math.ulp(time) && step.movesStateAtRest(solution)) {
      length = FROM_REST * left;
      return false;
    }
    double crossing = firstCrossing(h);
    double fraction = Math.min(1, crossing);
    System.arraycopy(solution, 0, previous, 0, solution.length);
    previousTime = time;
    step.accept(solution, h, fraction);
    time = h == left && fraction == 1 ? target : time + fraction * h;
    // A step that was cut short for the target says little about a longer one.
    length = Math.min(h * growth(error), Math.max(4 * h, h == left ? length : 0));
    if (crossing <= 1) {
      cross();
    }
    if (Vectors.firstNonFinite(solution) >= 0) {
      fail("the solution or its derivatives overflow");
    }
    return time >= target;
  }

  private static double growth(double error) {
    return 0.8 / Math.cbrt(Math.sqrt(error));
  }

  /** The fraction of the attempted step just after which a switch has changed; infinite if none. */
  private double firstCrossing(double h) {
    double before = 0;
    for (int s = 0; s < RadauStep.STAGES && system.switchCount > 0; s++) {
      double after = RadauStep.NODES[s];
      if (hasSwitched(after, h)) {
        while (after - before > Math.ulp(1.0)) {
          double middle = (before + after) / 2;
          if (hasSwitched(middle, h)) {
            after = middle;
          } else {
            before = middle;
          }
        }
        return after;
      }
      before = after;
    }
    return Double.POSITIVE_INFINITY;
  }

  private boolean hasSwitched(double fraction, double h) {
    step.interpolate(solution, fraction, point);
    point[system.size][0] = time + fraction * h;
    return changedSwitch() >= 0;
  }

  /** The first switch that does not have the value that it should at the point, or −1. */
  private int changedSwitch() {
    system.switches.evaluate(point, uniforms, switchValues, 1);
    for (int k = 0; k < system.switchCount; k++) {
      double value = switchValues[k][0];
      if (value != uniforms[uniforms.length - system.switchCount + k] && !Double.isNaN(value)) {
        return k;
      }
    }
    return -1;
  }

  /** Sets the switches for the current point. Each depends only on those before it. */
  private void setSwitches() {
    for (int k = firstChange(); k >= 0; k = changedSwitch()) {
      uniforms[uniforms.length - system.switchCount + k] = switchValues[k][0];
    }
  }

  private int firstChange() {
    for (int i = 0; i <= system.size; i++) {
      point[i][0] = i < system.size ? solution[i] : time;
    }
    return changedSwitch();
  }

  /**
   * The time τ at which a switch's argument g crosses its level moves with the parameters, by dτ/dp
   * = −(dg/dp)/(dg/dt). So the sensitivities jump by (f⁻ − f⁺)·dτ/dp.
   */
  private void cross() {
    double[] before = step.restart(time, solution).clone();
    int changed = firstChange();
    if (changed < 0) {
      return;
    }
    Differentiated switches = system.switches;
    int argument = system.switchCount + changed;
    double[] shifts = new double[solution.length / system.size - 1];
    switches.chain(argument, switchValues, 0, solution, shifts);
    double speed = 0;
    for (int e = 0; e < switches.function.length; e++) {
      int j = switches.variable[e];
      if (switches.function[e] == argument && j <= system.size) {
        speed += switchValues[switches.functions + e][0] * (j < system.size ? before[j] : 1);
      }
    }
    setSwitches();
    double[] after = step.restart(time, solution);
    for (int k = 0; k < shifts.length && speed != 0 && !Arrays.equals(before, after); k++) {
      for (int i = 0; i < system.size; i++) {
        solution[(k + 1) * system.size + i] += (after[i] - before[i]) * shifts[k] / speed;
      }
    }
  }
}
