package dev.secant.run.internal;

import dev.secant.problem.Problem;
import dev.secant.run.Halt;
import dev.secant.run.Iterate;
import dev.secant.run.Method;
import dev.secant.run.Observer;
import dev.secant.run.Reading;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.Stop;
import dev.secant.run.internal.Examiner.Continue;
import dev.secant.run.internal.Examiner.Converged;
import dev.secant.run.internal.Examiner.Failed;
import dev.secant.run.internal.Examiner.MoveTo;
import dev.secant.run.internal.Examiner.Verdict;
import dev.secant.run.internal.Settings.Role;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The loop of one run: step, measure, record, test. */
final class Loop<P extends Problem> {
  /** The outcomes of a method that cannot go on, where the default test has the last word. */
  private static final Set<Status> FAILURES =
      EnumSet.of(
          Status.ROUNDING_LIMIT,
          Status.STEP_FAILED,
          Status.STALLED,
          Status.NOT_FINITE,
          Status.UNBOUNDED,
          Status.BREAKDOWN);

  /** A run that ends on a budget is examined only if its norm has fallen by this factor. */
  private static final double WORTH_EXAMINING = 1e-5;

  private final RunContext<P> run;
  private final Method<P> method;
  private final Settings settings;
  private final Session.@Nullable Watcher watcher;
  private final StopTests tests;
  private final HistoryBuilder rows;
  private @Nullable Checkpoint checkpoint;
  private Iterate current;
  private Stepper stepper;
  private Measurer measurer;
  private boolean finished;
  private boolean leftKink;

  /** Whether the outcome is final, so that no examination follows. */
  private boolean examined;

  Loop(RunContext<P> run, Method<P> method, Settings settings, Session.@Nullable Watcher watcher) {
    this.run = run;
    this.method = method;
    this.settings = settings;
    this.watcher = watcher;
    tests = new StopTests(run);
    stepper = startMethod(run, method, tests);
    run.examiner = examiner(run, settings.stops());
    measurer = new Measurer(run, stepper);
    Origin origin = run.origin;
    checkpoint = stepper instanceof Unstarted ? null : origin.checkpoint();
    Progress earlier = origin.saved() != null ? origin.saved() : origin.continued();
    if (earlier == null || stepper instanceof Unstarted) {
      rows = new HistoryBuilder();
      rows.addRow();
    } else {
      rows = HistoryBuilder.copyOf(earlier.history());
      takeOver(earlier);
    }
    current = measurer.measure(rows.size() - 1);
    writeRow();
  }

  private void takeOver(Progress earlier) {
    boolean fromFile = earlier == run.origin.saved();
    if (fromFile && checkpoint != null) {
      checkpoint.requireSameProblem(earlier, measurer.measure(0));
      run.note("Resumed from the checkpoint at iteration " + (rows.size() - 1) + ".");
    }
    run.continueFrom(earlier);
    if (run.examiner != null) {
      run.examiner.resume(earlier.history());
    }
    if (earlier.learnt().isEmpty()) {
      return;
    }
    if (!earlier.method().equals(method.toString())) {
      run.note(
          "The method starts afresh from the point, which was reached by another: "
              + earlier.method()
              + ".");
    } else {
      // A result stays as it is, while a file's arrays are already ours.
      Map<String, double[]> own = new LinkedHashMap<>();
      earlier.learnt().forEach((name, array) -> own.put(name, fromFile ? array : array.clone()));
      stepper.restore(own);
    }
  }

  private static @Nullable Examiner examiner(RunContext<?> run, List<Stop> stops) {
    return stops.stream()
        .flatMap(stop -> Stream.ofNullable(Rule.of(stop).examiner()))
        .findFirst()
        .map(factory -> factory.start(run, run.origin.firstStart()))
        .orElse(null);
  }

  private static <P extends Problem> Stepper startMethod(
      RunContext<P> run, Method<P> method, StopTests tests) {
    try {
      Stepper started = method.start(run);
      tests.refuseInapplicable(method.name(), started);
      return started;
    } catch (Halt halt) {
      return new Unstarted(run.methodStart, halt);
    }
  }

  Result run() {
    try {
      while (true) {
        try {
          return converged(iterate());
        } catch (Halt halt) {
          if (!FAILURES.contains(halt.status())) {
            throw halt;
          }
          Optional<Reading> passed = recover(halt);
          if (passed.isPresent()) {
            return converged(passed.get());
          }
        }
      }
    } catch (Halt halt) {
      return halted(halt);
    }
  }

  /** Steps until a test holds or something halts. */
  private Reading iterate() {
    if (stepper instanceof Unstarted unstarted) {
      throw unstarted.halt();
    }
    while (true) {
      tests.requireFinite(current, stepper);
      Optional<Reading> passed = confirmedTest();
      Verdict verdict;
      try {
        verdict = passed.isEmpty() ? examineIfDue() : new Continue();
      } finally {
        publish();
      }
      if (passed.isPresent()) {
        return passed.get();
      }
      if (verdict instanceof Converged converged) {
        tests.show(converged.reading());
        return converged.reading();
      }
      if (verdict instanceof Failed failed) {
        examined = true;
        throw failed.halt();
      }
      tests.requireBudget(current);
      if (verdict instanceof MoveTo better) {
        restartAt(better.x());
      } else {
        step();
      }
    }
  }

  private Verdict examineIfDue() {
    Examiner examiner = run.examiner;
    if (examiner == null || !examiner.isDue(stepper, current, run.referenceNorm)) {
      return new Continue();
    }
    stepper.confirm();
    return examine(examiner, null, true);
  }

  /**
   * After a method has failed: a test that holds all the same, or nothing if the run goes on from
   * another point. Otherwise it throws the outcome.
   */
  private Optional<Reading> recover(Halt halt) {
    if (halt.status() == Status.NOT_FINITE && rows.size() == 1 && !examined && leaveKink(halt)) {
      return Optional.empty();
    }
    Examiner examiner = run.examiner;
    if (examiner == null || examined || stepper instanceof Unstarted) {
      throw halt;
    }
    finishStepper();
    Verdict verdict = examine(examiner, halt, true);
    if (verdict instanceof Converged converged) {
      tests.show(converged.reading());
      return Optional.of(converged.reading());
    }
    if (verdict instanceof MoveTo better) {
      tests.requireBudget(current);
      restartAt(better.x());
      return Optional.empty();
    }
    examined = true;
    throw verdict instanceof Failed failed ? failed.halt() : halt;
  }

  /** Starts again beside a start that has no derivative. The history then begins there. */
  private boolean leaveKink(Halt halt) {
    if (leftKink) {
      return false;
    }
    leftKink = true;
    boolean given = settings.start() != null || settings.previous() != null;
    Optional<double[]> beside = withinBudgets(() -> SmoothStart.beside(run, run.origin.x(), given));
    if (beside.isEmpty() || !startAt(beside.get())) {
      return false;
    }
    run.note(
        "The start has no derivative, so the run began just beside it. "
            + run.problem().diagnose(run.origin.x()).orElse(halt.getMessage()));
    run.referenceNorm = Double.NaN;
    checkpoint = run.origin.checkpoint();
    remeasure();
    return true;
  }

  private Verdict examine(Examiner examiner, @Nullable Halt halt, boolean mayMove) {
    try {
      return withinBudgets(() -> examiner.examine(stepper, current, halt, mayMove));
    } finally {
      remeasure();
    }
  }

  /** One iteration that the examiner has found. */
  private void restartAt(double[] x) {
    if (!withinBudgets(() -> startAt(x))) {
      examined = true;
      throw new Halt(
          Status.NOT_FINITE,
          "A lower point was found, but the method cannot start there. Try another start.");
    }
    nextRow();
  }

  /** Replaces the stepper by one that starts at x, if its value and gradient are finite there. */
  private boolean startAt(double[] x) {
    run.methodStart = x;
    Method<P> local = method instanceof SearchingMethod<P> searching ? searching.method() : method;
    Stepper started = startMethod(run, local, tests);
    if (started instanceof Unstarted unstarted && !FAILURES.contains(unstarted.halt().status())) {
      throw unstarted.halt();
    }
    Measurer fresh = new Measurer(run, started);
    if (!isFinite(started, fresh.measure(rows.size()))) {
      return false;
    }
    measurer.expire();
    stepper = started;
    finished = false;
    measurer = fresh;
    return true;
  }

  private void step() {
    measurer.expire();
    withinBudgets(
        () -> {
          run.poll();
          stepper.step();
          return true;
        });
    nextRow();
  }

  private void nextRow() {
    rows.addRow();
    // An examiner's measure belongs to one iterate.
    for (Stop stop : run.stops()) {
      if (Rule.of(stop).examiner() != null) {
        run.recorded.replace(stop.name(), Double.NaN);
      }
    }
    remeasure();
  }

  private <T> T withinBudgets(Supplier<T> work) {
    run.budgeted = true;
    try {
      return work.get();
    } catch (RuntimeException thrown) {
      throw run.explain(thrown, rows.size());
    } finally {
      run.budgeted = false;
    }
  }

  private Optional<Reading> confirmedTest() {
    if (tests.passed(current).isEmpty() || !measurer.isFeasible()) {
      return Optional.empty();
    }
    stepper.confirm();
    remeasure();
    return tests.passed(current).filter(any -> measurer.isFeasible());
  }

  private void publish() {
    for (Observer observer : settings.observers()) {
      observer.observe(current);
    }
    if (watcher != null) {
      watcher.update(current);
    }
    if (checkpoint != null) {
      checkpoint.saveIfDue(() -> progress(true), run::note);
    }
  }

  private Result halted(Halt halt) {
    run.interruptible = false;
    boolean interrupted = halt.status() == Status.INTERRUPTED;
    if (interrupted) {
      Thread.interrupted(); // It would break file writes; the driver sets it again.
    }
    finishStepper();
    boolean usable = !interrupted && halt.status() != Status.UNBOUNDED && finite();
    Optional<Reading> passed =
        usable
            ? tests.passed(current).filter(any -> measurer.isFeasible()).or(() -> lastTest(halt))
            : Optional.empty();
    return passed.map(this::converged).orElseGet(() -> result(halt.status(), halt.getMessage()));
  }

  private void finishStepper() {
    if (!finished) {
      finished = true;
      stepper.finish();
    }
    remeasure();
  }

  /** The default test of a run that was given only budgets, as far as they allow it. */
  private Optional<Reading> lastTest(Halt halt) {
    if (halt.status() == Status.STOPPED) {
      return Optional.empty();
    }
    Examiner examiner = examiner(run, settings.lastTests());
    if (examiner == null) {
      return tests.passedAtEnd(settings.lastTests(), current);
    }
    if (!FAILURES.contains(halt.status()) && !(current.relativeNorm() <= WORTH_EXAMINING)) {
      return Optional.empty();
    }
    run.interruptible = true;
    try {
      if (examine(examiner, halt, false) instanceof Converged converged) {
        tests.show(converged.reading());
        return Optional.of(converged.reading());
      }
    } catch (Halt spent) {
      run.note("The last point could not be tested for convergence. " + spent.getMessage());
    } finally {
      run.interruptible = false;
    }
    return Optional.empty();
  }

  private boolean finite() {
    return isFinite(stepper, current);
  }

  private static boolean isFinite(Stepper stepper, Iterate at) {
    return Double.isFinite(at.value())
        && (stepper.gradient().isEmpty() || Double.isFinite(at.gradientNorm()));
  }

  private Result converged(Reading passed) {
    return result(Status.CONVERGED, "Converged by " + passed + ".");
  }

  private void remeasure() {
    current = measurer.measure(rows.size() - 1);
    writeRow();
  }

  private void writeRow() {
    rows.set("iteration", current.iteration());
    rows.set("evaluations", (double) current.evaluations());
    rows.set("seconds", current.seconds());
    rows.set("value", current.value());
    if (stepper.gradient().isPresent()) {
      rows.set("gradientNorm", current.gradientNorm());
    }
    if (stepper.residualNorm().isPresent()) {
      rows.set("residualNorm", current.residualNorm());
    }
    run.recorded.forEach(rows::set);
  }

  private Progress progress(boolean withMemory) {
    return new Progress(
        method.toString(),
        stepper.x(),
        run.origin.firstStart(),
        rows,
        run.counts(),
        run.referenceNorm,
        withMemory ? stepper.save() : Map.of());
  }

  private Result result(Status status, String message) {
    if (checkpoint != null && finite()) {
      checkpoint.save(progress(true), run::note);
    }
    measurer.constraintState().ifPresent(run::attach);
    return new PlainResult(
        new Report(
            run.problem(),
            method.name(),
            status,
            message,
            measurer.userGradient(),
            tests.readings(current),
            List.copyOf(run.notes),
            List.copyOf(run.details),
            progress(settings.role() == Role.ALONE)));
  }

  /** Stands for a method that halted before it had a value. */
  private record Unstarted(double[] x, Halt halt) implements Stepper {
    @Override
    public void step() {
      throw halt;
    }

    @Override
    public double value() {
      return Double.NaN;
    }
  }
}
