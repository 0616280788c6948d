package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.convergence.internal.LocalModel.Kind;
import dev.secant.method.internal.Halts;
import dev.secant.run.Halt;
import dev.secant.run.History;
import dev.secant.run.Iterate;
import dev.secant.run.Run;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.internal.Examiner;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The default test of a minimum, for objectives and for least squares. A point passes when its
 * Newton correction is small in every variable and no direction of zero or negative curvature leads
 * lower. Where the method stops short of that, the examiner takes the steps that it has found.
 */
final class MinimumExaminer implements Examiner {
  /** The gradient's ratio to that at the start for the first examination. */
  private static final double FIRST_FALL = 1e-8;

  /** The same where an examination does most of the work of the next Newton step. */
  private static final double EARLY_FALL = 1e-6;

  /** The error that a run goes on to, where rounding allows: a margin below the tolerance. */
  static final double TARGET = DefaultStops.TOLERANCE / 10;

  /**
   * A run also goes on until its predicted decrease is this fraction of the value. A variable with
   * a large offset, such as a time stamp, has a small relative error long before that.
   */
  private static final double NEGLIGIBLE_DECREASE = 1e-14;

  /** From this iteration on a small problem is examined at each power of two. */
  private static final int SLOW = 4096;

  /** A method that is still on a kink after this many iterations does not get off it. */
  private static final int GIVE_UP_ON_KINK = 512;

  /** A function that a whole correction changes by less than this fraction is level there. */
  private static final double LEVEL = 1e-6;

  /** A relative correction that is far from settling: 1/745 is that of exp(−x) at its underflow. */
  private static final double LARGE = 1e-3;

  /** A value this many times below 0, and below that at the start, is taken to fall for ever. */
  private static final double FAR = 1e100;

  private final Run<?> run;
  private final double[] start;
  private final LocalModels function;
  private final Searches searches;
  private final TestSchedule schedule;
  private final CorrectionProgress progress;
  private final KinkSearch kinks;

  /** Whether the current point is the examiner's own correction. */
  private boolean corrected;

  /** Why the method could not go on, while corrections follow. */
  private @Nullable Halt failure;

  private int iteration;
  private double lastError = Double.POSITIVE_INFINITY;

  MinimumExaminer(Run<?> run, double[] start, LocalModels function, boolean searchKinks) {
    this.run = run;
    this.start = start;
    this.function = function;
    searches = new Searches(function, run.bounds().orElse(null));
    progress = new CorrectionProgress(function.isSmall(), function.isSmall() ? 1 : 0);
    schedule = new TestSchedule(function.hasCheapLargeModels() ? EARLY_FALL : FIRST_FALL, TARGET);
    kinks = new KinkSearch(run, function, searchKinks);
  }

  @Override
  public double targetNorm(double referenceNorm) {
    return corrected ? 0 : schedule.dueAt(referenceNorm);
  }

  @Override
  public boolean isDue(Iterate at, double referenceNorm) {
    return schedule.isDue(at, referenceNorm) || isSlow(at);
  }

  private boolean isSlow(Iterate at) {
    int count = at.iteration();
    return Integer.bitCount(count) == 1
        && ((function.isSmall() && count >= SLOW) || kinks.isSlow(at));
  }

  @Override
  public void resume(History history) {
    schedule.resume(history);
  }

  @Override
  public Verdict examine(Stepper stepper, Iterate iterate, @Nullable Halt halt, boolean mayMove) {
    Point at = Point.of(stepper.x(), stepper.value(), stepper.gradient().orElseThrow(), run);
    Verdict verdict = examine(at, stepper, iterate, halt, mayMove);
    boolean stalled = verdict instanceof Failed failed && failed.halt().status() == Status.STALLED;
    return mayMove && stalled ? lookBack(at).orElse(verdict) : verdict;
  }

  private Optional<Verdict> lookBack(Point at) {
    Optional<double[]> lower =
        progress.allowsStep() ? searches.backTowards(start, at) : Optional.empty();
    return lower.map(
        x ->
            leaveFor(
                x, "The run reached a plateau, and went on from a lower point on the way there."));
  }

  private Verdict examine(
      Point at, Stepper stepper, Iterate iterate, @Nullable Halt halt, boolean mayMove) {
    if ((halt != null && halt.status() == Status.UNBOUNDED) || isFarBelowStart(at)) {
      return new Failed(Diagnoses.unbounded(run.problem(), start, at.x()));
    }
    Optional<Verdict> atKink = kinks.verdict(at.x());
    if (atKink.isPresent()) {
      return atKink.get();
    }
    if (halt != null && !at.isFinite()) {
      boolean kink = mayMove && Double.isFinite(at.value());
      return (kink ? searchKinks(at) : Optional.<Verdict>empty()).orElse(new Failed(halt));
    }
    failure = halt != null || !corrected ? halt : failure;
    boolean wasCorrected = corrected;
    boolean stuck = halt != null || corrected || isSlow(iterate);
    corrected = false;
    iteration = iterate.iteration();
    LocalModel model = function.model(at, stepper, stuck);
    double error = model.error();
    run.record(DefaultStops.NAME, error);
    schedule.failed(TestSchedule.norm(iterate), error);
    if (!mayMove || (halt != null && halt.status() == Status.BREAKDOWN)) {
      return lastVerdict(at, model, Objects.requireNonNull(halt));
    }
    if (isFinal(at, model)) {
      // Without curvature, the correction of a variable that tends to 0 does not show.
      Optional<double[]> zeros =
          model.suspects().isEmpty() ? Optional.empty() : correct(at, model, false);
      return zeros.isPresent()
          ? take(zeros.get())
          : verdictOnStationary(at, model, true, !model.exact());
    }
    boolean near = error <= DefaultStops.TOLERANCE;
    boolean converging = function.takesNewtonSteps(stepper) && error < 0.1 * lastError;
    lastError = error;
    if (!stuck && converging && near) {
      return new Continue();
    }
    Optional<Verdict> elsewhere = stuck && !near ? searchKinks(at) : Optional.empty();
    // On a plateau the correction is long, and leads anywhere.
    if (elsewhere.isEmpty()
        && !wasCorrected
        && error >= 1
        && model.decrease() <= LEVEL * Math.abs(at.value())) {
      elsewhere = lookBack(at);
    }
    if (elsewhere.isPresent()) {
      return elsewhere.get();
    }
    Optional<double[]> better = correct(at, model, stuck || near);
    if (better.isPresent()) {
      if (halt != null && !near) {
        run.note(Diagnoses.takenOver(halt));
      }
      return take(better.get());
    }
    if (near) {
      return verdictOnStationary(at, model, true, true);
    }
    return stuck || TestSchedule.norm(iterate) == 0 ? giveUp(at, model) : new Continue();
  }

  private boolean isFarBelowStart(Point at) {
    if (at.value() >= -FAR) {
      return false;
    }
    Point first = function.at(start);
    return at.value() / FAR < -Math.max(Math.abs(first.value()), Vectors.maxAbs(first.gradient()));
  }

  private Verdict take(double[] correctedPoint) {
    corrected = true;
    schedule.again();
    return progress.moveTo(correctedPoint);
  }

  /** Whether a further step would change neither x nor the value noticeably. */
  private boolean isFinal(Point at, LocalModel model) {
    Correction correction = model.correction();
    // In a large problem some variable is always near 0, and one digit more is not worth a step.
    boolean small = function.isSmall();
    double error = small ? correction.strictError() : correction.error();
    double margin = small ? 1 : 5;
    double negligible = margin * margin * NEGLIGIBLE_DECREASE * Math.abs(at.value());
    return model.unresolved() <= DefaultStops.TOLERANCE
        && (error <= Correction.ROUNDING
            || (error <= margin * TARGET && model.decrease() <= negligible));
  }

  /** Zeros for the variables that tend to 0, or else, if allowed, a damped Newton step. */
  private Optional<double[]> correct(Point at, LocalModel model, boolean newtonStep) {
    double noise = model.noise(at.value());
    if (!progress.allowsStep()) {
      return Optional.empty();
    }
    Optional<double[]> zeros = searches.withZeros(at, model, start);
    if (zeros.isPresent() || !newtonStep) {
      return zeros;
    }
    double worthwhile = function.isSmall() ? noise : 1e3 * noise;
    return progress.allowsCorrection(model.correction().strictError(), at.value(), worthwhile)
        ? searches.damped(at, model.correction().step(), noise)
        : Optional.empty();
  }

  /** The end of a run with budgets alone, whose point stays as it is. */
  private Verdict lastVerdict(Point at, LocalModel model, Halt halt) {
    boolean settled =
        halt.status() == Status.ROUNDING_LIMIT
            || model.error() <= 1e3 * Correction.ROUNDING
            || model.decrease() <= 1e3 * NEGLIGIBLE_DECREASE * Math.abs(at.value());
    return model.error() <= DefaultStops.TOLERANCE && settled
        ? verdictOnStationary(at, model, false, true)
        : new Failed(halt);
  }

  /**
   * The correction is small. The point is a minimum unless it is a saddle, a plateau or a kink.
   *
   * @param confirm whether the model has to be checked against the function
   */
  private Verdict verdictOnStationary(
      Point at, LocalModel model, boolean mayMove, boolean confirm) {
    if ((confirm && !searches.confirms(at, model.correction()))
        || !searches.areCurved(at, model, model.moving(function.isSmall()).toArray())) {
      return mayMove ? giveUp(at, model) : new Failed(Halts.roundingLimit());
    }
    // The derivatives on a kink belong to one side, or to neither.
    boolean onKink = mayMove && kinks.termAt(at.x()).isPresent();
    Optional<Verdict> otherwise =
        (onKink ? searchKinks(at) : Optional.<Verdict>empty())
            .or(() -> searchSuspects(at, model, mayMove));
    return otherwise.orElseGet(
        () -> DefaultStops.converged(DefaultStops.NAME, model.error(), DefaultStops.TOLERANCE));
  }

  /** A lower point or a failure, if a suspect direction gives one. */
  private Optional<Verdict> searchSuspects(Point at, LocalModel model, boolean mayMove) {
    // Far enough along a slope without curvature, rounding hides the slope.
    if (!model.suspects().isEmpty()
        && (searches.fallsWithoutLimit(start, at)
            || (model.hasDrifted(start) && at.value() < -2 * Math.abs(function.value(start))))) {
      return Optional.of(new Failed(Diagnoses.unbounded(run.problem(), start, at.x())));
    }
    // Levenberg-Marquardt has its own way off a plateau, so it has its turn first.
    if (mayMove
        && failure == null
        && model.suspects().stream().anyMatch(d -> d.kind() == Kind.LOST_RANK)) {
      return Optional.of(new Continue());
    }
    SuspectSearch.Finding found =
        new SuspectSearch(run.problem(), start, searches, kinks.hasKinks()).at(at, model);
    double[] lower = found.lower();
    if (lower == null || !mayMove || !progress.allowsStep()) {
      return Optional.ofNullable(found.failure()).map(Failed::new);
    }
    return Optional.of(
        leaveFor(
            lower,
            found.negativeCurvature()
                ? "The run left a saddle point or a maximum along a direction of negative curvature."
                : "The run left a point with a vanishing gradient, since lower values lie near it."));
  }

  /** Lets the method begin a new descent. */
  private Verdict leaveFor(double[] lower, String note) {
    run.note(note);
    failure = null;
    lastError = Double.POSITIVE_INFINITY;
    schedule.restart();
    return progress.moveTo(lower);
  }

  /** The test fails, and Newton steps do not help. */
  private Verdict giveUp(Point at, LocalModel model) {
    if (searches.fallsWithoutLimit(start, at)) {
      return new Failed(Diagnoses.unbounded(run.problem(), start, at.x()));
    }
    // The correction has followed any negative curvature, so what is left is to try flat variables.
    boolean flat =
        model.suspects().stream()
            .anyMatch(d -> d.kind() != Kind.NEGATIVE_CURVATURE && d.kind() != Kind.DIFFERENCED);
    boolean level = model.decrease() <= LEVEL * Math.abs(at.value());
    Optional<Verdict> found =
        searchKinks(at)
            .or(() -> flat || level ? searchSuspects(at, model, true) : Optional.empty());
    if (found.isPresent() && (failure != null || !(found.get() instanceof Failed))) {
      return found.get();
    }
    if (start.length == 1 && failure != null && searches.bracketsKink(at, TARGET)) {
      run.note("The minimum lies on a kink, where the derivative need not vanish.");
      return DefaultStops.converged("relativeBracket", TARGET, DefaultStops.TOLERANCE);
    }
    Optional<String> kink = kinks.termAt(at.x());
    if (kink.isPresent() && (failure != null || iteration >= GIVE_UP_ON_KINK)) {
      return new Failed(Diagnoses.kink(kink.get()));
    }
    if (iteration >= SLOW && isRunningOff(at, model.correction())) {
      return new Failed(Diagnoses.plateau(run.problem(), model.correction().worst(), at.x()));
    }
    return failure == null ? new Continue() : new Failed(explain(failure, at, model));
  }

  private Optional<Verdict> searchKinks(Point at) {
    Optional<Verdict> found = kinks.search(at);
    if (found.isPresent()) {
      corrected = true;
      schedule.again();
    }
    return found;
  }

  /** Whether all the corrections allowed have been taken, and some variable still grows fast. */
  private boolean isRunningOff(Point at, Correction correction) {
    double[] step = correction.step();
    return !progress.allowsStep()
        && IntStream.range(0, step.length)
            .anyMatch(
                i -> step[i] / at.x()[i] >= LARGE && Math.abs(at.x()[i]) > 10 * Math.abs(start[i]));
  }

  private Halt explain(Halt halt, Point at, LocalModel model) {
    Correction correction = model.correction();
    int worst = correction.worst();
    double size = Math.abs(at.x()[worst]);
    // At the rounding limit corrections are small. On a plateau they stay large and gain nothing.
    double negligible = LEVEL * Math.abs(at.value()) + Searches.UNDERFLOW;
    boolean level =
        Math.abs(at.gradient()[worst]) * size <= negligible && model.decrease() <= negligible;
    if ((level && correction.error() >= LARGE) || isRunningOff(at, correction)) {
      return Diagnoses.plateau(run.problem(), worst, at.x());
    }
    return halt.status() == Status.ROUNDING_LIMIT
        ? Diagnoses.inaccurate(run.problem(), correction, model.error())
        : halt;
  }
}
