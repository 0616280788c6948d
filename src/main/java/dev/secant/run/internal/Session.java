package dev.secant.run.internal;

import dev.secant.run.Iterate;
import dev.secant.run.Result;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a notebook needs to know about the runs of this JVM: to watch them, and to stop them. */
public final class Session {
  private static final Set<RunContext<?>> ACTIVE = ConcurrentHashMap.newKeySet();
  private static volatile @Nullable Function<String, Watcher> watchers;
  private static volatile @Nullable Result last;

  /** Follows one run, on that run's thread. */
  public interface Watcher {
    /** Sees every iterate, so it must be cheap. */
    void update(Iterate iterate);

    /** Called once, however the run ends. */
    void close();
  }

  private Session() {}

  /** Gives every later run in the foreground a watcher, made from its title; null for none. */
  public static void watchWith(@Nullable Function<String, Watcher> factory) {
    watchers = factory;
  }

  /** The result of the latest run in the foreground, an interrupted one included. */
  public static Optional<Result> lastResult() {
    return Optional.ofNullable(last);
  }

  /** Whether any run is in progress. */
  public static boolean isBusy() {
    return !ACTIVE.isEmpty();
  }

  /** Asks every run to end, and waits up to a second for their results. */
  public static void interruptAll() {
    Set<RunContext<?>> running = Set.copyOf(ACTIVE);
    running.forEach(RunContext::interrupt);
    long began = System.nanoTime();
    while (running.stream().anyMatch(ACTIVE::contains) && System.nanoTime() - began < 1e9) {
      LockSupport.parkNanos(2_000_000);
    }
  }

  static @Nullable Watcher watcher(String title) {
    Function<String, Watcher> factory = watchers;
    return factory == null ? null : factory.apply(title);
  }

  static void enter(RunContext<?> run) {
    ACTIVE.add(run);
  }

  static void leave(RunContext<?> run) {
    ACTIVE.remove(run);
  }

  /** Sets the last result; a sentence calls it again once it has wrapped the driver's. */
  public static void remember(@Nullable Result result) {
    last = result;
  }
}
