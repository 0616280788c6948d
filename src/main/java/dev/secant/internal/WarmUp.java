package dev.secant.internal;

import dev.secant.run.internal.Driver;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Runs small problems, so that the JIT compiler has compiled the solvers before a user's problem
 * comes. Their results are dropped, and their runs have no progress display and no last result.
 */
public final class WarmUp {
  /** Several times what the largest problem needs, so that no other thread runs out of memory. */
  private static final long SPARE_BYTES = 400L << 20;

  private static final WarmUp SHARED = new WarmUp(WarmUpProblems.all());

  private final Lock lock = new ReentrantLock();
  private final Queue<Runnable> remaining;

  /** Takes the steps, most valuable first. An interrupted step is started again later. */
  public WarmUp(List<Runnable> steps) {
    remaining = new ArrayDeque<>(steps);
  }

  /** The warm-up of this JVM. */
  public static WarmUp shared() {
    return SHARED;
  }

  /** Runs the steps that remain, unless this thread is interrupted, which it then stays. */
  public void finish() {
    while (!Thread.currentThread().isInterrupted() && step()) {}
  }

  /** Runs the next step, and returns whether another remains. */
  public boolean step() {
    try {
      lock.lockInterruptibly();
    } catch (InterruptedException stop) {
      Thread.currentThread().interrupt();
      return true;
    }
    try {
      Runtime heap = Runtime.getRuntime();
      if (heap.maxMemory() - heap.totalMemory() + heap.freeMemory() < SPARE_BYTES) {
        return false;
      }
      Runnable step = remaining.peek();
      if (step != null && completes(step)) {
        remaining.remove();
      }
      return !remaining.isEmpty();
    } finally {
      lock.unlock();
    }
  }

  private static boolean completes(Runnable step) {
    try {
      Driver.inBackground(step);
    } catch (RuntimeException failure) {
      if (!Thread.currentThread().isInterrupted()) {
        throw failure;
      }
    }
    return !Thread.currentThread().isInterrupted();
  }
}
