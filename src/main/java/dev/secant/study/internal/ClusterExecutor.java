package dev.secant.study.internal;

import dev.secant.cluster.internal.SparkCluster;
import dev.secant.cluster.internal.Task;
import dev.secant.run.Result;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;

/** Runs each job as one task of a cluster. */
public record ClusterExecutor(SparkCluster site) implements Executor {
  @Override
  public void execute(List<Job> jobs, BiConsumer<Job, Ending> receiver) {
    try {
      site.each(
          "The sweep",
          jobs.stream().map(job -> task(job.work())).toList(),
          (index, outcome) -> {
            if (!outcome.interrupted()) {
              receiver.accept(jobs.get(index), outcome);
            }
          });
    } catch (CancellationException cancelled) {
      if (!Thread.currentThread().isInterrupted()) {
        throw cancelled;
      }
    }
  }

  private static Task<Ending> task(Task<Result> work) {
    return () -> Ending.of(work);
  }
}
