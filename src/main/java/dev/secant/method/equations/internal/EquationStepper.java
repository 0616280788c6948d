package dev.secant.method.equations.internal;

import static dev.secant.method.equations.internal.EquationStops.LENIENT_TOLERANCE;
import static dev.secant.method.equations.internal.EquationStops.STRICT;
import static dev.secant.method.equations.internal.EquationStops.STRICT_TOLERANCE;

import dev.secant.method.equations.internal.ScaledResidual.Measures;
import dev.secant.method.internal.Halts;
import dev.secant.method.internal.Saved;
import dev.secant.method.step.internal.globalization.ProgressMonitor;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Figures;
import dev.secant.run.internal.Rule;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * Runs attempts in turn, each for as long as it makes progress, and measures the scaled residual.
 */
public final class EquationStepper implements Stepper {
  private static final Set<Status> FAILURES =
      EnumSet.of(Status.STEP_FAILED, Status.STALLED, Status.NOT_FINITE, Status.BREAKDOWN);

  private final Run<VectorFunction> run;
  private final List<Attempt> attempts;
  private final Position at;
  private final double tolerance;
  private double[] start;
  private double[] firstResidual;
  private int attempt;
  private EquationAlgorithm algorithm;
  private int iteration;
  private ProgressMonitor monitor;
  private double measureBelow;
  private boolean measuredHere;
  private boolean endedAtBest;

  /** Whether the point is a root up to rounding, even if another had a smaller ‖F‖. */
  private boolean atRoot;

  public EquationStepper(Run<VectorFunction> run, List<Attempt> attempts) {
    this.run = run;
    this.attempts = attempts;
    at = new Position(run);
    start = run.start();
    firstResidual = at.residual.clone();
    tolerance =
        run.stops().stream()
            .filter(stop -> stop.name().equals(STRICT))
            .mapToDouble(Stop::limit)
            .max()
            .orElse(Double.NaN);
    measureBelow = Math.min(1, 1e3 * tolerance) * at.norm;
    monitor = monitor(attempts.get(attempt), at.norm);
    algorithm = attempts.get(0).algorithm().apply(at);
    record(STRICT, at.norm == 0 ? 0 : Double.NaN);
  }

  @Override
  public void step() {
    if (at.norm == 0) {
      throw new Halt(Status.ROUNDING_LIMIT, "The residual is exactly 0, and no test asks for it.");
    }
    while (true) {
      try {
        requireProgress();
        algorithm.step();
        break;
      } catch (Halt halt) {
        if (!FAILURES.contains(halt.status())) {
          throw halt;
        }
        fallBack(halt);
      }
    }
    iteration++;
    measuredHere = false;
    record(STRICT, Double.NaN);
    monitor.add(at.norm);
    if (at.norm <= measureBelow) {
      measureIfAllowed();
    }
  }

  private static ProgressMonitor monitor(Attempt attempt, double norm) {
    return new ProgressMonitor(
        ProgressMonitor.Rule.residual(attempt.reduction(), attempt.maxIdleSteps()), norm, norm);
  }

  private void requireProgress() {
    if (monitor.hasStagnated()) {
      throw new Halt(
          Status.STALLED, "The residual hardly fell in " + monitor.idleSteps() + " iterations.");
    }
  }

  /** The step is taken, so it must reach the history even if a budget ends the measurement. */
  private void measureIfAllowed() {
    try {
      measure();
    } catch (Halt spent) {
      measureBelow = at.norm; // The same halt meets the next step; a continued run measures.
    }
  }

  /** Measuring costs evaluations, so the next time is when ‖F‖ suggests that the test holds. */
  private Measures measure() {
    Measures measures = new ScaledResidual(at, start, firstResidual).measure();
    record(STRICT, measures.strict());
    measureBelow = at.norm * Math.max(1e-6, Math.min(0.5, tolerance / measures.strict()));
    return measures;
  }

  /** Goes on to the next attempt, or ends the run. The driver then applies the tests once more. */
  private void fallBack(Halt halt) {
    Attempt failed = attempts.get(attempt);
    boolean last = attempt + 1 == attempts.size();
    boolean conclusive = failed.conclusive() && halt.status() == Status.STEP_FAILED;
    // An algorithm that took no step is still at the point that was last measured.
    boolean examined = run.stops().stream().anyMatch(stop -> Rule.of(stop).examiner() != null);
    if (last || conclusive || ((tolerance >= 0 || examined) && !measuredHere)) {
      Measures measures = measure();
      measuredHere = true;
      if (measures.strict()
              <= (tolerance >= 0 ? tolerance : last || examined ? STRICT_TOLERANCE : 0)
          || (conclusive && measures.lenient() <= LENIENT_TOLERANCE)) {
        atRoot = true;
        throw Halts.roundingLimit();
      }
    }
    record(STRICT, Double.NaN);
    if (last) {
      throw explained(halt);
    }
    Attempt next = attempts.get(attempt + 1);
    double reached = at.norm;
    if (next.fromStart()) {
      at.moveTo(start);
    } else {
      at.moveToBest();
    }
    run.count(Work.RESTARTS, 1);
    run.note(
        failed.name()
            + " gave up at iteration "
            + iteration
            + " with ‖F‖ = "
            + Figures.rounded(reached, 3)
            + ". "
            + halt.getMessage()
            + " Then "
            + next.name()
            + (next.fromStart()
                ? " began again from the start."
                : " went on from the best point."));
    algorithm = next.algorithm().apply(at);
    attempt++;
    monitor = monitor(attempts.get(attempt), at.norm);
  }

  private Halt explained(Halt halt) {
    if (halt.status() != Status.STEP_FAILED && halt.status() != Status.STALLED) {
      return halt;
    }
    boolean derivatives = run.problem().hasTangent() || run.problem().hasAdjoint();
    return new Halt(
        Status.STALLED,
        halt.getMessage()
            + " The point is no root, and may be a local minimum of ‖F‖. Try another start"
            + (attempts.size() == 1 ? " or the default method" : "")
            + (at.size > 100 ? ", or a preconditioner" : "")
            + (derivatives ? ". If you wrote the derivatives, try checkProducts." : "."));
  }

  private void record(String column, double value) {
    for (Stop stop : run.stops()) {
      if (stop.name().equals(column)) {
        run.record(column, value);
      }
    }
  }

  @Override
  public void finish() {
    endedAtBest = !atRoot && at.endAtBest();
    if (endedAtBest) {
      record(STRICT, Double.NaN);
    }
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = new LinkedHashMap<>();
    saved.put("start", start);
    saved.put("firstResidual", firstResidual);
    saved.put(
        "progress",
        new double[] {
          attempt,
          iteration,
          monitor.lowestMeasure(),
          monitor.idleSteps(),
          measureBelow,
          endedAtBest ? 1 : 0
        });
    if (!endedAtBest) {
      algorithm.save(saved);
    }
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] progress = Saved.require(saved, "progress");
    start = Saved.require(saved, "start");
    firstResidual = Saved.require(saved, "firstResidual");
    attempt = (int) progress[0];
    iteration = (int) progress[1];
    monitor = monitor(attempts.get(attempt), at.norm);
    algorithm = attempts.get(attempt).algorithm().apply(at);
    // The earlier run may have had other stops.
    measureBelow = Double.isNaN(tolerance) ? Double.NaN : progress[4] >= 0 ? progress[4] : at.norm;
    if (progress[5] == 0) {
      monitor.restore(progress[2], progress[2], 0, progress[3], 0);
      algorithm.restore(saved);
    }
  }

  @Override
  public double[] x() {
    return at.x;
  }

  @Override
  public double value() {
    return at.norm;
  }

  @Override
  public OptionalDouble residualNorm() {
    return OptionalDouble.of(at.norm);
  }
}
