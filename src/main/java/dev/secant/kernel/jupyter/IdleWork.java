package dev.secant.kernel.jupyter;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A thread that works only while the kernel is idle, and ends when its work is done. */
final class IdleWork {
  /** Longer than the gaps between the cells of "Run All", in which nothing should start. */
  private static final long IDLE_NANOS = 300_000_000;

  private final BooleanSupplier busy;
  private @Nullable Thread thread;
  private final AtomicInteger requests = new AtomicInteger();
  private volatile long idleSince = System.nanoTime();

  /** {@code busy} tells of work that outlasts its request, such as an interrupted cell's code. */
  IdleWork(BooleanSupplier busy) {
    this.busy = busy;
  }

  /**
   * Starts the work. A job that throws is dropped, since a user who meets its fault is told then.
   *
   * @param exclusive short tasks on state that requests share, so that a request waits for one to
   *     end
   * @param interruptible jobs that a request interrupts; each is called until it returns false
   */
  synchronized Thread start(List<Runnable> exclusive, List<BooleanSupplier> interruptible) {
    thread = new Thread(() -> work(exclusive, interruptible), "secant-idle");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Stops the work until the matching {@link #endRequest}. */
  void beginRequest() {
    requests.incrementAndGet();
    synchronized (this) {
      if (thread != null) {
        thread.interrupt();
      }
    }
  }

  void endRequest() {
    idleSince = System.nanoTime();
    requests.decrementAndGet();
  }

  private void work(List<Runnable> exclusive, List<BooleanSupplier> interruptible) {
    for (Runnable task : exclusive) {
      synchronized (this) {
        awaitIdle();
        attempt(
            () -> {
              task.run();
              return false;
            });
      }
    }
    for (BooleanSupplier job : interruptible) {
      do {
        awaitIdle();
      } while (attempt(job));
    }
  }

  private static boolean attempt(BooleanSupplier job) {
    try {
      return job.getAsBoolean();
    } catch (RuntimeException | Error failure) {
      return false;
    }
  }

  private synchronized void awaitIdle() {
    while (requests.get() > 0
        || System.nanoTime() - idleSince < IDLE_NANOS
        || busy.getAsBoolean()) {
      try {
        wait(IDLE_NANOS / 3_000_000);
      } catch (InterruptedException request) {
        // The loop's condition sees it.
      }
    }
    Thread.interrupted();
  }
}
