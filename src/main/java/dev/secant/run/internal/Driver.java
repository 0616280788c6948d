package dev.secant.run.internal;

import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.problem.Problem;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.run.Method;
import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Settings.Role;
import java.util.concurrent.CancellationException;
import java.util.function.Function;

/** Runs any method on any problem: checks the settings, then hands over to a {@link Loop}. */
public final class Driver {
  /** A solve inside a user's function is part of the outer solve, and shows nothing. */
  private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);

  private Driver() {}

  /** Runs until one of the settings' stops holds or the method halts. */
  public static <P extends Problem> Result run(P problem, Method<P> method, Settings settings) {
    return run(problem, method, settings, result -> result);
  }

  /** The same, for a sentence whose result says more than the plain one. */
  public static <P extends Problem, R extends Result> R run(
      P problem, Method<P> method, Settings settings, Function<Result, R> enrich) {
    if (Thread.currentThread().isInterrupted()) {
      // This ends the rest of an interrupted cell, and keeps its last result.
      throw new CancellationException("This thread was interrupted, so no new run starts on it.");
    }
    if (!method.supportsConstraints() && Constraints.arePresent(problem)) {
      throw new IllegalArgumentException(
          method.name()
              + " cannot honour subjectTo(...). Leave out with(...) to get a method that can.");
    }
    if (settings.bounds() != null && !method.supportsBounds()) {
      throw new IllegalArgumentException(
          method.name()
              + " cannot honour within(...). Leave out with(...) to get a method that can.");
    }
    boolean inside = INSIDE.get();
    Settings placed = inside ? settings.withRole(Role.BACKGROUND) : settings;
    int threads = settings.threads() > 0 ? settings.threads() : Parallel.threads();
    INSIDE.set(true);
    try {
      return Parallel.withThreads(threads, () -> drive(problem, method, placed, enrich));
    } finally {
      INSIDE.set(inside);
    }
  }

  /** Does some work whose runs show no progress and do not become the last result. */
  public static void inBackground(Runnable work) {
    boolean inside = INSIDE.get();
    INSIDE.set(true);
    try {
      work.run();
    } finally {
      INSIDE.set(inside);
    }
  }

  private static <P extends Problem, R extends Result> R drive(
      P problem, Method<P> method, Settings settings, Function<Result, R> enrich) {
    String title = method.name() + " on " + problem.name();
    boolean shown = settings.role() != Role.BACKGROUND;
    Origin origin = Origin.of(problem, settings);
    RunContext<P> run = new RunContext<>(problem, title, origin, settings);
    Session.Watcher watcher = shown ? Session.watcher(title) : null;
    Session.enter(run);
    boolean interrupted = false;
    try {
      if (shown) {
        Session.remember(null); // Frees the last method's memory for this one.
      }
      Result plain = new Loop<>(run, method, settings, watcher).run();
      interrupted = plain.status() == Status.INTERRUPTED;
      R result = enrich.apply(plain);
      // Not after an exception: if this thread was stopped, a worker may still be writing.
      run.workArrays().release();
      if (shown) {
        Session.remember(result);
      }
      return result;
    } finally {
      if (watcher != null) {
        watcher.close();
      }
      Session.leave(run);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
