package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Backtracking;
import dev.secant.method.internal.Halts;
import dev.secant.method.internal.Saved;
import dev.secant.method.step.internal.globalization.ProgressMonitor;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.problem.Bounds;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.fit.IncrementalQr;
import dev.secant.problem.internal.fit.Reduction;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The trust-region loop of Levenberg-Marquardt. Reductions of ‖F‖² are relative. */
public final class LevenbergMarquardtStepper implements Stepper {
  private static final RadiusRule RULE = RadiusRule.LEVENBERG_MARQUARDT;

  /**
   * Where no step helps, singular values below this fraction of the largest count as a loss of
   * rank.
   */
  private static final double LOST_RANK = 1e-7;

  /** Below this stationarity, a zero column is probed at once, without trying a step. */
  private static final double STATIONARY = 1e-10;

  /** The weight of the terms' size in the stationarity, which lets rounding errors pass. */
  private static final double SIZE_WEIGHT = 1e-6;

  /** Where no step helps, a stationarity below this is put down to rounding. */
  private static final double NEARLY_STATIONARY = 1e-4;

  private static final int MAX_TRIALS = 200;

  private final Run<VectorFunction> run;
  private final Residuals residuals;
  private final Bounds bounds;
  private final double dataNorm;
  private final DampedStep steps;
  private final Probes probes;
  private final ProgressMonitor progress;

  /**
   * The largest norm that each column has had, so that a variable whose column shrinks does not
   * take ever longer steps.
   */
  private final double[] scales;

  private LinearModel model;
  private double radius;
  private boolean firstStep = true;

  public LevenbergMarquardtStepper(Run<VectorFunction> run) {
    this.run = run;
    double[] x = run.start();
    residuals = Residuals.of(run);
    bounds = run.bounds().orElseGet(() -> unbounded(x.length));
    double norm = residuals.norm(x);
    IncrementalQr qr = Double.isFinite(norm) ? residuals.factor(x) : null;
    if (qr == null || !qr.isFinite()) {
      throw new Halt(
          Status.NOT_FINITE,
          residuals.fault(x).orElse("The residuals or their derivatives overflow.")
              + " That is at the start. Start where the function is defined and smooth.");
    }
    dataNorm = run.problem().structure(Reduction.class).map(Reduction::dataNorm).orElse(0.0);
    model = new LinearModel(x, norm, qr, bounds, residuals.cutoff());
    scales = model.columnNorms.clone();
    steps = new DampedStep(bounds, scales, run::poll);
    probes = new Probes(residuals, bounds);
    resetRadius();
    progress =
        new ProgressMonitor(
            ProgressMonitor.Rule.LEVENBERG_MARQUARDT, norm, model.plane.projectedNorm());
    publish(model.plane, hasZeroColumn());
  }

  static Bounds unbounded(int size) {
    double[] lower = new double[size];
    double[] upper = new double[size];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return Bounds.of(lower, upper);
  }

  @Override
  public void step() {
    boolean stationary = stationarity(model.plane) <= (hasZeroColumn() ? STATIONARY : 0);
    if ((stationary || progress.hasStagnated() || !(solveLinear() || descend()))
        && !leavePlateau()) {
      throw failure();
    }
  }

  /** Takes the step of {@link LinearVariables}, if this is the first and there is one. */
  private boolean solveLinear() {
    Optional<double[]> point =
        firstStep
            ? new LinearVariables(run.problem(), residuals, bounds).solved(model, radius)
            : Optional.empty();
    double before = radius;
    boolean moved = point.isPresent() && attempt(point.get(), model.decrease(point.get()), 0);
    firstStep = false;
    radius = moved ? Math.max(before, steps.length(model.x)) : before;
    return moved;
  }

  /** Shrinks the radius until a step is accepted, if one is. */
  private boolean descend() {
    double noise = noise();
    // Gradients replace values only near a minimum; elsewhere that would hide a wrong Jacobian.
    boolean flat = scaledGradient() <= 1e3 * Math.sqrt(noise);
    if (!flat) {
      radius = Math.max(radius, 1e3 * noise * model.norm);
    }
    for (int trials = 0; trials < MAX_TRIALS; trials++) {
      double[] trial = steps.trial(model, radius);
      if (Arrays.equals(trial, model.x)) {
        break;
      }
      double predicted = model.decrease(trial);
      boolean belowNoise = predicted <= noise;
      if (attempt(trial, predicted, belowNoise && (flat || meetsBound(trial)) ? noise : 0)) {
        return true;
      }
      if (belowNoise && !flat) {
        break;
      }
      run.count(Work.EXTRA_TRIALS, 1);
    }
    return false;
  }

  /** Adjusts the radius, and moves to the trial if it is good enough. */
  private boolean attempt(double[] trial, double predicted, double noise) {
    double[] step = model.stepTo(trial);
    double length = steps.length(step);
    double slope = Vectors.dot(model.gradient, step) / model.norm;
    double norm = predicted > 0 ? residuals.norm(trial) : Double.NaN;
    double normRatio = norm / model.norm;
    double actual = (1 - normRatio) * (1 + normRatio);
    boolean byGradients = noise > 0 && Math.abs(actual) <= noise;
    LinearModel next = null;
    if (byGradients || RULE.accepts(actual / predicted)) {
      IncrementalQr qr = residuals.factor(trial);
      if (qr.isFinite()) {
        next = new LinearModel(trial, norm, qr, bounds, residuals.cutoff());
        // The trapezoidal rule sees changes that rounding hides in the values.
        actual =
            byGradients
                ? -slope - normRatio * Vectors.dot(next.gradient, step) / model.norm
                : actual;
      } else {
        actual = Double.NaN;
      }
    }
    double ratio = actual / predicted;
    radius = RULE.next(radius, length, ratio, Backtracking.fraction(2 * slope, -actual));
    if (next == null || !RULE.accepts(ratio)) {
      return false;
    }
    moveTo(next);
    return true;
  }

  private void moveTo(LinearModel next) {
    model = next;
    Arrays.setAll(scales, j -> Math.max(scales[j], next.columnNorms[j]));
    progress.add(next.norm, noise() * progress.lowestValue(), next.plane.projectedNorm(), 1);
    publish(next.plane, hasZeroColumn());
  }

  /** A column of zeros may be a plateau, so stationarity is unknown until that has been probed. */
  private boolean hasZeroColumn() {
    return model.norm > 1e-14 * size()
        && Arrays.stream(model.free).anyMatch(j -> model.columnNorms[j] == 0);
  }

  private boolean leavePlateau() {
    double[] point = probes.offPlateau(model, noise()).orElse(null);
    double norm = point == null ? Double.NaN : residuals.norm(point);
    if (point == null || !(norm < model.norm)) {
      return false;
    }
    IncrementalQr qr = residuals.factor(point);
    if (!qr.isFinite()) {
      return false;
    }
    Arrays.fill(scales, 0);
    moveTo(new LinearModel(point, norm, qr, bounds, residuals.cutoff()));
    resetRadius();
    return true;
  }

  /** A first step may change the variables by their own size. Longer ones reach plateaus. */
  private void resetRadius() {
    radius = steps.length(model.x) > 0 ? steps.length(model.x) : model.norm;
  }

  private void publish(TangentPlane plane, boolean unknown) {
    run.record(Stationarity.NAME, unknown ? Double.NaN : stationarity(plane));
    run.record("damping", steps.damping);
    run.attach(plane);
  }

  private double stationarity(TangentPlane plane) {
    return model.norm == 0 ? 0 : plane.projectedNorm() / (model.norm + SIZE_WEIGHT * size());
  }

  /** The size of the terms whose differences the residuals are. */
  private double size() {
    return dataNorm + model.sensitivity();
  }

  /** A generous bound on the relative rounding error of the value. */
  private double noise() {
    return 1e-12 + 4e-15 * size() / model.norm;
  }

  private double scaledGradient() {
    return Arrays.stream(model.free)
        .mapToDouble(j -> scales[j] > 0 ? Math.abs(model.gradient[j]) / scales[j] : 0)
        .max()
        .orElse(0);
  }

  private boolean meetsBound(double[] trial) {
    return IntStream.range(0, trial.length)
        .anyMatch(
            j ->
                trial[j] != model.x[j]
                    && (trial[j] == bounds.lower(j) || trial[j] == bounds.upper(j)));
  }

  /**
   * No step helps. Where J loses rank at a minimum, the angle between F and its range does not tend
   * to 90°, so stationarity is measured again without the vanishing directions.
   */
  private Halt failure() {
    if (model.norm == 0) {
      return Halts.roundingLimit();
    }
    int[] remaining =
        Arrays.stream(model.free)
            .filter(j -> !probes.isMinimumAlong(model, j, scales[j], noise()))
            .toArray();
    TangentPlane plane = new TangentPlane(model.qr, remaining, LOST_RANK);
    // Where J is 0, a gradient of 0 says nothing about a minimum.
    boolean constant = remaining.length > 0 && Vectors.maxAbs(model.columnNorms) == 0;
    publish(plane.rank() < model.plane.rank() ? plane : model.plane, constant);
    if (!constant && (stationarity(plane) <= NEARLY_STATIONARY || model.norm < 1e-9 * size())) {
      return Halts.roundingLimit();
    }
    for (int j : remaining) {
      if (constant || model.hardlyDependsOn(j)) {
        return new Halt(
            Status.STALLED,
            "The residuals hardly depend on "
                + Points.label(run.problem(), j)
                + " here, so this is a plateau. Start nearer to the solution, or give bounds.");
      }
    }
    return new Halt(
        Status.STEP_FAILED,
        "No step lowered the residuals as the Jacobian predicts. If you wrote it, check it with"
            + " checkProducts(function, result.x()). Otherwise the function is not smooth or not"
            + " defined near this point, or the variables run off to infinity; try another start.");
  }

  /** The factor of [J F] at the current point. */
  public IncrementalQr factor() {
    return model.qr;
  }

  @Override
  public double[] x() {
    return model.x;
  }

  @Override
  public double value() {
    return model.norm * model.norm / 2;
  }

  @Override
  public Optional<double[]> gradient() {
    return Optional.of(Arrays.stream(model.gradient).map(entry -> entry * model.norm).toArray());
  }

  @Override
  public OptionalDouble residualNorm() {
    return OptionalDouble.of(model.norm);
  }

  @Override
  public Map<String, double[]> save() {
    return Map.of(
        "region",
        new double[] {radius, steps.damping, firstStep ? 1 : 0},
        "scales",
        scales,
        "gains",
        progress.saveLowest());
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] region = Saved.require(saved, "region");
    radius = region[0];
    steps.damping = region[1];
    firstStep = region.length > 2 && region[2] == 1;
    Vectors.copy(Saved.require(saved, "scales"), scales);
    progress.restoreLowest(Saved.require(saved, "gains"));
    publish(model.plane, hasZeroColumn());
  }
}
