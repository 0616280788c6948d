package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Backtracking;
import dev.secant.method.internal.Halts;
import dev.secant.method.internal.Saved;
import dev.secant.method.krylov.internal.ConjugateGradientLoop.State;
import dev.secant.method.krylov.internal.KrylovHalts;
import dev.secant.method.krylov.internal.KrylovSequence;
import dev.secant.method.step.internal.globalization.ProgressMonitor;
import dev.secant.method.step.internal.globalization.RadiusRule;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Linearization;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The outer loop of Gauss-Newton. A step that is too long is cut back, which costs less than
 * solving again, and its length then bounds the next solve.
 */
public final class GaussNewtonStepper implements Stepper {
  /** Values that agree to this relative accuracy are told apart by their gradients. */
  private static final double NOISE = 1e-11;

  private static final RadiusRule RULE = RadiusRule.GAUSS_NEWTON;
  private static final int MAX_TRIALS = 60;

  /** Armijo's constant. */
  private static final double SUFFICIENT_DECREASE = 1e-4;

  private final Run<VectorFunction> run;
  private final Linearization function;
  private final KrylovSequence inner;
  private final boolean fullSteps;
  private final ProgressMonitor progress;
  private final double[] residuals;
  private final double[] step;
  private double[] x;
  private double[] gradient;
  private double[] trial;
  private double[] trialGradient;
  private LinearOperator jacobian;
  private double norm;
  private double radius = Double.POSITIVE_INFINITY;

  public GaussNewtonStepper(Run<VectorFunction> run, KrylovSequence inner, boolean fullSteps) {
    this.run = run;
    this.inner = inner;
    this.fullSteps = fullSteps;
    function = Linearizations.of(run);
    x = run.start();
    gradient = new double[x.length];
    trial = new double[x.length];
    trialGradient = new double[x.length];
    step = new double[x.length];
    residuals = new double[run.problem().outputs()];
    function.evaluate(x, residuals);
    norm = Vectors.norm(residuals);
    jacobian = linearize(x, gradient);
    progress = new ProgressMonitor(ProgressMonitor.Rule.GAUSS_NEWTON, norm, Vectors.norm(gradient));
    run.record("innerIterations", 0);
  }

  private LinearOperator linearize(double[] point, double[] result) {
    LinearOperator operator = function.jacobian(point, residuals);
    run.count(Work.PRODUCTS, 1);
    operator.transposed().apply(residuals, result);
    return operator;
  }

  @Override
  public void step() {
    if (progress.hasStagnated() || Vectors.maxAbs(gradient) == 0) {
      throw fullSteps && !isNegligible(Vectors.dot(gradient, step))
          ? new Halt(Status.STALLED, "Full steps do not converge here. Leave out fullSteps().")
          : Halts.roundingLimit();
    }
    State state = inner.solve(jacobian, gradient, radius, step);
    double slope = Vectors.dot(gradient, step);
    if (!(slope < 0 && Double.isFinite(slope))) {
      throw failure(state);
    }
    boolean inNoise = -slope <= NOISE * value();
    double length = search(slope, inNoise);
    run.record("innerIterations", inner.iterations());
    run.record("step", length);
    progress.add(norm, NOISE * progress.lowestValue(), Vectors.norm(gradient), 1);
    if (fullSteps) {
      return;
    }
    if (length < 1 || (inNoise && progress.idleSteps() > 0)) {
      radius = RULE.afterBacktracking(Vectors.norm(step), length);
    } else {
      radius = RULE.afterFullStep(radius, radius, 1);
    }
  }

  /** Moves to the first trial that lowers the value enough, and returns its step length. */
  private double search(double slope, boolean inNoise) {
    double length = 1;
    for (int trials = 0; trials < MAX_TRIALS; trials++) {
      Vectors.combine(1, x, length, step, trial);
      function.evaluate(trial, residuals);
      double trialNorm = Vectors.norm(residuals);
      double change = (trialNorm - norm) * (trialNorm + norm) / 2;
      boolean lower = change <= (inNoise ? NOISE * value() : SUFFICIENT_DECREASE * length * slope);
      if ((lower || (fullSteps && Double.isFinite(change))) && accept(trialNorm)) {
        return length;
      }
      if (fullSteps) {
        throw new Halt(
            Status.NOT_FINITE,
            "A full step gave residuals or derivatives that are not finite. Leave out fullSteps().");
      }
      if (-length * slope <= 1e-4 * NOISE * value()) {
        break;
      }
      run.count(Work.EXTRA_TRIALS, 1);
      length *= Backtracking.fraction(length * slope, change);
    }
    if (isNegligible(slope)) {
      throw Halts.roundingLimit();
    }
    throw new Halt(
        Status.STEP_FAILED,
        "No step lowered the residuals as the Jacobian predicts. Check it with"
            + " checkProducts(function, result.x()); if it is right, the function is not smooth or"
            + " not defined near this point.");
  }

  private boolean isNegligible(double slope) {
    return Math.abs(slope) <= 1e-8 * value() || Vectors.norm(step) <= 1e-10 * Vectors.norm(x);
  }

  private boolean accept(double trialNorm) {
    jacobian = linearize(trial, trialGradient);
    if (!Double.isFinite(Vectors.norm(trialGradient))) {
      return false;
    }
    double[] oldX = x;
    double[] oldGradient = gradient;
    x = trial;
    gradient = trialGradient;
    trial = oldX;
    trialGradient = oldGradient;
    norm = trialNorm;
    return true;
  }

  private static Halt failure(State state) {
    return switch (state) {
      case NOT_FINITE ->
          new Halt(
              Status.NOT_FINITE,
              "A product with the Jacobian is NaN or infinite. Check it with checkProducts(function,"
                  + " result.x()), and scale the residuals if they are huge.");
      case INDEFINITE_PRECONDITIONER -> KrylovHalts.indefinitePreconditioner();
      default -> Halts.roundingLimit();
    };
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
    return Map.of("radius", new double[] {radius}, "gains", progress.saveLowest());
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    radius = Saved.require(saved, "radius")[0];
    progress.restoreLowest(Saved.require(saved, "gains"));
  }
}
