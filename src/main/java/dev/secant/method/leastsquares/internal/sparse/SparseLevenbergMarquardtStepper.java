package dev.secant.method.leastsquares.internal.sparse;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Halts;
import dev.secant.method.internal.Saved;
import dev.secant.method.leastsquares.internal.Stationarity;
import dev.secant.method.step.internal.globalization.ProgressMonitor;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.method.step.internal.subproblem.HasNewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Halt;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg-Marquardt with direct control of λ, so that a trial costs one solve where a radius
 * would cost several. λ follows H. B. Nielsen, <i>Damping parameter in Marquardt's method</i>,
 * 1999, but falls faster while the model is nearly exact.
 */
public final class SparseLevenbergMarquardtStepper implements Stepper, HasNewtonSystem {
  private static final double FIRST_DAMPING = 1e-4;
  private static final double LEAST_DAMPING = 1e-24;
  private static final int MAX_TRIALS = 30;

  /** The relative error of a prediction below which λ falls a hundredfold, and not threefold. */
  private static final double NEARLY_EXACT = 1e-3;

  /** The reduction of the preconditioned residual at which a step's solve ends. */
  private static final double FORCING = 0.01;

  /** The same for the solve that measures the stationarity. */
  private static final double MEASURING = 1e-4;

  /** The weight of the terms' size in the stationarity, which lets rounding errors pass. */
  private static final double SIZE_WEIGHT = 1e-6;

  /** Where no step helps, a stationarity below this is put down to rounding. */
  private static final double NEARLY_STATIONARY = 1e-4;

  private final Run<VectorFunction> run;
  private final LargeJacobian jacobian;
  private final DampedNormalEquations system;
  private final ProjectedStep steps;
  private final ProgressMonitor progress;

  /** The stationarity is solved for only where a cheap lower bound on it is below this. */
  private final double tolerance;

  private double[] x;
  private double[] residuals;
  private double[] gradient;
  private double[] trial;
  private double[] trialResiduals;
  private double[] trialGradient;
  private double norm;
  private double damping = FIRST_DAMPING;

  /** The solver is the user's choice, or null to choose by cost. */
  public SparseLevenbergMarquardtStepper(Run<VectorFunction> run, @Nullable LinearSolver solver) {
    this.run = run;
    VectorFunction function = run.problem();
    run.reserve(16L * function.size() + 4L * function.outputs());
    x = run.start();
    gradient = new double[x.length];
    trial = new double[x.length];
    trialGradient = new double[x.length];
    residuals = new double[function.outputs()];
    trialResiduals = new double[residuals.length];
    jacobian = new LargeJacobian(run, DampedNormalEquations.isDirect(solver));
    system = new DampedNormalEquations(run, jacobian, solver);
    steps = new ProjectedStep(run, jacobian, system);
    tolerance =
        run.stops().stream()
            .filter(stop -> stop.name().equals(Stationarity.NAME))
            .mapToDouble(Stop::limit)
            .max()
            .orElse(-1);
    run.evaluate(function, x, residuals);
    norm = Vectors.norm(residuals);
    if (!Double.isFinite(norm) || !linearize(x, residuals, gradient)) {
      throw new Halt(
          Status.NOT_FINITE,
          function.diagnose(x).orElse("The residuals or their derivatives are NaN or overflow.")
              + " That is at the start. Start where the function is defined and smooth.");
    }
    system.moveTo(x, gradient);
    double bound = steps.cauchyProjection(x, gradient);
    progress = new ProgressMonitor(ProgressMonitor.Rule.LEVENBERG_MARQUARDT, norm, bound);
    publish(bound);
  }

  /** Returns whether the derivatives are finite. */
  private boolean linearize(double[] point, double[] values, double[] result) {
    jacobian.moveTo(point, values);
    jacobian.multiplyTransposed(values, result);
    return Vectors.firstNonFinite(result) < 0 && Vectors.firstNonFinite(jacobian.columnSquares) < 0;
  }

  @Override
  public void step() {
    double noise = noise();
    double lambda = damping;
    double growth = 2;
    for (int trials = 0; trials < MAX_TRIALS && norm > 0 && !progress.hasStagnated(); trials++) {
      double predicted = steps.find(x, gradient, lambda, FORCING, trial) / norm / norm;
      if (Arrays.equals(trial, x)) {
        break;
      }
      if (predicted > 0 && Vectors.firstNonFinite(trial) < 0) {
        run.evaluate(run.problem(), trial, trialResiduals);
        double trialNorm = Vectors.norm(trialResiduals);
        double actual = (1 - trialNorm / norm) * (1 + trialNorm / norm);
        // Where rounding hides the change, the model is trusted, and the monitor watches the
        // gradient.
        double ratio =
            predicted <= noise && Math.abs(actual) <= noise
                ? (trials == 0 ? 1 : 0)
                : actual / predicted;
        if (RadiusRule.LEVENBERG_MARQUARDT.accepts(ratio)
            && accept(trialNorm, next(lambda, ratio, predicted))) {
          return;
        }
        if (predicted <= noise && trials > 0) {
          break;
        }
      }
      run.count(Work.EXTRA_TRIALS, 1);
      lambda = growth * Math.max(lambda, DampedNormalEquations.LEAST_ASSEMBLED_DAMPING);
      growth *= 2;
    }
    throw failure();
  }

  /**
   * The floor keeps the rounding error of the gradient, which λ alone damps where J is singular, a
   * hundred times below the predicted decrease.
   */
  private static double next(double lambda, double ratio, double predicted) {
    // After a large decrease ρ is near 1 in any case, so the error is also set against what is
    // left.
    boolean exact =
        Math.abs(ratio - 1) * predicted <= NEARLY_EXACT * Math.min(predicted, 1 - predicted);
    double factor = exact ? 0.01 : Math.max(1.0 / 3, 1 - Math.pow(2 * ratio - 1, 3));
    double floor = Math.min(DampedNormalEquations.LEAST_ASSEMBLED_DAMPING, 1e-30 / predicted);
    return Math.max(factor * lambda, Math.max(LEAST_DAMPING, floor));
  }

  private boolean accept(double trialNorm, double nextDamping) {
    if (!linearize(trial, trialResiduals, trialGradient)) {
      jacobian.moveTo(x, residuals);
      system.moveTo(x, gradient);
      return false;
    }
    double bound = steps.cauchyProjection(trial, trialGradient);
    double[] spare = x;
    x = trial;
    trial = spare;
    spare = residuals;
    residuals = trialResiduals;
    trialResiduals = spare;
    spare = gradient;
    gradient = trialGradient;
    trialGradient = spare;
    norm = trialNorm;
    damping = nextDamping;
    system.moveTo(x, gradient);
    progress.add(norm, noise() * progress.lowestValue(), bound, 1);
    try {
      publish(bound);
    } catch (Halt spent) {
      run.record(
          Stationarity.NAME, Double.NaN); // The step must reach the history; the next one halts.
    }
    return true;
  }

  /** Records the stationarity, or a lower bound on it that already fails the test. */
  private void publish(double bound) {
    run.record("damping", damping);
    double measure = relative(bound);
    run.record(Stationarity.NAME, measure <= tolerance ? stationarity() : measure);
  }

  /** With J = 0, a gradient of 0 says nothing about a minimum. */
  private double stationarity() {
    if (norm > 0 && Vectors.maxAbs(jacobian.columnSquares) == 0) {
      return Double.NaN;
    }
    return relative(
        steps.projection(x, gradient, DampedNormalEquations.LEAST_ASSEMBLED_DAMPING, MEASURING));
  }

  private double relative(double projection) {
    return norm == 0 ? 0 : projection / (norm + SIZE_WEIGHT * size());
  }

  /** ‖(xⱼ‖Jⱼ‖)‖: rounding x changes the residuals by about ε times this. */
  private double size() {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * x[j] * jacobian.columnSquares[j];
    }
    return Math.sqrt(sum);
  }

  /** A generous bound on the relative rounding error of the value. */
  private double noise() {
    return 1e-12 + 4e-15 * size() / norm;
  }

  private Halt failure() {
    double measure = stationarity();
    run.record(Stationarity.NAME, measure);
    if (measure <= NEARLY_STATIONARY || norm <= 1e-9 * size()) {
      return Halts.roundingLimit();
    }
    if (Vectors.maxAbs(jacobian.columnSquares) == 0) {
      return new Halt(
          Status.STALLED, "The Jacobian is 0 here, so there is no step. Try another start.");
    }
    return new Halt(
        Status.STEP_FAILED,
        "No step lowered the residuals as the Jacobian predicts. If you wrote it, check it with"
            + " checkProducts(function, result.x()). Otherwise the function is not smooth or not"
            + " defined near this point, or the variables run off to infinity; try another start.");
  }

  /** JᵀJ, with just enough damping to be positive definite. */
  @Override
  public Optional<NewtonSystem> newtonSystem() {
    system.setDamping(DampedNormalEquations.LEAST_ASSEMBLED_DAMPING);
    return Optional.of(system);
  }

  @Override
  public double[] x() {
    return x;
  }

  @Override
  public double value() {
    return norm * norm / 2;
  }

  @Override
  public Optional<double[]> gradient() {
    return Optional.of(gradient);
  }

  @Override
  public OptionalDouble residualNorm() {
    return OptionalDouble.of(norm);
  }

  @Override
  public Map<String, double[]> save() {
    return Map.of(
        "damping",
        new double[] {damping, system.isAssembled() ? 1 : 0},
        "squaredScales",
        system.scales,
        "gains",
        progress.saveLowest());
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] numbers = saved.get("damping");
    if (numbers == null) {
      return; // The run was saved by the dense method.
    }
    damping = numbers[0];
    run.record("damping", damping);
    Vectors.copy(Saved.require(saved, "squaredScales"), system.scales);
    progress.restoreLowest(Saved.require(saved, "gains"));
    system.moveTo(x, gradient);
    if (numbers[1] == 1) {
      system.assemble();
    }
  }
}
