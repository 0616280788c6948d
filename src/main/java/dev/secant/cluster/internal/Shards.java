package dev.secant.cluster.internal;

import java.io.Serializable;
import java.util.List;

/** The parts of a data set, made once and kept where passes over them run. */
public interface Shards<S> {
  /** Work on one shard at a point, which it must not change. */
  @FunctionalInterface
  interface Pass<S, R> extends Serializable {
    R over(S shard, double[] point);
  }

  /** The result for each shard, in the order of the shards. */
  <R> List<R> map(Pass<S, R> pass, double[] point);

  /** Frees the executors' memory. */
  default void release() {}

  /** Shards in this JVM. */
  static <S> Shards<S> here(List<Task<S>> makers) {
    List<S> shards = makers.stream().map(Task::get).toList();
    return new Shards<>() {
      @Override
      public <R> List<R> map(Pass<S, R> pass, double[] point) {
        return shards.stream().map(shard -> pass.over(shard, point)).toList();
      }
    };
  }
}
