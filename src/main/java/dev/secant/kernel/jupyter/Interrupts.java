package dev.secant.kernel.jupyter;

import dev.secant.run.Result;
import dev.secant.run.Status;
import dev.secant.run.internal.Session;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Stops a cell and its runs, and reports which result was kept. */
final class Interrupts {
  /** Short enough for the cell to end within a second. */
  private static final long GRACE_MILLISECONDS = 700;

  private static final String LAST_RESULT_HINT = "lastResult() holds the best point so far.";

  private final CellThreads threads;
  private final Consumer<Result> display;
  private volatile boolean requested;
  private boolean runIsEnding;
  // Weak, since a result can hold gigabytes that the next run needs.
  private WeakReference<Result> beforeCell = new WeakReference<>(null);

  Interrupts(CellThreads threads, Consumer<Result> display) {
    this.threads = threads;
    this.display = display;
  }

  /** Called on Jupyter's control thread. {@code abandonCell} interrupts the cell's thread. */
  void request(Runnable abandonCell) {
    requested = true;
    abandonCell.run();
    Session.interruptAll(); // The user's code may clear the interrupt flag.
  }

  boolean isRequested() {
    return requested;
  }

  /** Waits for a run that an earlier cell left ending, unless the user interrupts again. */
  void beginCell() {
    requested = false;
    while (runIsEnding && Session.isBusy() && !requested) {
      LockSupport.parkNanos(5_000_000);
    }
    runIsEnding = false;
    beforeCell = new WeakReference<>(Session.lastResult().orElse(null));
  }

  /** Waits briefly for the cell's code to end, shows its best point, and describes the state. */
  CellFailure report() {
    boolean ended = threads.awaitEnd(GRACE_MILLISECONDS);
    if (!ended && Session.isBusy()) {
      runIsEnding = true;
      return failure(
          "the run stops as soon as your function returns, and the next cell waits for that.",
          List.of("Then " + LAST_RESULT_HINT, "Interrupt again to stop waiting."));
    }
    Optional<Result> best =
        Session.lastResult()
            .filter(result -> result.status() == Status.INTERRUPTED)
            .filter(result -> !result.equals(beforeCell.get()));
    best.ifPresent(display);
    String message = best.isPresent() ? LAST_RESULT_HINT : "the rest of the cell was not run.";
    if (ended) {
      return failure(message, List.of());
    }
    return failure(
        message,
        List.of(
            "The cell's own code is still running, as it does not check Thread.interrupted().",
            "Other cells can run meanwhile. To end it, restart the kernel."));
  }

  private static CellFailure failure(String message, List<String> details) {
    return new CellFailure("Interrupted", message, details);
  }
}
