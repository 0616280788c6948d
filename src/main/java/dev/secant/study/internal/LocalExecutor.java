package dev.secant.study.internal;

import dev.secant.cluster.internal.Task;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.run.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;

/**
 * Runs jobs on threads of this JVM.
 *
 * @param threads the threads in all, or 0 for as many as the caller may use
 * @param atOnce the most runs at a time
 */
public record LocalExecutor(int threads, int atOnce) implements Executor {
  public static final LocalExecutor ALL_CORES = new LocalExecutor(0, Integer.MAX_VALUE);

  private static final long PATIENCE_MILLIS = 500;

  private record Ended(Job job, Ending outcome, boolean cutShort) {}

  @Override
  public void execute(List<Job> jobs, BiConsumer<Job, Ending> receiver) {
    int total = threads > 0 ? threads : Parallel.threads();
    int count = Math.min(jobs.size(), Math.min(total, atOnce));
    Queue<Job> waiting = new ConcurrentLinkedQueue<>(jobs);
    BlockingQueue<Ended> ended = new LinkedBlockingQueue<>();
    List<Thread> workers = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      Thread worker = new Thread(() -> serve(waiting, ended, total / count), "secant-sweep-" + k);
      worker.setDaemon(true);
      worker.start();
      workers.add(worker);
    }
    boolean interrupted = false;
    try {
      for (int left = jobs.size(); left > 0 && !interrupted; left--) {
        Ended next = ended.take();
        interrupted = next.cutShort();
        if (!interrupted) {
          receiver.accept(next.job(), next.outcome());
        }
      }
    } catch (InterruptedException stop) {
      interrupted = true;
    } finally {
      waiting.clear();
      interrupted |= stop(workers);
    }
    for (Ended late : ended) {
      if (!late.cutShort()) {
        receiver.accept(late.job(), late.outcome());
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static void serve(Queue<Job> waiting, Queue<Ended> ended, int threads) {
    for (Job job = waiting.poll(); job != null; job = waiting.poll()) {
      Task<Result> work = job.work();
      Ending outcome;
      try {
        outcome = Parallel.withThreads(threads, () -> Ending.of(work));
      } catch (Throwable unforeseen) {
        outcome = Ending.error(unforeseen); // The caller waits for every job.
      }
      boolean cutShort =
          outcome.interrupted() || (outcome.threw() && Thread.currentThread().isInterrupted());
      ended.add(new Ended(job, outcome, cutShort));
      if (cutShort) {
        return;
      }
    }
  }

  /** Returns whether this thread was interrupted while it waited. */
  private static boolean stop(List<Thread> workers) {
    workers.forEach(Thread::interrupt);
    long deadline = System.currentTimeMillis() + PATIENCE_MILLIS;
    try {
      for (Thread worker : workers) {
        worker.join(Math.max(1, deadline - System.currentTimeMillis()));
      }
      return false;
    } catch (InterruptedException again) {
      return true;
    }
  }
}
