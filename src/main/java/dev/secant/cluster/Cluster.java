package dev.secant.cluster;

import dev.secant.cluster.internal.SparkCluster;

/**
 * A Spark cluster, for the {@code on} of a sweep, a comparison, a sum or a fit. It is an immutable
 * value, and connects when a sentence first runs on it. Spark allows one connection in a JVM, so
 * equal clusters share it, and running on another cluster ends it.
 */
public interface Cluster extends AutoCloseable {
  /** The cluster of a master, such as "local[2]" or "spark://host:7077". */
  static Cluster spark(String master) {
    return SparkCluster.of(master);
  }

  /** The cluster of your own SparkContext or JavaSparkContext, which Secant never stops. */
  static Cluster spark(Object context) {
    return SparkCluster.around(context);
  }

  /** This cluster with a Spark property, such as "spark.executor.memory". */
  Cluster setting(String property, String value);

  /**
   * Cuts a sum or a table into {@code count} parts, in place of one for each task that can run at
   * once. For a given number, the results have the same bits on any number of executors.
   */
  Cluster partitions(int count);

  /** Releases the executors. A later run connects again. */
  @Override
  void close();
}
