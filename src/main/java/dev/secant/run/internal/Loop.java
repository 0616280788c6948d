package dev.secant.run.internal;

import dev.secant.problem.Objective;
import dev.secant.problem.Problem;
import dev.secant.run.Halt;
import dev.secant.run.Iterate;
import dev.secant.run.Method;
import dev.secant.run.Observer;
import dev.secant.run.Reading;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.Stepper;
import dev.secant.run.internal.Settings.Role;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The loop of one run: step, measure, record, test. */
final class Loop<P extends Problem> {
  /** The iterations that a patient test waits; near a singular minimum it would wait for ever. */
  private static final int PATIENCE = 1000;

  private final RunContext<P> run;
  private final Method<P> method;
  private final Settings settings;
  private final Session.@Nullable Watcher watcher;
  private final Stepper stepper;
  private final Measurer measurer;
  private final StopTests tests;
  private final HistoryBuilder rows;
  private final @Nullable Checkpoint checkpoint;
  private Iterate current;
  private int waited;

  Loop(RunContext<P> run, Method<P> method, Settings settings, Session.@Nullable Watcher watcher) {
    this.run = run;
    this.method = method;
    this.settings = settings;
    this.watcher = watcher;
    tests = new StopTests(run);
    stepper = startMethod(run, method, tests, run.origin.x());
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

  private static <P extends Problem> Stepper startMethod(
      RunContext<P> run, Method<P> method, StopTests tests, double[] start) {
    try {
      Stepper started = method.start(run);
      tests.refuseInapplicable(method.name(), started);
      return started;
    } catch (Halt halt) {
      return new Unstarted(start, halt);
    }
  }

  Result run() {
    try {
      if (stepper instanceof Unstarted unstarted) {
        throw unstarted.halt();
      }
      while (true) {
        tests.requireFinite(current, stepper);
        Optional<Reading> passed = confirmedTest();
        publish();
        if (passed.isPresent()) {
          return converged(passed.get());
        }
        tests.requireBudget(current);
        step();
      }
    } catch (Halt halt) {
      return halted(halt);
    }
  }

  private void step() {
    measurer.expire();
    run.budgeted = true;
    try {
      run.poll();
      stepper.step();
    } catch (RuntimeException thrown) {
      throw run.explain(thrown, rows.size());
    } finally {
      run.budgeted = false;
    }
    rows.addRow();
    remeasure();
  }

  private Optional<Reading> confirmedTest() {
    if (tests.passed(current, this::waits).isEmpty()) {
      return Optional.empty();
    }
    stepper.confirm();
    remeasure();
    return tests.passed(current, () -> false);
  }

  private boolean waits() {
    if (!measurer.looksFarFromLeast()) {
      return false;
    }
    if (++waited <= PATIENCE) {
      return true;
    }
    run.note(
        "The value was still falling, so the minimum may be singular or far away."
            + " Go on with .from(result.x()).");
    return false;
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
    stepper.finish();
    remeasure();
    boolean usable = !interrupted && halt.status() != Status.UNBOUNDED && finite();
    Optional<Reading> passed = usable ? lastTest(halt.status()) : Optional.empty();
    return passed.map(this::converged).orElseGet(() -> result(halt.status(), halt.getMessage()));
  }

  /** A patient test may have held for a while. A failed step far from the least value is no end. */
  private Optional<Reading> lastTest(Status status) {
    boolean failed = status == Status.STEP_FAILED;
    Optional<Reading> passed = tests.passed(current, () -> failed && measurer.looksFarFromLeast());
    if (passed.isEmpty()
        && (failed || status == Status.ROUNDING_LIMIT)
        && tests.hasDefaultTest()
        && run.problem() instanceof Objective objective) {
      Reading reading =
          BackwardError.at(run, objective, stepper.x(), stepper.gradient().orElseThrow());
      tests.show(reading);
      remeasure();
      return Optional.of(reading).filter(Reading::holds);
    }
    return passed;
  }

  private boolean finite() {
    return Double.isFinite(current.value())
        && (stepper.gradient().isEmpty() || Double.isFinite(current.gradientNorm()));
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
    return new PlainResult(
        new Report(
            run.problem(),
            method.name(),
            status,
            message,
            stepper.gradient().orElse(new double[0]),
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
