package dev.secant.kernel.jupyter;

import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import jdk.jshell.spi.SPIResolutionException;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run the cells' code. They keep two things that IJava drops: the exception that a
 * statement threw, with its causes, and whether an interrupted statement has ended yet.
 */
final class CellThreads extends ThreadPoolExecutor {
  private static final long STACK_BYTES = 16L << 20;

  /** One statement's execution. */
  private static final class Execution {
    final CountDownLatch ended = new CountDownLatch(1);
    volatile boolean started;
    volatile @Nullable Throwable thrown;
  }

  private volatile Execution latest = new Execution();

  private final HeapReserve reserve;

  CellThreads(HeapReserve reserve) {
    super(
        0,
        Integer.MAX_VALUE,
        1,
        TimeUnit.HOURS,
        new SynchronousQueue<>(),
        task -> new Thread(null, task, "secant-cell", STACK_BYTES));
    this.reserve = reserve;
  }

  @Override
  public <T> Future<T> submit(Callable<T> statement) {
    Execution execution = new Execution();
    latest = execution;
    return super.submit(
        () -> {
          execution.started = true;
          try {
            return withReserve(statement);
          } catch (InvocationTargetException e) {
            Throwable thrown = e.getCause();
            if (thrown == null || thrown instanceof SPIResolutionException) {
              throw e;
            }
            execution.thrown = thrown;
            latest = execution; // A statement that called eval has submitted later ones.
            throw new InvocationTargetException(withAllFrames(thrown));
          } catch (OutOfMemoryError e) {
            // In a full heap, there was no memory to wrap it in.
            execution.thrown = e;
            throw e;
          } finally {
            execution.ended.countDown();
          }
        });
  }

  private <T> T withReserve(Callable<T> statement) throws Exception {
    reserve.acquire();
    try {
      T value = statement.call();
      reserve.releaseIfPartial();
      return value;
    } catch (Exception | Error e) {
      reserve.release();
      throw e;
    }
  }

  /** What the latest statement threw. */
  Optional<Throwable> thrown() {
    return Optional.ofNullable(latest.thrown);
  }

  /** Waits for the latest statement to end, and says whether it did. */
  boolean awaitEnd(long milliseconds) {
    Execution execution = latest;
    try {
      return !execution.started || execution.ended.await(milliseconds, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /**
   * JShell maps the frames of one exception to lines of snippets, and IJava passes it no causes. So
   * the frames of the whole chain are joined in one exception, which {@link Tracebacks} takes
   * apart.
   */
  private static Throwable withAllFrames(Throwable thrown) {
    Throwable carrier = new Throwable();
    carrier.setStackTrace(
        Tracebacks.chain(thrown).stream()
            .flatMap(link -> Arrays.stream(link.getStackTrace()))
            .toArray(StackTraceElement[]::new));
    return carrier;
  }
}
