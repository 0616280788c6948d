package dev.secant.linalg.internal.parallel;

import org.jspecify.annotations.Nullable;

/**
 * A check for interruption that parallel tasks may call. The check itself runs only on the thread
 * that created this object. Once it has thrown there, the same exception ends the other tasks.
 */
public final class SharedPoll implements Runnable {
  private final Thread owner = Thread.currentThread();
  private final Runnable poll;
  private volatile @Nullable RuntimeException thrown;

  public SharedPoll(Runnable poll) {
    this.poll = poll;
  }

  @Override
  public void run() {
    if (Thread.currentThread() == owner) {
      try {
        poll.run();
      } catch (RuntimeException exception) {
        thrown = exception;
      }
    }
    RuntimeException exception = thrown;
    if (exception != null) {
      throw exception;
    }
  }
}
