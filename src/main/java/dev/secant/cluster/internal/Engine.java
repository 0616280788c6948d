package dev.secant.cluster.internal;

import java.util.List;
import java.util.function.BiConsumer;

/**
 * A connection to executors. An interrupt cancels the job and throws CancellationException, with
 * the thread's flag set. What a task throws is thrown here; a lost executor's tasks run again.
 */
public interface Engine {
  /** The number of tasks that can run at once. */
  int slots();

  /** Whether it still takes work. */
  boolean isOpen();

  /** Runs each task, and hands its position and result over on this thread as soon as it ends. */
  <R> void each(Serialized<List<Task<R>>> tasks, int count, BiConsumer<Integer, R> receiver);

  /** Has each shard made on an executor and kept there. */
  <S> Shards<S> hold(List<Serialized<Task<S>>> makers);
}
