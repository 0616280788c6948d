package dev.secant.bench;

import dev.secant.cluster.Cluster;
import dev.secant.cluster.internal.ShardedSum;
import dev.secant.cluster.internal.SparkCluster;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.quasinewton.Lbfgs;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Objective;
import dev.secant.study.Sweeping;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * What a cluster adds to each evaluation, task and variable, beside the same work on one core. The
 * master is SECANT_MASTER, or else local[2]; docs/scaling.md has the command.
 */
public final class ClusterBenchmark {
  private static final int RUNS = 40;

  private ClusterBenchmark() {}

  /** Prints medians in milliseconds, with the least and the most of the rounds. */
  public static void main(String[] arguments) {
    String master = System.getenv().getOrDefault("SECANT_MASTER", "local[2]");
    try (Cluster cluster = Cluster.spark(master).setting("spark.cores.max", "2")) {
      Bench.print("connecting: %.1f s", Bench.seconds(() -> SparkCluster.of(cluster).engine()));
      evaluations("100 rows", logistic(100), cluster, 2, 151);
      evaluations("100 rows", logistic(100), cluster, 32, 15);
      sweeps(cluster);
      evaluations("2,000,000 rows", logistic(2_000_000), cluster, 2, 7);
      Element link = Element.of("a, b", "100*(b - a^2)^2 + (1 - a)^2");
      int size = 1_000_000;
      Objective chain = ElementSum.of(size).add(link, size - 1, i -> new int[] {i, i + 1});
      evaluations("1,000,000 variables", chain, cluster, 2, 5);
    }
  }

  private static Objective logistic(int rows) {
    Random random = new Random(1);
    Element loss =
        Element.of("a, b", "log(1 + exp(-y*(a + b*t)))")
            .where("t", random.doubles(rows).toArray())
            .where("y", random.doubles(rows).map(u -> u < 0.5 ? -1 : 1).toArray());
    int[] both = {0, 1};
    return ElementSum.of(2).add(loss, rows, row -> both);
  }

  private static void evaluations(
      String what, Objective sum, Cluster cluster, int parts, int rounds) {
    double[] x = new Random(2).doubles(sum.size()).toArray();
    double[] gradient = new double[x.length];
    try (ShardedSum remote = ShardedSum.of(sum, SparkCluster.of(cluster.partitions(parts)))) {
      report(
          "evaluation, " + what + ", " + parts + " tasks",
          rounds,
          () -> Bench.seconds(() -> Parallel.withThreads(1, () -> sum.evaluate(x, gradient))),
          () -> Bench.seconds(() -> remote.evaluate(x, gradient)));
    }
  }

  private static void sweeps(Cluster cluster) {
    Sweeping sweep =
        Sweeping.of(logistic(10))
            .over("run", IntStream.range(0, RUNS).boxed().toList())
            .with(Lbfgs.standard());
    report(
        "sweep, for each of " + RUNS + " tiny runs",
        3,
        () -> Bench.seconds(() -> sweep.threads(1).run()) / RUNS,
        () -> Bench.seconds(() -> sweep.on(cluster).run()) / RUNS);
  }

  private static void report(String what, int rounds, DoubleSupplier here, DoubleSupplier there) {
    Bench.alternate((rounds + 1) / 2, here, there);
    double[][] times = Bench.alternate(rounds, here, there);
    var spread = Arrays.stream(times[1]).summaryStatistics();
    Bench.print(
        "%-44s one core %8.3f   cluster %7.1f (%.1f to %.1f)",
        what,
        1e3 * Bench.median(times[0]),
        1e3 * Bench.median(times[1]),
        1e3 * spread.getMin(),
        1e3 * spread.getMax());
  }
}
