package dev.secant.cluster.internal.spark;

import dev.secant.cluster.internal.Engine;
import dev.secant.cluster.internal.Serialized;
import dev.secant.cluster.internal.Shards;
import dev.secant.cluster.internal.Task;
import dev.secant.cluster.internal.spark.SparkTask.Reply;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/** Runs tasks and passes as Spark jobs with one item in each partition. */
final class SparkEngine implements Engine {
  private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";

  /** A shorter point is sent in the job's function, which Spark broadcasts anyway. */
  private static final int MIN_BROADCAST_LENGTH = 8192;

  private final JavaSparkContext context;
  private final int threads;

  SparkEngine(SparkContext context) {
    this.context = new JavaSparkContext(context);
    threads = (int) Math.max(1, context.getConf().getDouble("spark.task.cpus", 1));
  }

  /** A value that each executor deserializes once, for all its tasks. */
  private static final class Shared<T> implements Serializable {
    private static final long serialVersionUID = 1;

    private final Serialized<T> serialized;
    private transient @Nullable T opened;

    Shared(Serialized<T> serialized) {
      this.serialized = serialized;
    }

    synchronized T get() {
      if (opened == null) {
        opened = serialized.open();
      }
      return opened;
    }
  }

  /**
   * A shard in Spark's cache. Its source is a broadcast, since the data of a parallelized list
   * would be sent again with every task. Compiled code cannot move, so a copy makes its shard
   * again.
   */
  private static final class CachedShard<S> implements Serializable {
    private static final long serialVersionUID = 1;

    private final Broadcast<Serialized<Task<S>>> source;
    private transient @Nullable S shard;

    CachedShard(Broadcast<Serialized<Task<S>>> source) {
      this.source = source;
    }

    /** Makes the shard before Spark estimates its size. */
    static <S> CachedShard<S> made(Broadcast<Serialized<Task<S>>> source) {
      CachedShard<S> kept = new CachedShard<>(source);
      try {
        kept.get();
      } catch (RuntimeException | Error thrown) {
        return kept; // The pass throws the same exception, and reports it.
      }
      return kept;
    }

    synchronized S get() {
      if (shard == null) {
        shard = source.value().open().get();
      }
      return shard;
    }
  }

  @Override
  public int slots() {
    return Math.max(1, context.defaultParallelism() / threads);
  }

  @Override
  public boolean isOpen() {
    return !context.sc().isStopped();
  }

  void stop() {
    context.stop();
  }

  @Override
  public <R> void each(
      Serialized<List<Task<R>>> tasks, int count, BiConsumer<Integer, R> receiver) {
    Broadcast<Shared<List<Task<R>>>> all = context.broadcast(new Shared<>(tasks));
    try {
      JavaRDD<Integer> numbers =
          context.parallelize(IntStream.range(0, count).boxed().toList(), count);
      run(numbers, number -> all.value().get().get(number).get(), receiver);
    } finally {
      destroy(all);
    }
  }

  @Override
  public <S> Shards<S> hold(List<Serialized<Task<S>>> makers) {
    List<Broadcast<Serialized<Task<S>>>> sources = makers.stream().map(context::broadcast).toList();
    JavaRDD<CachedShard<S>> kept =
        context.parallelize(sources, sources.size()).map(CachedShard::made).cache();
    return new Shards<>() {
      @Override
      public <R> List<R> map(Pass<S, R> pass, double[] point) {
        return pass(kept, pass, point.clone());
      }

      @Override
      public void release() {
        if (isOpen()) {
          uninterruptibly(() -> kept.unpersist(false));
          sources.forEach(SparkEngine.this::destroy);
        }
      }
    };
  }

  private <S, R> List<R> pass(
      JavaRDD<CachedShard<S>> kept, Shards.Pass<S, R> pass, double[] point) {
    Map<Integer, R> results = new TreeMap<>();
    if (point.length < MIN_BROADCAST_LENGTH) {
      run(kept, shard -> pass.over(shard.get(), point), results::put);
    } else {
      Broadcast<double[]> shared = context.broadcast(point);
      try {
        run(kept, shard -> pass.over(shard.get(), shared.value()), results::put);
      } finally {
        destroy(shared);
      }
    }
    return List.copyOf(results.values());
  }

  private record Ended<R>(int partition, Serialized<Reply<R>> reply) {}

  private <T, R> void run(
      JavaRDD<T> items, SparkTask.Body<T, R> body, BiConsumer<Integer, R> receiver) {
    BlockingQueue<Ended<R>> ended = new LinkedBlockingQueue<>();
    FutureAction<BoxedUnit> job = submit(items, new SparkTask<>(body, threads), ended);
    int left = items.getNumPartitions();
    try {
      while (left > 0) {
        boolean over = job.isCompleted();
        Ended<R> next = ended.poll(100, TimeUnit.MILLISECONDS);
        if (next != null) {
          left--;
          receiver.accept(next.partition(), next.reply().open().get());
        } else if (over) {
          Throwable cause = job.value().get().failed().get();
          throw new IllegalStateException("Spark gave up the job: " + firstLine(cause), cause);
        }
      }
    } catch (InterruptedException interrupt) {
      List<Ended<R>> late = new ArrayList<>();
      ended.drainTo(late);
      late.forEach(next -> receiver.accept(next.partition(), next.reply().open().get()));
      throw cancellation(interrupt);
    } finally {
      if (left > 0 && isOpen()) {
        uninterruptibly(job::cancel);
      }
    }
  }

  private <T, R> FutureAction<BoxedUnit> submit(
      JavaRDD<T> items, SparkTask<T, R> task, BlockingQueue<Ended<R>> ended) {
    if (Thread.interrupted()) {
      throw cancellation(new InterruptedException());
    }
    List<Object> all =
        new ArrayList<>(IntStream.range(0, items.getNumPartitions()).boxed().toList());
    String before = context.getLocalProperty(INTERRUPT_ON_CANCEL);
    context.setLocalProperty(INTERRUPT_ON_CANCEL, "true");
    try {
      return context
          .sc()
          .<T, Serialized<Reply<R>>, BoxedUnit>submitJob(
              items.rdd(),
              task,
              CollectionConverters.asScala(all).toIndexedSeq(),
              (partition, reply) -> {
                ended.add(new Ended<>((Integer) partition, reply));
                return BoxedUnit.UNIT;
              },
              () -> BoxedUnit.UNIT);
    } finally {
      context.setLocalProperty(INTERRUPT_ON_CANCEL, before);
    }
  }

  private void destroy(Broadcast<?> broadcast) {
    if (isOpen()) {
      uninterruptibly(broadcast::destroy);
    }
  }

  /** Spark's own waits fail on an interrupted thread, which must still clean up. */
  private static void uninterruptibly(Runnable cleanup) {
    boolean interrupted = Thread.interrupted();
    try {
      cleanup.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static CancellationException cancellation(InterruptedException interrupt) {
    Thread.currentThread().interrupt();
    CancellationException cancelled = new CancellationException("The job was interrupted.");
    cancelled.initCause(interrupt);
    return cancelled;
  }

  static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }
}
