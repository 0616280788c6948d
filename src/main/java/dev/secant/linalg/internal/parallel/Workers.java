package dev.secant.linalg.internal.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Daemon threads that help with loops. The caller works too and uses only idle workers, so solves
 * that run at once never wait for each other. A fork-join pool parks at once, and waking it takes
 * as long as many of our loops; these workers spin briefly first.
 */
final class Workers {
  /** How long a thread without work spins before it parks. */
  private static final long SPIN_NANOS = 60_000;

  private static final Worker[] WORKERS =
      IntStream.range(1, Runtime.getRuntime().availableProcessors())
          .mapToObj(Worker::started)
          .toArray(Worker[]::new);

  private Workers() {}

  static void run(int count, IntConsumer task, int helpers) {
    Job job = new Job(count, task);
    int accepted = 0;
    for (int i = 0; i < WORKERS.length && accepted < helpers; i++) {
      if (WORKERS[i].offer(job)) {
        accepted++;
      }
    }
    job.work();
    job.await();
  }

  private static void pause(long since) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      Thread.onSpinWait();
    } else {
      LockSupport.park();
    }
  }

  private static final class Job {
    private final int count;
    private final IntConsumer task;
    private final Thread caller = Thread.currentThread();
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger ended = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    Job(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
    }

    void work() {
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            task.accept(i);
          }
        } catch (Throwable thrown) {
          failure.compareAndSet(null, thrown);
        }
        if (ended.incrementAndGet() == count && Thread.currentThread() != caller) {
          LockSupport.unpark(caller);
        }
      }
    }

    boolean allStarted() {
      return next.get() >= count;
    }

    void await() {
      long since = System.nanoTime();
      while (ended.get() < count) {
        pause(since);
      }
      Throwable thrown = failure.get();
      if (thrown instanceof RuntimeException exception) {
        throw exception;
      } else if (thrown instanceof Error error) {
        throw error;
      } else if (thrown != null) {
        throw new IllegalStateException(thrown);
      }
    }
  }

  private static final class Worker extends Thread {
    private final AtomicReference<Job> assigned = new AtomicReference<>();
    private volatile boolean working;

    static Worker started(int number) {
      Worker worker = new Worker();
      worker.setName("secant-worker-" + number);
      worker.setDaemon(true);
      worker.start();
      return worker;
    }

    boolean offer(Job job) {
      Job waiting = assigned.get();
      // A job that ended before this worker woke up does not make it busy.
      boolean idle = waiting == null || (!working && waiting.allStarted());
      if (idle && assigned.compareAndSet(waiting, job)) {
        LockSupport.unpark(this);
        return true;
      }
      return false;
    }

    @Override
    public void run() {
      Parallel.withThreads(1, this::serve);
    }

    private Void serve() {
      long since = System.nanoTime();
      while (true) {
        if (runAssigned()) {
          since = System.nanoTime();
        } else {
          Thread.interrupted(); // A flag left by a task would turn parking into spinning.
          pause(since);
        }
      }
    }

    private boolean runAssigned() {
      Job job = assigned.get();
      if (job == null) {
        return false;
      }
      working = true;
      job.work();
      working = false;
      assigned.compareAndSet(job, null);
      return true;
    }
  }
}
