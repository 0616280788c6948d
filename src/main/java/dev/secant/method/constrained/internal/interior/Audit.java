package dev.secant.method.constrained.internal.interior;

import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.method.constrained.internal.model.PatternGrew;
import dev.secant.method.constrained.internal.model.Scaling;
import dev.secant.method.constrained.internal.verdict.Asymptote;
import dev.secant.method.constrained.internal.verdict.KktError;
import dev.secant.method.constrained.internal.verdict.Outcomes;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The default test at the point and multipliers of another method. Where the KKT matrix is
 * affordable, it also takes a Newton step's length into account, and probes for a lower point.
 */
public final class Audit {
  /** The multiplications of a factorisation that the test may spend. */
  private static final double AFFORDABLE_FLOPS = 1e9;

  private static final int LARGEST_ANALYSED = 30_000;

  /** The barrier parameter that stands for 0, and the distance from a bound that goes with it. */
  private static final double MU = 1e-12;

  private static final int MOST_ESCAPES = 10;

  private final Run<Objective> run;
  private final double[] start;
  private LiftedModel model;
  private double @Nullable [] better;
  private int escapes;

  public Audit(Run<Objective> run, double[] start) {
    this.start = start;
    this.run = run;
    model = LiftedModel.of(run);
  }

  /** A lower point that the last test found beside a stationary one. */
  public Optional<double[]> betterPoint() {
    return Optional.ofNullable(escapes <= MOST_ESCAPES ? better : null);
  }

  /**
   * The measure, which is above the tolerance if the test fails.
   *
   * @param halted whether the method can go no further, so that the relaxed measure applies
   */
  public double measure(Stepper stepper, boolean halted) {
    better = null;
    double[] y = stepper.multipliers().orElseGet(() -> new double[model.constraints]);
    while (true) {
      try {
        return measure(stepper.x(), Arrays.copyOf(y, model.rows), halted);
      } catch (PatternGrew grew) {
        model = model.regrown();
      }
    }
  }

  private double measure(double[] x, double[] y, boolean halted) {
    double[] z = Arrays.copyOf(x, model.size);
    if (!Double.isFinite(model.evaluate(z)) || !model.differentiate()) {
      return Double.NaN;
    }
    Scaling scaling = Scaling.of(model, Scaling.ofVariables(model, start));
    KktError test = new KktError(model, scaling);
    test.measureFeasibility(z);
    if (!(test.relaxed <= KktError.TOLERANCE)) {
      return test.relaxed;
    }
    model.approximation().switchToDifferences();
    model.approximation().reset(scaling.variables(), 0);
    model.completeMultipliers(1, y);
    model.assembleHessian(1, y);
    test.measure(z, y);
    double error = halted ? test.relaxed : test.strict;
    int runaway = error <= KktError.TOLERANCE ? Asymptote.runaway(model, test, z, start) : -1;
    if (runaway >= 0) {
      throw Outcomes.diverges(run.problem(), runaway);
    }
    if (!(error <= KktError.TOLERANCE)
        || !model.approximation().isAccurate()
        || model.size + model.rows > LARGEST_ANALYSED) {
      return error;
    }
    Attempt beside = Attempt.beside(model, scaling, z, y, MU, run::poll);
    if (beside == null || beside.matrix.flops() > AFFORDABLE_FLOPS) {
      return error;
    }
    BarrierMethod method = beside.method;
    if (!method.system.findStep(method.point, MU, method.step)) {
      return error;
    }
    double size = scaling.objective() * test.firstOrderScale + Math.abs(method.point.value);
    if (test.scale > 0
        && method.stepEnergy() > Attempt.SMALL_GAIN * size + 100 * MU * method.point.v.length) {
      error =
          Math.max(error, method.step.relativeLength(method.point, beside.problem.ownVariables));
    }
    if (error <= KktError.TOLERANCE && new CurvatureProbe(method).search(test.scale) > 0) {
      better = Arrays.copyOf(beside.problem.z, model.variables);
      escapes++;
      return Double.POSITIVE_INFINITY;
    }
    return error;
  }
}
