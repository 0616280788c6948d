package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.ProbeWeights;
import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.Kinks;
import dev.secant.run.Halt;
import dev.secant.run.History;
import dev.secant.run.Iterate;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.internal.Examiner;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The default test of a root. A point passes when its Newton correction is small in every variable.
 * A large system, whose Jacobian may not even be known, passes when every residual is as small as
 * rounding the variables would leave it. Where the method stops short, the examiner takes Newton
 * steps itself.
 */
final class RootExaminer implements Examiner {
  /** The residual's ratio to that at the start for the first examination. */
  private static final double FIRST_FALL = 1e-11;

  /** The most equations for which every examination solves for the correction. */
  private static final int SMALL = 300;

  private static final int SMALL_DIFFERENCED = 30;

  /** A point this many times as large as the start must have lowered every residual. */
  private static final double DRIFT = 1e6;

  private final Run<VectorFunction> run;
  private final double[] start;
  private final boolean small;
  private final TestSchedule schedule = new TestSchedule(FIRST_FALL, Correction.ROUNDING);
  private final CorrectionProgress progress;
  private final RootModels models;
  private boolean corrected;
  private @Nullable Halt failure;

  RootExaminer(Run<VectorFunction> run, double[] start) {
    this.run = run;
    this.start = start;
    small = start.length <= (run.problem().hasTangent() ? SMALL : SMALL_DIFFERENCED);
    progress = new CorrectionProgress(small, small ? 2 : 1);
    models = new RootModels(run, start);
  }

  @Override
  public double targetNorm(double referenceNorm) {
    return 0;
  }

  @Override
  public boolean isDue(Iterate at, double referenceNorm) {
    return schedule.isDue(at, referenceNorm);
  }

  @Override
  public void resume(History history) {
    schedule.resume(history);
  }

  @Override
  public Verdict examine(Stepper stepper, Iterate at, @Nullable Halt halt, boolean mayMove) {
    if (halt != null && !Double.isFinite(stepper.value())) {
      return new Failed(halt);
    }
    failure = halt != null || !corrected ? halt : failure;
    boolean stuck = halt != null || corrected;
    corrected = false;
    double[] x = stepper.x();
    if (stepper.value() == 0) {
      run.record(DefaultStops.NAME, 0);
      return unlessSaturated(x, new double[x.length], converged(0));
    }
    double[] residual = models.residual(x);
    BackwardError backward = small ? null : new BackwardError(run, x, residual);
    if (backward != null) {
      double error = backward.strict();
      run.record(DefaultStops.NAME, error);
      schedule.failed(at.residualNorm(), error);
      if (error <= Correction.ROUNDING && !hasDrifted(x, residual)) {
        return unlessSaturated(x, residual, backward.converged(error, Correction.ROUNDING));
      }
      if (stuck && error <= BackwardError.AT_STALL && !hasDrifted(x, residual)) {
        return unlessSaturated(x, residual, backward.converged(error, BackwardError.AT_STALL));
      }
      Optional<double[]> zeros = mayMove ? models.withVanished(x) : Optional.empty();
      if (zeros.isPresent() && progress.allowsStep()) {
        schedule.again();
        return progress.moveTo(zeros.get());
      }
      if (!stuck && !(backward.normwise() <= Correction.ROUNDING)) {
        return new Continue();
      }
    }
    RootModels.NewtonEquations model = models.at(x, residual).orElse(null);
    if (model != null) {
      return byCorrection(model, at, stuck || !small, mayMove);
    }
    double tolerance = stuck ? BackwardError.AT_STALL : Correction.ROUNDING;
    if (backward != null && backward.normwise() <= tolerance && !hasDrifted(x, residual)) {
      return unlessSaturated(x, residual, backward.converged(backward.normwise(), tolerance));
    }
    schedule.failed(at.residualNorm(), Double.POSITIVE_INFINITY);
    return failure == null ? new Continue() : new Failed(failure);
  }

  private Verdict byCorrection(
      RootModels.NewtonEquations model, Iterate at, boolean stuck, boolean mayMove) {
    Correction correction = model.correction();
    double[] x = correction.x();
    double error = model.error();
    double norm = at.residualNorm();
    run.record(DefaultStops.NAME, error);
    schedule.failed(at.residualNorm(), error);
    boolean near = error <= DefaultStops.TOLERANCE && !hasDrifted(x, model.residual());
    boolean exact = near && correction.strictError() <= Correction.ROUNDING;
    if (!exact && mayMove && progress.allowsStep()) {
      Optional<double[]> better = models.withZeros(model);
      if (better.isEmpty()
          && (stuck || near)
          && progress.allowsCorrection(correction.strictError(), norm, norm / 10)) {
        better = models.damped(model, Math.max(norm, 1e-8 * norm / at.relativeNorm()));
      }
      if (better.isPresent()) {
        if (failure != null && failure.status() != Status.ROUNDING_LIMIT) {
          run.note(Diagnoses.takenOver(failure));
        }
        corrected = true;
        schedule.again();
        return progress.moveTo(better.get());
      }
    }
    if (near && models.confirms(model)) {
      return unlessSaturated(x, model.residual(), converged(error));
    }
    if (failure == null) {
      return new Continue();
    }
    if (failure.status() != Status.ROUNDING_LIMIT) {
      return new Failed(failure);
    }
    return new Failed(
        error < 0.01
            ? Diagnoses.inaccurate(run.problem(), correction, error)
            : Diagnoses.noRoot(run.problem(), correction));
  }

  private static Verdict converged(double error) {
    return DefaultStops.converged(DefaultStops.NAME, error, DefaultStops.TOLERANCE);
  }

  /**
   * Singular equations without a solution can send x so far that rounding it explains any residual.
   */
  private boolean hasDrifted(double[] x, double[] residual) {
    double size = Vectors.maxAbs(start);
    if (Vectors.maxAbs(x) <= DRIFT * (size > 0 ? size : 1)) {
      return false;
    }
    double[] first = models.residual(start);
    return IntStream.range(0, x.length)
        .anyMatch(i -> first[i] != 0 && Math.abs(residual[i]) > 1e-6 * Math.abs(first[i]));
  }

  private static boolean vanishes(double residual) {
    return Math.abs(residual) <= Searches.UNDERFLOW;
  }

  /** An equation that is 0 all around the point has underflowed, as exp(−x) does. */
  private Verdict unlessSaturated(double[] x, double[] residual, Verdict converged) {
    if (Arrays.stream(residual).noneMatch(RootExaminer::vanishes) || Arrays.equals(x, start)) {
      return converged;
    }
    double[] further = new double[x.length];
    Arrays.setAll(further, j -> x[j] + (x[j] - start[j]) * (1 + ProbeWeights.weight(j) / 2));
    double[] there = models.residual(further);
    int[] level =
        IntStream.range(0, x.length)
            .filter(i -> vanishes(residual[i]) && vanishes(there[i]))
            .toArray();
    if (level.length == 0 || Kinks.of(run.problem()).isPresent()) {
      return converged;
    }
    double[] first = models.residual(start);
    return Arrays.stream(level)
        .filter(i -> !vanishes(first[i]))
        .mapToObj(i -> (Verdict) new Failed(Diagnoses.saturated(i)))
        .findFirst()
        .orElse(converged);
  }
}
