package dev.secant.study.internal;

import java.util.List;
import java.util.function.BiConsumer;

/** A place where runs execute. */
public interface Executor {
  /**
   * Runs the jobs in any order, and hands each outcome over on the calling thread as soon as it is
   * known. An interrupt ends it early, with the thread's flag set; a run that was cut short is not
   * handed over. If the receiver throws, the remaining runs are stopped.
   */
  void execute(List<Job> jobs, BiConsumer<Job, Ending> receiver);
}
