package dev.secant.method.krylov.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.Halts;
import dev.secant.problem.LinearSystem;
import dev.secant.run.Halt;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.Work;
import dev.secant.run.internal.Rule;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What the short-recurrence solvers share. Their residuals come from recurrences, which drift from
 * b − Ax near the limit of accuracy; then they restart from the true residual for as long as that
 * helps.
 */
abstract class LinearStepper implements Stepper {
  /**
   * A least-squares residual above this fraction of b shows that the equations are inconsistent.
   */
  static final double INCONSISTENT_RESIDUAL = 1e-6;

  /** Steps without a new lowest residual that count as stagnation, beyond ten for each unknown. */
  private static final int STAGNANT_STEPS = 1000;

  static final double EPSILON = Math.ulp(1.0);

  final Run<LinearSystem> run;
  final LinearOperator matrix;
  final double[] x;
  final EnergyEstimate energy;

  /** b − Ax, as last computed from x. */
  final double[] residual;

  /** Aᵀ(Ax − b) in least squares; otherwise empty. */
  final double[] gradient;

  double residualNorm;

  /** Whether the recurrences have ended, or have drifted from the true residual. */
  boolean needsRestart = true;

  private final List<String> columns;
  private final boolean showsGradient;
  private boolean measured;
  private double normAtRestart = Double.POSITIVE_INFINITY;
  private double lowestNorm = Double.POSITIVE_INFINITY;
  private long stepsSinceLowest;

  LinearStepper(Run<LinearSystem> run, boolean leastSquares, int delay) {
    this.run = run;
    matrix = run.problem().matrix();
    x = run.start();
    residual = new double[matrix.rows()];
    gradient = new double[leastSquares ? x.length : 0];
    energy = new EnergyEstimate(delay, matrix.rows());
    List<String> stops = run.stops().stream().map(Stop::name).toList();
    columns =
        Stream.concat(Stream.of(EnergyEstimate.ABSOLUTE), stops.stream())
            .filter(EnergyEstimate::measures)
            .distinct()
            .toList();
    // A run has one relative measure, and it is the gradient's if there is a gradient.
    showsGradient = leastSquares && !testsRelativeResidual(run);
    double[] b = run.problem().rightHandSide();
    if (Vectors.maxAbs(x) > 0) {
      double reference = Vectors.norm(showsGradient ? matrix.transposed().apply(b) : b);
      run.count(Work.PRODUCTS, showsGradient ? 1 : 0);
      if (reference > 0) {
        run.measureAgainst(reference);
      }
    }
    measure();
    record();
  }

  static long stagnationLimit(int size) {
    return STAGNANT_STEPS + 10L * size;
  }

  static boolean testsRelativeResidual(Run<?> run) {
    return run.stops().stream()
        .map(Rule::of)
        .anyMatch(
            stop -> stop.subject() == Rule.Subject.RESIDUAL && stop.norm() == Rule.Norm.RELATIVE);
  }

  /** Begins the recurrences at x, where {@link #residual} and {@link #gradient} are true. */
  abstract void restart();

  /** Takes a step, and updates x, the norm of the residual, the gradient and the energy. */
  abstract void advance();

  @Override
  public final void step() {
    if (needsRestart) {
      measure();
      if (!(norm() < normAtRestart / 2) || norm() == 0) {
        throw exhausted();
      }
      if (normAtRestart < Double.POSITIVE_INFINITY) {
        run.count(Work.RESTARTS, 1);
      }
      normAtRestart = norm();
      needsRestart = false;
      measured = false;
      restart();
    }
    measured = false;
    advance();
    record();
    stepsSinceLowest = norm() < lowestNorm ? 0 : stepsSinceLowest + 1;
    lowestNorm = Math.min(lowestNorm, norm());
    needsRestart |= stepsSinceLowest > stagnationLimit(x.length);
  }

  private Halt exhausted() {
    if (stepsSinceLowest > STAGNANT_STEPS) {
      return new Halt(
          Status.STALLED,
          "The residual has stopped falling. The matrix is singular or very ill-conditioned: give a"
              + " preconditioner, or ask lsqr() for a least-squares solution.");
    }
    if (gradient.length > 0
        && !showsGradient
        && residualNorm > INCONSISTENT_RESIDUAL * Vectors.norm(run.problem().rightHandSide())) {
      return KrylovHalts.inconsistentSystem();
    }
    return Halts.roundingLimit();
  }

  /** Counts a product with A, and in least squares one with Aᵀ. */
  final void countProducts() {
    run.count(Work.EVALUATIONS, 1);
    run.count(Work.PRODUCTS, gradient.length > 0 ? 2 : 1);
  }

  private double norm() {
    return gradient.length > 0 ? Vectors.norm(gradient) : residualNorm;
  }

  private void measure() {
    if (measured) {
      return;
    }
    countProducts();
    run.problem().residual(x, residual);
    residualNorm = Vectors.norm(residual);
    if (gradient.length > 0) {
      matrix.transposed().apply(residual, gradient);
      Vectors.scale(-1, gradient, gradient);
    }
    measured = true;
    if (norm() == 0) {
      energy.markSolved();
    }
  }

  private void record() {
    for (String column : columns) {
      run.record(column, energy.measure(column));
    }
  }

  @Override
  public void confirm() {
    double recurred = norm();
    double recurredResidual = residualNorm;
    measure();
    needsRestart |= norm() > 2 * recurred || residualNorm > 2 * recurredResidual;
  }

  @Override
  public final void finish() {
    confirm();
    record();
  }

  @Override
  public final double[] x() {
    return x;
  }

  @Override
  public final double value() {
    return residualNorm;
  }

  @Override
  public final Optional<double[]> gradient() {
    return showsGradient ? Optional.of(gradient) : Optional.empty();
  }

  @Override
  public final OptionalDouble residualNorm() {
    return OptionalDouble.of(residualNorm);
  }
}
