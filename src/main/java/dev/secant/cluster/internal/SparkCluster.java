package dev.secant.cluster.internal;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.spark.Connections;
import dev.secant.problem.internal.Points;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link Cluster}.
 *
 * @param context the user's own, if any
 * @param parts 0 for one for each slot
 */
public record SparkCluster(
    String master, Map<String, String> settings, @Nullable Object context, int parts)
    implements Cluster {

  public static SparkCluster of(String master) {
    requireSpark();
    if (master.isBlank()) {
      throw new IllegalArgumentException(
          "The master is blank; give one such as \"local[2]\" or \"spark://host:7077\".");
    }
    return new SparkCluster(master, Map.of(), null, 0);
  }

  public static SparkCluster around(Object context) {
    requireSpark();
    return new SparkCluster(Connections.masterOf(context), Map.of(), context, 0);
  }

  public static SparkCluster of(Cluster cluster) {
    if (cluster instanceof SparkCluster spark) {
      return spark;
    }
    throw new IllegalArgumentException("Make a cluster with spark(...).");
  }

  private static void requireSpark() {
    ClassLoader loader = SparkCluster.class.getClassLoader();
    // The second stands for Spark's own dependencies, which Secant is compiled without.
    for (String name : List.of("spark/SparkContext", "hadoop/conf/Configuration")) {
      if (loader.getResource("org/apache/" + name + ".class") == null) {
        throw new IllegalStateException(
            "Spark is not on the class path. Add --spark to secant run, lab or install, and restart"
                + " the kernel. A project of your own needs org.apache.spark:spark-core_2.13.");
      }
    }
  }

  @Override
  public Cluster setting(String property, String value) {
    if (context != null) {
      throw new IllegalArgumentException(
          "A running context cannot honour setting(...). Set " + property + " when you create it.");
    }
    if (!property.startsWith("spark.")) {
      throw new IllegalArgumentException(
          "\"" + property + "\" is not a Spark property; their names begin with \"spark.\".");
    }
    Map<String, String> more = new HashMap<>(settings);
    more.put(property, value);
    return new SparkCluster(master, Map.copyOf(more), null, parts);
  }

  @Override
  public Cluster partitions(int count) {
    return new SparkCluster(master, settings, context, Points.requirePositive("partitions", count));
  }

  /** Connects, unless that has been done. */
  public Engine engine() {
    return context == null ? Connections.open(master, settings) : Connections.adopt(context);
  }

  /** As {@link Engine#each}. What cannot be serialized is refused before anything connects. */
  public <R> void each(String subject, List<Task<R>> tasks, BiConsumer<Integer, R> receiver) {
    if (!tasks.isEmpty()) {
      Serialized<List<Task<R>>> serialized = Serialized.of(subject, tasks);
      engine().each(serialized, tasks.size(), receiver);
    }
  }

  /** The number of parts to split this number of items into. */
  public int partsOf(long items) {
    return (int) Math.max(1, Math.min(items, parts > 0 ? parts : engine().slots()));
  }

  /** Refuses {@code partitions} for work that comes in parts already. */
  public SparkCluster requireNoPartitions(String reason) {
    if (parts > 0) {
      throw new IllegalArgumentException(reason + ", so it cannot honour partitions(...).");
    }
    return this;
  }

  /**
   * Shards that are sent when they are first used, and again if that is after their release or the
   * end of the connection. The makers are asked for one at a time, to save the driver's memory.
   */
  public <S> Shards<S> distribute(String subject, int count, IntFunction<Task<S>> makers) {
    return new Shards<>() {
      private @Nullable Engine holder;
      private @Nullable Shards<S> held;

      @Override
      public synchronized <R> List<R> map(Pass<S, R> pass, double[] point) {
        if (held == null || holder == null || !holder.isOpen()) {
          List<Serialized<Task<S>>> serialized = new ArrayList<>();
          for (int part = 0; part < count; part++) {
            serialized.add(Serialized.of(subject, makers.apply(part)));
          }
          holder = engine();
          held = holder.hold(serialized);
        }
        return held.map(pass, point);
      }

      @Override
      public synchronized void release() {
        if (held != null) {
          held.release();
          held = null;
        }
      }
    };
  }

  @Override
  public void close() {
    if (context == null) {
      Connections.close(master, settings);
    }
  }

  @Override
  public String toString() {
    return "Spark at " + master;
  }
}
